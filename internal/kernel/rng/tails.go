package rng

import (
	"math"
	"math/bits"

	"scc-sim/internal/kernel/simd"
)

// Tails draws what Stream.Gaussian draws, for a caller that only wants the values far from zero.
//
// The Box-Muller transform makes two values from a radius and an angle. Most radii are too short to give such a value,
// and their uniform numbers show that. So only the few other pairs are transformed.
type Tails struct {
	stream *Stream
	count  int
	// A value may be wanted from the threshold on, and its pair's uniform number is then below the limit.
	threshold float32
	limit     uint32

	uniform  [pairsAtATime]uint64
	wide     [pairsAtATime]uint16
	gathered [pairsAtATime]uint64
	values   [2 * pairsAtATime]float32
	large    [2 * pairsAtATime / 64]uint64
	found    []Tail
}

// Tail is a value, with its place in the draw.
type Tail struct {
	Place uint32
	Value float32
}

const pairsAtATime = 2048

// TailsPayFrom returns the threshold from which Tails is faster than Stream.Gaussian on this processor.
func TailsPayFrom() float64 {
	if simd.Active() >= simd.AVX2 {
		return 2.1
	}
	return 1.7
}

// NewTails prepares draws of so many values, a multiple of simd.Batch.
func NewTails(stream *Stream, count int, threshold float64) *Tails {
	threshold *= 0.999 // which covers all rounding
	limit := min(math.Ceil(math.Exp(-threshold*threshold/2)*(1<<31))+1, 1<<31-1)
	return &Tails{stream: stream, count: count, threshold: float32(threshold), limit: uint32(limit)}
}

// Draw returns, until the next call, all values whose magnitude reaches the threshold, and a few just below it.
func (t *Tails) Draw() []Tail {
	t.found = t.found[:0]
	for first := 0; first < t.count; first += 2 * pairsAtATime {
		uniform := t.uniform[:min(pairsAtATime, (t.count-first)/2)]
		t.stream.Fill(uniform)
		wide := t.wide[:simd.WidePairs(t.wide[:], uniform, t.limit)]
		if len(wide) > 0 {
			t.keepLarge(t.transform(wide), wide, first)
		}
	}
	return t.found
}

// transform puts the wide pairs side by side, and returns their values.
func (t *Tails) transform(wide []uint16) []float32 {
	values := t.values[:simd.Padded(2*len(wide))]
	simd.GatherPairs(t.gathered[:], t.uniform[:], wide)
	simd.Gaussian(values, t.gathered[:])
	return values
}

func (t *Tails) keepLarge(values []float32, wide []uint16, first int) {
	large := t.large[:len(values)/64]
	simd.MagnitudesFrom(large, values, t.threshold)
	for word, ones := range large {
		for ; ones != 0; ones &= ones - 1 {
			// Values come in runs of 32: the first ones of 16 pairs, and then their second ones.
			i := 64*word + bits.TrailingZeros64(ones)
			if pair := i/32*16 + i%16; pair < len(wide) {
				t.found = append(t.found, Tail{uint32(first + int(wide[pair]) + i&16), values[i]})
			}
		}
	}
}
