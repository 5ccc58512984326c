package results

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"scc-sim/internal/sim"
)

func TestTheIndexCountsAsTheSetDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	overlapping := 0
	for range 200 {
		var set sim.ChainSet
		index := chainIndex{}
		for range 30 {
			span := sim.Span{Source: sim.Source{Seed: r.Uint64N(2)}, First: r.Uint64N(60), Step: 1 + r.Uint64N(12), Count: 1 + r.Uint64N(9)}
			want := set.Overlap(span)
			if got := index.overlap(span); got != want {
				t.Fatalf("%v shares %d chains with %v, not %d", set, want, span, got)
			}
			if want > 0 {
				overlapping++
				continue
			}
			set = append(set, span)
			index.add(span)
		}
	}
	if overlapping < 1000 {
		t.Errorf("only %d spans overlapped", overlapping)
	}
}

// BenchmarkMerge gives the time for each row, which should not grow with their number.
func BenchmarkMerge(b *testing.B) {
	clean, _ := parse(cleanFile(b))
	for _, split := range []string{"shards", "seeds"} {
		for _, count := range []uint64{1000, 10_000} {
			rows := make([]Row, count)
			for i := range count {
				row := clean[0]
				row.Tally, row.PlannedChains = sim.Tally{Chains: 3, Blocks: 3 * uint64(row.Chain.Counted)}, 3*count
				row.ChainIDs = sim.ChainSet{sim.Shard{Index: i, Count: count}.Of(3*count, sim.Source{Version: 1, Seed: 1})}
				if split == "seeds" {
					row.PlannedChains, row.ChainIDs = 4, sim.ChainSet{sim.Shard{Count: 1}.Of(3, sim.Source{Version: 1, Seed: i})}
				}
				rows[i] = row
			}
			b.Run(fmt.Sprint(split, "-", count), func(b *testing.B) {
				for b.Loop() {
					if merged, err := Merge(rows); err != nil || merged[0].Chains != 3*count {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N)/float64(count), "µs/row")
			})
		}
	}
}
