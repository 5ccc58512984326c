// Package simd holds the simulator's vector kernels.
//
// Every kernel has a portable twin in portable.go that gives the same bits, so
// results do not depend on the CPU. To keep that true, no kernel fuses a
// multiplication with an addition. The instruction set is chosen once, at
// start-up; GODEBUG=cpu.all=off selects the twins and GODEBUG=cpu.avx512f=off
// selects AVX2.
//
// Bit i of a packed vector is bit i%64 of word i/64.
package simd

//go:generate go run -C ../_gen ./simd -out ../simd/kernels_amd64.s -stubs ../simd/kernels_amd64.go -pkg simd
//go:generate go run -C ../_gen ./neon -out ../simd/kernels_arm64.s -stubs ../simd/kernels_arm64.go

import (
	"math"
	"slices"
	"unsafe"
)

// Tier is an instruction set that the kernels are written for.
type Tier int

// The tiers, slowest first.
const (
	Portable Tier = iota
	NEON
	AVX2
	AVX512
)

func (t Tier) String() string { return [...]string{"portable", "neon", "avx2", "avx512"}[t] }

var tier = slices.Max(availableTiers())

// Active returns the tier in use.
func Active() Tier { return tier }

// Batch is the number of elements that every kernel's length may be a multiple of.
const Batch = 64

// Padded rounds n up to a multiple of Batch.
func Padded(n int) int { return (n + Batch - 1) &^ (Batch - 1) }

// Lanes is the number of generators in a RandomState.
const Lanes = 8

// RandomState is eight xoshiro256++ generators side by side, indexed [word][lane].
type RandomState [4][Lanes]uint64

// Random fills dst, whose length is a multiple of Lanes, with one output of each generator in turn.
func Random(dst []uint64, state *RandomState) {
	if len(dst) >= Lanes {
		random(dst[:len(dst)&^(Lanes-1)], state)
	}
}

// MaxGaussian bounds the magnitude of Gaussian's results: sqrt(2 ln 2^41).
const MaxGaussian = 7.54

// Gaussian turns len(dst)/2 uniform words into standard normal values.
// len(dst) is a positive multiple of Batch.
func Gaussian(dst []float32, uniform []uint64) {
	gaussian(dst, uniform[:len(dst)/2])
}

// Antipodal sets x[i] = gain*x[i] + mean where bit i is 1, and gain*x[i] - mean where it is 0.
// len(x) is a positive multiple of Batch.
func Antipodal(x []float32, bits []uint64, gain, mean float32) {
	antipodal(x, bits[:len(x)/64], gain, mean)
}

// CubicRows is the number of rows in a cell of a piecewise cubic table: the
// coefficients of f^0 to f^3, then a row of sign bits.
const CubicRows = 5

// CubicSlack is how many elements Cubics may touch past the end of its table and its result.
const CubicSlack = 8

// Cubics evaluates width (at most 8) piecewise cubic functions at each position.
// A position's integer part selects a cell of CubicRows*width table entries, and its
// fraction is f. Function j gives dst[i*width+j] its magnitude, and the cell its sign.
// A position outside the table uses the last cell.
func Cubics(dst, table, positions []float32, width int) {
	cells := (len(table) - CubicSlack) / (CubicRows * width)
	cubics(dst[:len(positions)*width+CubicSlack], table, positions, width, cells-1)
}

// Magnitudes sets dst[i] = gain*|x[i]|. len(x) is a positive multiple of Batch.
func Magnitudes(dst, x []float32, gain float32) {
	magnitudes(dst[:len(x)], x, gain)
}

// Steps sets x[i] = step*floor(min(x[i], top)), for x[i] >= 0.
// len(x) is a positive multiple of Batch.
func Steps(x []float32, top, step float32) { steps(x, top, step) }

const (
	signBit       = 1 << 31
	magnitudeBits = signBit - 1
	allBits       = math.MaxUint32
)

// Positives sets bit i of dst if the sign bit of x[i] is clear.
// len(x) is a positive multiple of Batch, here and in the other comparisons.
func Positives(dst []uint64, x []float32) {
	below(dst[:len(x)/64], floatBits(x), allBits, 0, math.MaxUint64)
}

// MagnitudesBelow sets bit i of dst if |x[i]| < limit.
func MagnitudesBelow(dst []uint64, x []float32, limit float32) {
	below(dst[:len(x)/64], floatBits(x), magnitudeBits, math.Float32bits(limit), 0)
}

// MagnitudesFrom sets bit i of dst if |x[i]| >= limit.
func MagnitudesFrom(dst []uint64, x []float32, limit float32) {
	below(dst[:len(x)/64], floatBits(x), magnitudeBits, math.Float32bits(limit), math.MaxUint64)
}

// UniformsBelow takes 31 bits from each half of each word, low half first. It sets bit i of first if the i-th of these
// numbers is below the first limit, and likewise for the second. The limits are below 2^31.
func UniformsBelow(first, second, uniform []uint64, firstLimit, secondLimit uint32) {
	first, second = first[:len(uniform)/32], second[:len(uniform)/32]
	if tier == Portable {
		uniformsBelowPortable(first, second, uniform, firstLimit, secondLimit)
		return
	}
	below(first, halves(uniform), magnitudeBits, firstLimit, 0)
	below(second, halves(uniform), magnitudeBits, secondLimit, 0)
}

// IndicesBelow lists in dst the i with x[i] < limit, and also counts those with x[i] <= limit.
// len(x) is a positive multiple of Batch, and all values are below 128. The rest of dst[:len(x)] is scratch.
func IndicesBelow(dst []uint16, x []uint8, limit uint8) (listed, atMost int) {
	return indicesBelow(dst[:len(x)], x, limit)
}

// Select sets dst[i] to value if flags[i]&flag is not zero, and else to zero. len(dst) is a positive multiple of Batch.
func Select(dst []float32, flags []uint8, flag uint8, value float32) {
	selectValue(dst, flags[:len(dst)], uint32(flag), value)
}

// Weakest returns the first i at which |x[i] + bias[i]| is least.
// len(x) is a positive multiple of Batch, up to LongestRow, and no sum is NaN.
func Weakest(x, bias []float32) int { return weakest(x, bias[:len(x)]) }

// halves views each word as two numbers. Every CPU with a vector tier puts the low one first.
func halves(words []uint64) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(words))), 2*len(words))
}

// floatBits views floats as integers, whose order is that of the magnitudes.
func floatBits(x []float32) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(x))), len(x))
}
