package simd

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLeastEightEqualsItsTwin(t *testing.T) {
	sameOnEveryTier(t, func(r *rand.Rand) []key {
		var keys [8]key
		leastEight(&keys, randomFloats(r, Batch<<r.IntN(6)))
		return keys[:]
	})
}

func TestTakeLeastTellsNearlyEqualMagnitudesApart(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		x := make([]float32, randomLength(r))
		spread := 1 << r.IntN(24) // in units of the last place
		for i := range x {
			x[i] = math.Float32frombits(math.Float32bits(1) + uint32(r.IntN(spread)) + r.Uint32()&signBit)
		}
		before, want := slices.Clone(x), make([]uint16, len(x))
		for i := range want {
			want[i] = uint16(i)
		}
		slices.SortStableFunc(want, func(a, b uint16) int { return cmp.Compare(abs(x[a]), abs(x[b])) })

		count := 1 + r.IntN(8)
		places, values := make([]uint16, count), make([]float32, count)
		TakeLeast(places, values, x)
		for i, place := range places {
			if !slices.Contains(want[:count], place) || values[i] != before[place] || x[place] < math.MaxFloat32 {
				t.Fatalf("took %v with the values %v, want %v", places, values, want[:count])
			}
		}
		if places[count-1] != want[count-1] {
			t.Fatalf("took %v, but %d is the largest", places, want[count-1])
		}
	}
}
