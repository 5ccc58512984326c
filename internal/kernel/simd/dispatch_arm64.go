package simd

import "golang.org/x/sys/cpu"

func availableTiers() []Tier {
	if cpu.ARM64.HasASIMD {
		return []Tier{Portable, NEON}
	}
	return []Tier{Portable}
}

func random(dst []uint64, state *RandomState) {
	if tier == NEON {
		randomNEON(dst, state)
		return
	}
	randomPortable(dst, state)
}

func gaussian(dst []float32, uniform []uint64) {
	if tier == NEON {
		gaussianNEON(dst, uniform)
		return
	}
	gaussianPortable(dst, uniform)
}

func antipodal(x []float32, bits []uint64, gain, mean float32) {
	if tier == NEON {
		antipodalNEON(x, bits, gain, mean)
		return
	}
	antipodalPortable(x, bits, gain, mean)
}

func magnitudes(dst, x []float32, gain float32) {
	if tier == NEON {
		magnitudesNEON(dst, x, gain)
		return
	}
	magnitudesPortable(dst, x, gain)
}

func steps(x []float32, top, step float32) {
	if tier == NEON {
		stepsNEON(x, top, step)
		return
	}
	stepsPortable(x, top, step)
}

func below(dst []uint64, x []uint32, mask, limit uint32, invert uint64) {
	if tier == NEON {
		belowNEON(dst, x, mask, limit, invert)
		return
	}
	belowPortable(dst, x, mask, limit, invert)
}

func cubics(dst, table, positions []float32, width, lastCell int) {
	switch {
	case tier == Portable || len(positions) == 0:
		cubicsPortable(dst, table, positions, width, lastCell)
	case width <= 4:
		cubicsUpTo4NEON(dst, table, positions, width, lastCell)
	default:
		cubicsUpTo8NEON(dst, table, positions, width, lastCell)
	}
}

func weakest(x, bias []float32) int {
	if tier == NEON {
		return weakestNEON(x, bias)
	}
	return weakestPortable(x, bias)
}
