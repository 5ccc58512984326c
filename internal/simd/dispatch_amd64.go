package simd

//go:generate go run -C _gen . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg simd

import (
	"math/bits"
	"unsafe"

	"golang.org/x/sys/cpu"
)

func bestTier() Tier {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasPOPCNT || !x.HasBMI2:
		return Portable
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512VBMI && x.HasAVX512VBMI2:
		return AVX512
	}
	return AVX2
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
		return weakestAVX512(x, bias, &firstIndices)
	case AVX2:
		return weakestAVX2(x, bias, &firstIndices)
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

func uniformsBelow(dst, uniform []uint64, limit uint32) {
	if tier == Portable {
		uniformsBelowPortable(dst, uniform, limit)
		return
	}
	halves := unsafe.Slice((*uint32)(unsafe.Pointer(&uniform[0])), 2*len(uniform))
	below(dst, halves, magnitudeBits, limit, 0)
}

func indicesBelow(dst []uint16, x []uint8, limit uint8) (listed, atMost int) {
	switch tier {
	case AVX512:
		return indicesBelowAVX512(dst, x, limit, &firstIndices)
	case AVX2:
		return indicesBelowAVX2(dst, x, limit, &onesOfByte)
	}
	return indicesBelowPortable(dst, x, limit)
}

func spread(job *SpreadJob) {
	if tier < AVX512 {
		spreadPortable(job)
		return
	}
	spreadAVX512(job.Listed, job.Other, job.Bytes, job.Items, job.Counts[:job.Width],
		job.ByteStride, job.Stride, job.FirstIndex, job.ListedByte, job.OtherByte, &firstIndices)
}

func keepClear(dst, src *Lists, which []uint16, flags []uint8, flag uint8) {
	const flagsInRegisters = 256
	if tier < AVX512 || len(flags) != flagsInRegisters || len(which) == 0 {
		keepClearPortable(dst, src, which, flags, flag)
		return
	}
	keepClearAVX512(dst.Counts, dst.Items, src.Counts, src.Items, src.Stride, which, flags, flag)
}

func transposeTile(tile *[64]uint64) {
	if tier < AVX512 {
		transposeTilePortable(tile)
		return
	}
	transposeTileAVX512(tile)
}

var firstIndices = func() (indices [32]uint16) {
	for i := range indices {
		indices[i] = uint16(i)
	}
	return indices
}()

// onesOfByte[b] lists the positions of the ones in b.
var onesOfByte = func() (table [256][8]uint16) {
	for b := range table {
		for i, rest := 0, uint8(b); rest != 0; i, rest = i+1, rest&(rest-1) {
			table[b][i] = uint16(bits.TrailingZeros8(rest))
		}
	}
	return table
}()
