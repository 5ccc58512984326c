package simd

import (
	"math/rand/v2"
	"testing"
)

func TestLeastEqualsItsTwin(t *testing.T) {
	sameOnEveryTier(t, func(r *rand.Rand) [][8]uint16 {
		const rows = 5
		n, places := randomLength(r), make([][8]uint16, rows)
		search := Search{Rows: randomFloats(r, rows*(n+3)), Bias: make([]float32, n), Stride: n + 3}
		copy(search.Bias, randomFloats(r, r.IntN(n)))
		search.Least(places, []uint16{4, 0, 2}, 1+r.IntN(7), r.IntN(100))
		return places
	})
}

func TestTransposeFloatsEqualsItsTwin(t *testing.T) {
	sameOnEveryTier(t, func(r *rand.Rand) []float32 {
		width := 1 + r.IntN(70)
		stride := width + r.IntN(9)
		dst, src := make([]float32, width*stride), randomFloats(r, width*width)
		TransposeFloats(dst, stride, src, width)
		if row, column := r.IntN(width), r.IntN(width); dst[column*stride+row] != src[row*width+column] {
			t.Fatalf("element %d, %d of a matrix %d wide is not in its place", row, column, width)
		}
		return dst
	})
}
