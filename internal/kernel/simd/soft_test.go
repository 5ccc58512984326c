package simd

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSoftKernelsEqualTheirTwins(t *testing.T) {
	sameOnEveryTier(t, func(r *rand.Rand) []float32 {
		n := randomLength(r)
		x, ring, offsets := randomFloats(r, n), randomFloats(r, 256), make([]int32, n)
		for i := range offsets {
			offsets[i] = int32(i/8*7919%100-50)*8 + r.Int32N(8)
		}
		gathered := make([]float32, n)
		GatherOctets(gathered, ring, offsets, 8*r.IntN(32))
		AddMagnitudes(x, x, gathered)
		x[r.IntN(n)] = float32(math.Inf(1))
		return append(x, SumDecays(x))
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
