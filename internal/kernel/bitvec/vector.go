// Package bitvec packs bits, and works on them as square matrices stored row by row.
package bitvec

import (
	"encoding/binary"
	"math/bits"

	"scc-sim/internal/kernel/simd"
)

// Vector holds bit i at bit i%64 of word i/64. Its length in bits is kept by
// the caller, and the bits past that length may hold anything.
type Vector []uint64

// New returns n zero bits, with room for Window and the vector kernels to run past the end.
func New(n int) Vector { return make(Vector, Words(n)) }

// Words is the length of New(n).
func Words(n int) int { return (n/64 + 1 + simd.Lanes) &^ (simd.Lanes - 1) }

// Bit returns bit i.
func (v Vector) Bit(i int) uint8 { return uint8(v[uint(i)/64] >> (uint(i) % 64) & 1) }

// Flip inverts bit i.
func (v Vector) Flip(i int) { v[uint(i)/64] ^= 1 << (uint(i) % 64) }

// Set makes bit i equal to the lowest bit of value.
func (v Vector) Set(i int, value uint8) {
	word, shift := &v[uint(i)/64], uint(i)%64
	*word = *word&^(1<<shift) | uint64(value&1)<<shift
}

// Window returns the 64 bits from bit i on.
func (v Vector) Window(i int) uint64 {
	word, shift := uint(i)/64, uint(i)%64
	return v[word]>>shift | v[word+1]<<1<<(63-shift)
}

// PutBytes fills dst, whose length is a multiple of 8, with the bits from bit first on, which is below 64.
func (v Vector) PutBytes(dst []uint8, first uint) {
	word := v[0]
	for i, next := range v[1:][:len(dst)/8] {
		binary.LittleEndian.PutUint64(dst[8*i:], word>>(first%64)|next<<1<<(^first%64))
		word = next
	}
}

// XorWindow adds x to the 64 bits from bit i on.
func (v Vector) XorWindow(i int, x uint64) {
	word, shift := uint(i)/64, uint(i)%64
	v[word] ^= x << shift
	v[word+1] ^= x >> 1 >> (63 - shift)
}

// LowBits returns a word whose lowest min(n, 64) bits are set, for n >= 1.
func LowBits(n int) uint64 { return ^uint64(0) >> (uint(max(64-n, 0)) % 64) }

// Xor sets v to the sum of a and b.
func (v Vector) Xor(a, b Vector) {
	a, b = a[:len(v)], b[:len(v)]
	for i := range v {
		v[i] = a[i] ^ b[i]
	}
}

// Weight counts the ones among the first n bits.
func (v Vector) Weight(n int) int {
	weight := bits.OnesCount64(v[n/64] & (1<<(n%64) - 1))
	for _, word := range v[:n/64] {
		weight += bits.OnesCount64(word)
	}
	return weight
}

// Go compares arrays of this many words with vector instructions.
const stretch = 64

var zeros [stretch]uint64

// WeightWithin counts the ones that v shares with mask. It is quickest if v has few.
func (v Vector) WeightWithin(mask Vector) int {
	weight := 0
	for first := 0; first < len(mask); first += stretch {
		part := v[first:min(first+stretch, len(mask))]
		if len(part) == stretch && *(*[stretch]uint64)(part) == zeros {
			continue
		}
		for i, word := range part {
			weight += bits.OnesCount64(word & mask[first+i])
		}
	}
	return weight
}

// OnesSlack is the room that Ones needs in dst beyond n.
const OnesSlack = 64 + 4

// Ones lists in dst the positions of the ones among the first n bits.
func (v Vector) Ones(dst []uint32, n int) []uint32 {
	dst = dst[:n+OnesSlack]
	count := 0
	for i, word := range v[:(n+63)/64] {
		// Four at a time, used or not: a loop on each bit would mispredict at every word.
		base, end := uint32(64*i), count+bits.OnesCount64(word)
		for {
			four := (*[4]uint32)(dst[count:])
			four[0], word = base+uint32(bits.TrailingZeros64(word|1<<63)), word&(word-1)
			four[1], word = base+uint32(bits.TrailingZeros64(word|1<<63)), word&(word-1)
			four[2], word = base+uint32(bits.TrailingZeros64(word|1<<63)), word&(word-1)
			four[3], word = base+uint32(bits.TrailingZeros64(word|1<<63)), word&(word-1)
			if word == 0 {
				break
			}
			count += 4
		}
		count = end
	}
	for count > 0 && dst[count-1] >= uint32(n) {
		count--
	}
	return dst[:count]
}
