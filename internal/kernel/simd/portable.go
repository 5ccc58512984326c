package simd

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// In this file float32(a*b) is never redundant: the conversion forbids a fused multiply-add.

// randomPortable is xoshiro256++ (Blackman and Vigna, 2021) in each lane.
func randomPortable(dst []uint64, state *RandomState) {
	for lane := range Lanes {
		s0, s1, s2, s3 := state[0][lane], state[1][lane], state[2][lane], state[3][lane]
		for i := uint(lane); i < uint(len(dst)); i += Lanes {
			dst[i] = bits.RotateLeft64(s0+s3, 23) + s0
			shifted := s1 << 17
			s2 ^= s0
			s3 ^= s1
			s1 ^= s2
			s0 ^= s3
			s2 ^= shifted
			s3 = bits.RotateLeft64(s3, 45)
		}
		state[0][lane], state[1][lane], state[2][lane], state[3][lane] = s0, s1, s2, s3
	}
}

// gaussianPortable works on runs of 32 half-words: the i-th and the (i+16)-th give the same two results.
func gaussianPortable(dst []float32, uniform []uint64) {
	for ; len(dst) >= 32; dst, uniform = dst[32:], uniform[16:] {
		for i := range 8 {
			a, b := uniform[i], uniform[8+i]
			dst[2*i], dst[16+2*i] = boxMuller(uint32(a), uint32(b))
			dst[2*i+1], dst[17+2*i] = boxMuller(uint32(a>>32), uint32(b>>32))
		}
	}
}

// boxMuller is the transform of Box and Muller (1958), turned by 45 degrees so that a
// small angle serves: +-sqrt(-ln u) (cos v +- sin v), with |v| < pi/4.
// Of the 64 bits, 40 make u, 21 make v and 2 are the signs.
func boxMuller(a, b uint32) (float32, float32) {
	// 2^31 u = 2^e m with m in [sqrt(1/2), sqrt(2)), and ln m = 2 atanh((m-1)/(m+1)).
	const one, sqrtHalf = 0x3f800000, 0x3f3504f3
	scaled := float32(int32(a>>1)) + float32(float32(int32(b&1023|1))*(1.0/1024))
	shifted := math.Float32bits(scaled) + (one - sqrtHalf)
	halvings := float32(int32(127 + 31 - shifted>>23))
	m := math.Float32frombits(shifted&(1<<23-1) + sqrtHalf)
	s := (m - 1) / (m + 1)
	ss := float32(s * s)
	series := float32(float32(float32(float32(ss*(2.0/7))+2.0/5)*ss)+2.0/3) * ss
	lnM := float32((float32(series) + 2) * s)
	radius := float32(math.Sqrt(float64(float32(halvings*math.Ln2) - lnM)))

	v := float32(float32(int32(b<<1)>>10|1) * (math.Pi / 4 / (1 << 21)))
	vv := float32(v * v)
	sin := float32(vv*(-1.0/5040)) + 1.0/120
	sin = float32(sin*vv) + -1.0/6
	sin = float32(sin*vv) + 1
	sin = float32(sin * v)
	cos := float32(vv*(1.0/40320)) + -1.0/720
	cos = float32(cos*vv) + 1.0/24
	cos = float32(cos*vv) + -1.0/2
	cos = float32(cos*vv) + 1

	return flipSign((cos+sin)*radius, a<<31), flipSign((cos-sin)*radius, b&signBit)
}

func flipSign(x float32, sign uint32) float32 {
	return math.Float32frombits(math.Float32bits(x) ^ sign)
}

func abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) & magnitudeBits) }

func antipodalPortable(x []float32, bits []uint64, gain, mean float32) {
	for i := range x {
		x[i] = float32(x[i]*gain) + flipSign(-mean, uint32(bits[i/64]>>(i%64))<<31)
	}
}

