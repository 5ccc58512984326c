package simd

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSoftKernelsEqualTheirTwins(t *testing.T) {
	sameOnEveryTier(t, func(r *rand.Rand) []float32 {
		n := randomLength(r)
		x, below := randomFloats(r, n), make([]uint64, n/64)
		SignedBelow(below, x, r.Float32())
		AddMessages(x, x, randomFloats(r, n), randomFloats(r, n))
		x[r.IntN(n)] = float32(math.Inf(1))
		return append(x, SumDecays(x), float32(below[0]%(1<<24)))
	})
}

func TestSumDecaysIsAccurate(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for offset := range 70 {
		x, want := randomFloats(r, Batch), 0.0
		for i := range x {
			x[i] = abs(x[i]) + float32(offset)
			want += math.Exp(-min(float64(x[i]), 60))
		}
		if got := float64(SumDecays(x)); math.Abs(got/want-1) > 1e-5 {
			t.Errorf("from %d up: %g, want %g", offset, got, want)
		}
	}
}
