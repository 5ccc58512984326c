package sim

import (
	"math/rand/v2"
	"testing"
)

func TestTheIndexCountsAsTheSetDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	overlapping := 0
	for range 200 {
		var set ChainSet
		index := ChainIndex{}
		for range 30 {
			span := Span{Source: Source{Seed: r.Uint64N(2)}, First: r.Uint64N(60), Step: 1 + r.Uint64N(12), Count: 1 + r.Uint64N(9)}
			want := set.Overlap(span)
			if got := index.Overlap(span); got != want {
				t.Fatalf("%v shares %d chains with %v, not %d", set, want, span, got)
			}
			if want > 0 {
				overlapping++
				continue
			}
			set = append(set, span)
			index.Add(span)
		}
	}
	if overlapping < 1000 {
		t.Errorf("only %d spans overlapped", overlapping)
	}
}
