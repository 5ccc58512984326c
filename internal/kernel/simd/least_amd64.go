package simd

func weakestOfRows(
	places [][8]uint16, rows, bias []float32, stride int, which []uint16, place, first int, keys [][8]uint64,
) {
	switch indices := allIndices[:len(bias)]; tier {
	case AVX512:
		weakestOfRowsAVX512(places, rows, bias, stride, which, place, first, keys, indices)
	case AVX2:
		weakestOfRowsAVX2(places, rows, bias, stride, which, place, first, keys, indices)
	default:
		weakestOfRowsPortable(places, rows, bias, stride, which, place, first)
	}
}

func leastEight(keys *[8]key, x []float32) {
	if tier == Portable {
		leastEightPortable(keys, x)
		return
	}
	leastEightAVX2(keys, x, allIndices[:len(x)])
}

var allIndices = func() []uint32 {
	indices := make([]uint32, LongestRow)
	for i := range indices {
		indices[i] = uint32(i)
	}
	return indices
}()

// transposeStrips transposes as large a top left corner as the kernel can, and returns its width.
func transposeStrips(dst []float32, stride int, src []float32, width int) int {
	corner := width &^ 15
	if tier == Portable || corner == 0 {
		return 0
	}
	transposeFloatsAVX2(dst, stride, src, width, corner)
	return corner
}
