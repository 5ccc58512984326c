// Package quant turns LLRs into what a decoder receives: hard decisions, marks and reliabilities.
//
// A bit's reliability is Scale*|LLR|, quantised if asked. It is a highly reliable bit (HRB)
// from the HRB threshold up, and a highly unreliable bit (HUB) below the HUB threshold.
package quant

import (
	"math"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/simd"
)

// Detail says how much a decoder is told about each bit. Each level includes the ones before.
type Detail int

// The levels of detail.
const (
	HardDecisions Detail = iota
	Marks
	Reliabilities
)

// Config sets the marks and the quantiser.
type Config struct {
	Detail       Detail
	Scale        float64
	HRBThreshold float64
	HUBThreshold float64
	// Bits is the quantiser's resolution q, or 0 for none.
	Bits int
}

// topLevel is 2^q - 1. That level starts exactly at the HRB threshold.
func (c Config) topLevel() float64 { return float64(int(1)<<c.Bits - 1) }

// step is the paper's Delta = T/2^q, with T = delta1 2^q/(2^q - 1).
func (c Config) step() float64 { return c.HRBThreshold / c.topLevel() }

// Limits returns the |LLR| below which a bit is a HUB, and the one from which it is an HRB.
// The quantiser rounds down, which moves the first up to the next level and leaves the second.
func (c Config) Limits() (hub, hrb float64) {
	return c.roundedUp(c.HUBThreshold) / c.Scale, c.HRBThreshold / c.Scale
}

// LevelFrom returns the least |LLR|, from a given one on, at which the reliability changes.
func (c Config) LevelFrom(llr float64) float64 { return c.roundedUp(llr*c.Scale) / c.Scale }

// roundedUp moves a reliability up to the quantiser's next level, if there is a quantiser.
func (c Config) roundedUp(reliability float64) float64 {
	if c.Bits == 0 {
		return reliability
	}
	const rounding = 1e-9 // so that a threshold on a level stays there
	return min(math.Ceil(reliability/c.step()-rounding)*c.step(), c.HRBThreshold)
}

// Block is one received block. Bits are numbered row by row.
type Block struct {
	// Bits holds the hard decisions, unless Sparse is set.
	Bits bitvec.Vector
	// Errors lists the wrong hard decisions. It is filled if Sparse is set.
	Errors []uint32
	// Sparse says that the hard decisions are zero but for Errors.
	Sparse bool
	// Sent, unless nil, is the block that was sent. The window then keeps track of errors instead of bits.
	Sent bitvec.Vector

	HUB, HRB    bitvec.Vector // from Marks on
	Reliability []float32     // with Reliabilities
}

// NewBlock returns room for n bits at the given detail.
func NewBlock(n int, detail Detail) *Block {
	b := &Block{Bits: bitvec.New(n), Errors: make([]uint32, 0, n+bitvec.OnesSlack)}
	if detail >= Marks {
		b.HUB, b.HRB = bitvec.New(n), bitvec.New(n)
	}
	if detail >= Reliabilities {
		b.Reliability = make([]float32, simd.Padded(n))
	}
	return b
}

// CopySoft gives a bit the marks and the reliability of a bit of another block, as far as the block has them.
func (b *Block) CopySoft(bit int, from *Block, fromBit int) {
	if b.HUB != nil {
		b.HUB.Set(bit, from.HUB.Bit(fromBit))
		b.HRB.Set(bit, from.HRB.Bit(fromBit))
	}
	if b.Reliability != nil {
		b.Reliability[bit] = from.Reliability[fromBit]
	}
}

// MaxLLR bounds the LLRs that Receive takes, so that no reliability overflows.
const MaxLLR = 1e30

// NewLLRs returns room for the LLRs of n bits, padded for the vector kernels.
func NewLLRs(n int) []float32 { return make([]float32, simd.Padded(n), simd.Padded(n)+simd.Batch) }

// Receive fills b from LLRs, which are positive for a 1 and come in a slice from NewLLRs.
func (c Config) Receive(b *Block, llrs []float32) {
	b.Sparse = false
	simd.Positives(b.Bits, llrs)
	if c.Detail < Marks {
		return
	}
	hub, hrb := c.Limits()
	simd.MagnitudesBelow(b.HUB, llrs, float32(hub))
	simd.MagnitudesFrom(b.HRB, llrs, float32(hrb))
	switch {
	case c.Detail < Reliabilities:
	case c.Bits == 0:
		simd.Magnitudes(b.Reliability, llrs, float32(c.Scale))
	default:
		simd.Magnitudes(b.Reliability, llrs, float32(c.Scale/c.step()))
		simd.Steps(b.Reliability, float32(c.topLevel()), float32(c.step()))
	}
}
