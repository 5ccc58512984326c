package simd

import (
	"math/rand/v2"
	"testing"
)

// BenchmarkKernels gives each of the channel's kernels 1024 elements. scripts/count-arm.sh counts their instructions.
func BenchmarkKernels(b *testing.B) {
	const n, width = 1024, 3
	r := rand.New(rand.NewPCG(1, 0))
	x, bias, words := randomFloats(r, n), randomFloats(r, n), randomWords(r, n)
	table := randomFloats(r, 9*CubicRows*width+CubicSlack)
	out, marks := make([]float32, n*width+CubicSlack), make([]uint64, n/64)
	var state RandomState
	for _, kernel := range []struct {
		name string
		run  func()
	}{
		{"Random", func() { Random(words, &state) }},
		{"Gaussian", func() { Gaussian(out[:n], words) }},
		{"Antipodal", func() { Antipodal(out[:n], words, 1, 0) }},
		{"Cubics", func() { Cubics(out, table, x, width) }},
		{"Magnitudes", func() { Magnitudes(out, x, 2) }},
		{"Steps", func() { Steps(out[:n], 7, 1) }},
		{"MagnitudesBelow", func() { MagnitudesBelow(marks, x, 3) }},
		{"Weakest", func() { Weakest(x, bias) }},
	} {
		b.Run(kernel.name, func(b *testing.B) {
			for b.Loop() {
				kernel.run()
			}
		})
	}
}
