//go:build !amd64

package simd

func addMagnitudes(dst, x, y []float32)        { addMagnitudesPortable(dst, x, y) }
func sumDecays(sums *[16]float32, x []float32) { sumDecaysPortable(sums, x) }

func gatherOctets(dst, ring []float32, offsets []int32, first int) {
	gatherOctetsPortable(dst, ring, offsets, first)
}
