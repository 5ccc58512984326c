package simd

func indicesBelow(dst []uint16, x []uint8, limit uint8) (listed, atMost int) {
	switch tier {
	case AVX512:
		return indicesBelowAVX512(dst, x, limit, &firstIndices)
	case AVX2:
		return indicesBelowAVX2(dst, x, limit, &onesOfByte)
	}
	return indicesBelowPortable(dst, x, limit)
}

func widePairs(dst []uint16, uniform []uint64, limit uint32) int {
	if tier == Portable {
		return widePairsPortable(dst, uniform, limit)
	}
	return widePairsAVX2(dst, uniform, limit, &onesOfByte)
}

func spread(dst []uint8, first, second []uint64, firstByte, secondByte uint8) {
	switch tier {
	case AVX512:
		spreadAVX512(dst, first, second, firstByte, secondByte)
	case AVX2:
		spreadAVX2(dst, first, second, firstByte, secondByte)
	default:
		spreadPortable(dst, first, second, firstByte, secondByte)
	}
}

func listRows(starts []uint32, counts, items []uint16, left, right []uint64, leftColumns, rightColumns int) {
	switch tier {
	case AVX512:
		listRowsAVX512(starts, counts, items, left, right, leftColumns, rightColumns, &firstIndices)
	case AVX2:
		listRowsAVX2(starts, counts, items, left, right, leftColumns, rightColumns, &firstIndices)
	default:
		listRowsPortable(starts, counts, items, left, right, leftColumns, rightColumns)
	}
}

func keepClear(dst, src *Lists, which []uint16, flags []uint8, flag uint8) {
	const flagsInRegisters = 256
	switch {
	case tier == Portable || len(flags) != flagsInRegisters || len(which) == 0:
		keepClearPortable(dst, src, which, flags, flag)
	case tier == AVX512:
		keepClearAVX512(dst.Starts, dst.Counts, dst.Items, src.Starts, src.Counts, src.Items, which, flags, flag)
	default:
		keepClearAVX2(dst.Starts, dst.Counts, dst.Items, src.Starts, src.Counts, src.Items, which, flags, flag,
			&PackingShuffles)
	}
}

var firstIndices = func() (indices [32]uint16) {
	for i := range indices {
		indices[i] = uint16(i)
	}
	return indices
}()
