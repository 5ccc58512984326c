// Package bch implements shortened and extended narrow-sense binary BCH codes
// and their bounded-distance decoding (BDD).
//
// A word's position 0 is its highest power of x. The message comes first, then
// the BCH parity, then the extension: one bit that makes the whole word even,
// or two that make its even and its odd positions even.
package bch

import (
	"math/big"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/loops"
)

// Syndrome is zero for a codeword, and linear in the word. It packs the power sums
// S1, S3, ..., S(2t-1) and the extension checks in a layout that suits the code's solver.
type Syndrome = bitvec.Wide

// The layout of a Syndrome when no table decodes it: five sums and the checks in Low, S11 in High.
const (
	sumBits        = 12
	sumsInLow      = 5
	extensionShift = sumBits * sumsInLow
)

// Code is a component code. It does not change after New, so goroutines may share it.
type Code struct {
	Params
	// Extension is the number of extension bits: 0, 1 or 2.
	Extension int

	field      *field
	inner      int        // positions that have a locator: all but the extension bits
	columns    []Syndrome // by position, and a zero at Nowhere
	checkShift uint       // where the extension checks lie in Syndrome.Low
	pairs      *loops.Pairs
	algebra    *algebra // nil if the table decodes
}

// New builds the code, or says why there is none.
func New(p Params) (*Code, error) {
	p, err := p.Resolve()
	if err != nil {
		return nil, err
	}
	f, err := newField(p.Primitive)
	if err != nil {
		return nil, err
	}
	c := &Code{Params: p, field: f, Extension: p.ExtensionBits()}
	c.inner = c.N - c.Extension
	if syndromeBits := p.T*f.degree + c.Extension; p.T <= 2 && syndromeBits <= maxTableBits {
		c.fillColumns(f.degree, uint(p.T*f.degree))
		c.pairs = c.tabulate(syndromeBits)
	} else {
		c.fillColumns(sumBits, extensionShift)
		c.algebra = newAlgebra(c)
	}
	return c, nil
}

// power is the exponent of x at a position before the extension.
func (c *Code) power(position int) int { return c.inner - 1 - position }

// checks returns the extension checks in which a position takes part.
func (c *Code) checks(position int) uint64 {
	if c.Extension == 0 {
		return 0
	}
	// Check j belongs to extension bit j.
	return 1 << ((position + c.inner) % c.Extension)
}

func (c *Code) fillColumns(stride int, checkShift uint) {
	c.checkShift = checkShift
	c.columns = make([]Syndrome, c.N+1)
	for position := range c.N {
		if position < c.inner {
			c.columns[position] = c.powerSums(c.field.alpha(c.power(position)), stride)
		}
		c.columns[position].Low |= c.checks(position) << checkShift
	}
}

// powerSums returns x, x^3, ..., x^(2t-1), so many bits apart.
func (c *Code) powerSums(x element, stride int) (sums Syndrome) {
	for j := range c.T {
		if sum := uint64(c.field.pow(x, 2*j+1)); j < sumsInLow {
			sums.Low |= sum << (stride * j)
		} else {
			sums.High = sum
		}
	}
	return sums
}

// Degree is m of the field GF(2^m).
func (c *Code) Degree() int { return c.field.degree }

// Shortening is the number of message bits removed from the code of length 2^m - 1.
func (c *Code) Shortening() int { return int(c.field.order) - c.inner }

// Distance is the designed distance d0.
func (c *Code) Distance() int { return 2*c.T + 1 + min(c.Extension, 1) }

// Columns returns the syndrome of a single one at each position, and zero at Nowhere.
func (c *Code) Columns() []Syndrome { return c.columns }

// Parity returns the weight, modulo 2, of a word of an extended code.
func (c *Code) Parity(s Syndrome) int {
	checks := s.Low >> (c.checkShift % 64)
	return int((checks ^ checks>>1) & 1)
}

// Generator returns the generator polynomial, bit i being the coefficient of x^i.
func (c *Code) Generator() *big.Int {
	g := new(big.Int)
	for i, coefficient := range c.field.generator(c.T) {
		g.SetBit(g, i, uint(coefficient))
	}
	return g
}
