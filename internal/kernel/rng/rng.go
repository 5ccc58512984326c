// Package rng gives seeded random streams that are the same on every CPU.
package rng

import (
	"math/bits"

	"scc-sim/internal/kernel/simd"
)

// Key names a stream. Keys derived along different paths give unrelated streams.
type Key uint64

// Derive returns the key of the n-th child.
func (k Key) Derive(n uint64) Key { return Key(Key(k.At(0)).At(n + 1)) }

// At returns the n-th output of SplitMix64 (Steele, Lea and Flood, 2014) seeded with k.
func (k Key) At(n uint64) uint64 {
	z := uint64(k) + (n+1)*0x9E3779B97F4A7C15
	z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	return z ^ z>>31
}

// Quick is like At, at half the cost, by the multiply-and-fold of Wang Yi's wyrand.
func (k Key) Quick(n uint64) uint64 {
	z := uint64(k) + n*0xA0761D6478BD642F
	high, low := bits.Mul64(z, z^0xE7037ED1A0B428DB)
	return high ^ low
}

// Stream is a source of uniform 64-bit words, and of normal values made from them.
type Stream struct {
	state   simd.RandomState
	buffer  [256]uint64
	scratch [512]uint64
	next    int // last, to keep the arrays aligned for the vector kernels
}

// New returns the stream with the given key.
func New(key Key) *Stream {
	s := new(Stream)
	s.Seed(key)
	return s
}

// Seed restarts s as the stream with the given key.
func (s *Stream) Seed(key Key) {
	for word := range s.state {
		for lane := range s.state[word] {
			s.state[word][lane] = key.At(uint64(4*lane + word))
		}
	}
	s.next = len(s.buffer)
}

// Fill fills dst, whose length is a multiple of simd.Lanes.
func (s *Stream) Fill(dst []uint64) { simd.Random(dst, &s.state) }

// Uint64 returns one word.
func (s *Stream) Uint64() uint64 {
	if s.next == len(s.buffer) {
		s.refill()
	}
	s.next++
	return s.buffer[uint8(s.next-1)]
}

// Unread returns at least one word that Uint64 has yet to return. Skip then says how many were used.
func (s *Stream) Unread() []uint64 {
	if s.next == len(s.buffer) {
		s.refill()
	}
	return s.buffer[s.next:]
}

// Skip passes over the first n words of Unread.
func (s *Stream) Skip(n int) { s.next += n }

//go:noinline
func (s *Stream) refill() {
	s.Fill(s.buffer[:])
	s.next = 0
}

// Below maps a uniform word to a number in [0, n), whose bias is under n/2^64.
// The rest of the word's randomness is returned too.
func Below(word uint64, n int) (number int, rest uint64) {
	high, low := bits.Mul64(word, uint64(n))
	return int(high), low
}

// Uniform draws a number from (0, 1).
func (s *Stream) Uniform() float64 { return (float64(s.Uint64()>>12) + 0.5) / (1 << 52) }

// Gaussian fills dst, whose length is a multiple of simd.Batch, with standard normal values.
func (s *Stream) Gaussian(dst []float32) {
	for len(dst) > 0 {
		n := min(len(dst), 2*len(s.scratch))
		s.Fill(s.scratch[:n/2])
		simd.Gaussian(dst[:n], s.scratch[:])
		dst = dst[n:]
	}
}

// Shuffle makes the first count elements of x a uniformly random selection of x, in random order.
func (s *Stream) Shuffle(x []uint32, count int) {
	for count > 0 {
		uniform := s.Unread()
		uniform = uniform[:min(len(uniform), count)]
		for i, word := range uniform {
			offset, _ := Below(word, len(x)-i)
			x[i], x[i+offset] = x[i+offset], x[i]
		}
		s.Skip(len(uniform))
		x, count = x[len(uniform):], count-len(uniform)
	}
}
