// Package bch implements shortened and extended narrow-sense binary BCH codes
// and their bounded-distance decoding (BDD).
//
// A word's position 0 is its highest power of x. The message comes first, then
// the BCH parity, then the extension: one bit that makes the whole word even,
// or two that make its even and its odd positions even.
package bch

import (
	"math/big"
	"math/bits"

	"scc-sim/internal/bitvec"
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
	columns    []Syndrome // by position, and a zero at Nowhere
	checkShift uint       // where the extension checks lie in Syndrome.Low
	table      []TableEntry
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
	c := &Code{Params: p, field: f, Extension: p.N - p.K - len(generatorRoots(f.degree, p.T))}
	if syndromeBits := p.T*f.degree + c.Extension; p.T <= 2 && syndromeBits <= maxTableBits {
		c.fillColumns(f.degree, uint(p.T*f.degree))
		c.table = c.tabulate(syndromeBits)
	} else {
		c.fillColumns(sumBits, extensionShift)
		c.algebra = newAlgebra(c)
	}
	return c, nil
}

// innerLength is the length without the extension.
func (c *Code) innerLength() int { return c.N - c.Extension }

// power is the exponent of x at a position before the extension.
func (c *Code) power(position int) int { return c.innerLength() - 1 - position }

// checks returns the extension checks in which a position takes part.
func (c *Code) checks(position int) uint64 {
	if c.Extension == 0 {
		return 0
	}
	// Check j belongs to extension bit j.
	return 1 << ((position + c.innerLength()) % c.Extension)
}

func (c *Code) fillColumns(stride int, checkShift uint) {
	c.checkShift = checkShift
	c.columns = make([]Syndrome, c.N+1)
	for position := range c.N {
		column := Syndrome{Low: c.checks(position) << checkShift}
		for j := 0; j < c.T && position < c.innerLength(); j++ {
			sum := uint64(c.field.alpha((2*j + 1) * c.power(position)))
			if j < sumsInLow {
				column.Low |= sum << (stride * j)
			} else {
				column.High = sum
			}
		}
		c.columns[position] = column
	}
}

// Degree is m of the field GF(2^m).
func (c *Code) Degree() int { return c.field.degree }

// Shortening is the number of message bits removed from the code of length 2^m - 1.
func (c *Code) Shortening() int { return int(c.field.order) - c.innerLength() }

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

// ParityColumns returns, for each message position, the rest of the codeword whose
// message has a single one there. Bit i of an entry belongs at position K+i.
func (c *Code) ParityColumns() []bitvec.Wide {
	generator := c.Generator()
	redundancy := generator.BitLen() - 1
	columns := make([]bitvec.Wide, c.K)
	remainder := new(big.Int).SetBit(generator, redundancy, 0) // x^power mod g, from the last message position up
	for position := c.K - 1; position >= 0; position-- {
		tail, checks := bitvec.New(128), c.checks(position)
		for i := range redundancy {
			if remainder.Bit(redundancy-1-i) == 1 {
				tail.Flip(i)
				checks ^= c.checks(c.K + i)
			}
		}
		for ; checks != 0; checks &= checks - 1 {
			tail.Flip(redundancy + bits.TrailingZeros64(checks))
		}
		columns[position] = bitvec.Wide{Low: tail[0], High: tail[1]}
		if remainder.Lsh(remainder, 1); remainder.Bit(redundancy) == 1 {
			remainder.Xor(remainder, generator)
		}
	}
	return columns
}