func cubicsPortable(dst, table, positions []float32, width, lastCell int) {
	for i, position := range positions {
		whole := int32(position)
		f := position - float32(whole)
		cell := table[int(min(uint32(whole), uint32(lastCell)))*CubicRows*width:]
		for j := range width {
			y := float32(cell[3*width+j]*f) + cell[2*width+j]
			y = float32(y*f) + cell[width+j]
			y = float32(y*f) + cell[j]
			dst[i*width+j] = flipSign(abs(y), math.Float32bits(cell[4*width+j]))
		}
	}
}

func magnitudesPortable(dst, x []float32, gain float32) {
	for i, v := range x {
		dst[i] = abs(v) * gain
	}
}

func stepsPortable(x []float32, top, step float32) {
	for i, v := range x {
		x[i] = float32(int32(min(v, top))) * step
	}
}

// belowPortable compares x[i]&mask with limit as signed numbers, and XORs each word of results with invert.
func belowPortable(dst []uint64, x []uint32, mask, limit uint32, invert uint64) {
	for i := range dst {
		var word uint64
		for _, v := range x[64*i : 64*i+64] {
			word = word>>1 | uint64(int64(int32(v&mask))-int64(int32(limit)))&(1<<63)
		}
		dst[i] = word ^ invert
	}
}

func uniformsBelowPortable(first, second, uniform []uint64, firstLimit, secondLimit uint32) {
	const bothHalves = 1<<32 | 1
	a, b := uint64(firstLimit)*bothHalves, uint64(secondLimit)*bothHalves
	for i := range first {
		words := (*[32]uint64)(uniform[32*i:])
		lowA, lowB := halvesBelow((*[16]uint64)(words[:16]), a, b)
		highA, highB := halvesBelow((*[16]uint64)(words[16:]), a, b)
		first[i], second[i] = uint64(lowA)|uint64(highA)<<32, uint64(lowB)|uint64(highB)<<32
	}
}

// halvesBelow compares both halves of a word in one subtraction. The results gather in the odd bits of another word,
// those of the low halves below those of the high ones.
func halvesBelow(words *[16]uint64, a, b uint64) (belowA, belowB uint32) {
	const tops = signBit<<32 | signBit
	var fromA, fromB uint64
	for i := 0; i < len(words); i += 4 {
		w, x, y, z := words[i]|tops, words[i+1]|tops, words[i+2]|tops, words[i+3]|tops
		fromA = fromA>>8 | (w-a)&tops>>6 | (x-a)&tops>>4 | (y-a)&tops>>2 | (z-a)&tops
		fromB = fromB>>8 | (w-b)&tops>>6 | (x-b)&tops>>4 | (y-b)&tops>>2 | (z-b)&tops
	}
	return ^uint32(fromA>>1 | fromA>>32), ^uint32(fromB>>1 | fromB>>32)
}

// indicesBelowPortable compares eight bytes in one subtraction.
func indicesBelowPortable(dst []uint16, x []uint8, limit uint8) (listed, atMost int) {
	const ones, tops, gatherTops = 0x0101010101010101, 0x8080808080808080, 0x0002040810204081
	limits := uint64(limit)*ones | tops
	for first := 0; first < len(x); first += 64 {
		bytes := (*[64]uint8)(x[first:])
		var below, counts uint64
		compare := func(i uint) {
			room := limits - binary.LittleEndian.Uint64(bytes[i:i+8])
			below |= (room - ones) & tops * gatherTops >> 56 << i
			counts += room >> 7 & ones
		}
		compare(0)
		compare(8)
		compare(16)
		compare(24)
		compare(32)
		compare(40)
		compare(48)
		compare(56)
		atMost += int(counts * ones >> 56)
		for ; below != 0; below &= below - 1 {
			dst[listed] = uint16(first + bits.TrailingZeros64(below))
			listed++
		}
	}
	return listed, atMost
}

func selectValuePortable(dst []float32, flags []uint8, flag uint32, value float32) {
	choices := [2]float32{value, 0}
	for i, flags := range flags {
		dst[i] = choices[(uint32(flags)&flag-1)>>31]
	}
}

func weakestPortable(x, bias []float32) int {
	at, least := 0, abs(x[0]+bias[0])
	for i, v := range x {
		if y := abs(v + bias[i]); y < least {
			at, least = i, y
		}
	}
	return at
}
