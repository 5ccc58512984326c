package simd

import "golang.org/x/sys/cpu"

func availableTiers() []Tier {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasPOPCNT || !x.HasBMI1 || !x.HasBMI2:
		return []Tier{Portable}
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI && x.HasAVX512VBMI2:
		return []Tier{Portable, AVX2, AVX512}
	}
	return []Tier{Portable, AVX2}
}

func random(dst []uint64, state *RandomState) {
	switch tier {
	case AVX512:
		randomAVX512(dst, (*[4][8]uint64)(state))
	case AVX2:
		randomAVX2(dst, (*[4][8]uint64)(state))
	default:
		randomPortable(dst, state)
	}
}

func gaussian(dst []float32, uniform []uint64) {
	switch tier {
	case AVX512:
		gaussianAVX512(dst, uniform)
	case AVX2:
		gaussianAVX2(dst, uniform)
	default:
		gaussianPortable(dst, uniform)
	}
}

func antipodal(x []float32, bits []uint64, gain, mean float32) {
	switch tier {
	case AVX512:
		antipodalAVX512(x, bits, gain, mean)
	case AVX2:
		antipodalAVX2(x, bits, gain, mean)
	default:
		antipodalPortable(x, bits, gain, mean)
	}
}

func magnitudes(dst, x []float32, gain float32) {
	switch tier {
	case AVX512:
		magnitudesAVX512(dst, x, gain)
	case AVX2:
		magnitudesAVX2(dst, x, gain)
	default:
		magnitudesPortable(dst, x, gain)
	}
}

func steps(x []float32, top, step float32) {
	switch tier {
	case AVX512:
		stepsAVX512(x, top, step)
	case AVX2:
		stepsAVX2(x, top, step)
	default:
		stepsPortable(x, top, step)
	}
}

func below(dst []uint64, x []uint32, mask, limit uint32, invert uint64) {
	switch tier {
	case AVX512:
		belowAVX512(dst, x, mask, limit, invert)
	case AVX2:
		belowAVX2(dst, x, mask, limit, invert)
	default:
		belowPortable(dst, x, mask, limit, invert)
	}
}

func selectValue(dst []float32, flags []uint8, flag uint32, value float32) {
	switch tier {
	case AVX512:
		selectValueAVX512(dst, flags, flag, value)
	case AVX2:
		selectValueAVX2(dst, flags, flag, value)
	default:
		selectValuePortable(dst, flags, flag, value)
	}
}

func weakest(x, bias []float32) int {
	switch tier {
	case AVX512:
		return weakestAVX512(x, bias, allIndices[:len(x)])
	case AVX2:
		return weakestAVX2(x, bias, allIndices[:len(x)])
	}
	return weakestPortable(x, bias)
}

func cubics(dst, table, positions []float32, width, lastCell int) {
	if tier == Portable || len(positions) == 0 {
		cubicsPortable(dst, table, positions, width, lastCell)
		return
	}
	cubicsAVX2(dst, table, positions, width, lastCell)
}

func transposeTile(tile *[64]uint64) {
	switch tier {
	case AVX512:
		transposeTileAVX512(tile)
	case AVX2:
		transposeTileAVX2(tile)
	default:
		transposeTilePortable(tile)
	}
}
