package simd

func addMessages(dst, x, usual, own []float32) {
	switch tier {
	case AVX512:
		addMessagesAVX512(dst, x, usual, own)
	case AVX2:
		addMessagesAVX2(dst, x, usual, own)
	default:
		addMessagesPortable(dst, x, usual, own)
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
