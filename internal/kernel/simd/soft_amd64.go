package simd

func addMagnitudes(dst, x, y []float32) {
	switch tier {
	case AVX512:
		addMagnitudesAVX512(dst, x, y)
	case AVX2:
		addMagnitudesAVX2(dst, x, y)
	default:
		addMagnitudesPortable(dst, x, y)
	}
}

func sumDecays(sums *[16]float32, x []float32) {
	switch tier {
	case AVX512:
		sumDecaysAVX512(sums, x)
	case AVX2:
		sumDecaysAVX2(sums, x)
	default:
		sumDecaysPortable(sums, x)
	}
}

func gatherOctets(dst, ring []float32, offsets []int32, first int) {
	if tier == Portable {
		gatherOctetsPortable(dst, ring, offsets, first)
		return
	}
	gatherOctetsAVX2(dst, ring, offsets, first)
}
