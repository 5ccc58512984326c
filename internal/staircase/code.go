// Package staircase holds a staircase code's geometry and its encoder.
//
// A block is a w x w bit matrix, stored and sent row by row. Word r of group i is
// column r of block i-1 followed by row r of block i. Block 0 is zero and is not sent.
package staircase

import (
	"fmt"

	"scc-sim/internal/bch"
	"scc-sim/internal/bitvec"
)

// Shape is the geometry that follows from a component code's n and k.
type Shape struct {
	// Width is w = n/2.
	Width int
	// InfoColumns is how many of each row's bits, from the left, are information.
	InfoColumns int
}

// ShapeOf returns the geometry of the staircase code on a component code.
func ShapeOf(p bch.Params) Shape { return Shape{Width: p.N / 2, InfoColumns: p.K - p.N/2} }

// BlockBits is the number of bits in a block.
func (s Shape) BlockBits() int { return s.Width * s.Width }

// InfoBits is the number of information bits in a block.
func (s Shape) InfoBits() int { return s.Width * s.InfoColumns }

// Rate is 2k/n - 1.
func (s Shape) Rate() float64 { return float64(s.InfoColumns) / float64(s.Width) }

// NewBlock returns a block of zeros.
func (s Shape) NewBlock() bitvec.Vector { return bitvec.New(s.BlockBits()) }

// InfoIndex returns the place in a block of its i-th information bit.
func (s Shape) InfoIndex(i int) int { return i/s.InfoColumns*s.Width + i%s.InfoColumns }

// Resolve checks that a component code exists and makes a staircase code, and fills in its polynomial.
func Resolve(p bch.Params) (bch.Params, error) {
	if p.N%2 != 0 {
		return p, fmt.Errorf("n = %d is odd, but a block is n/2 wide; shorten the code to %d,%d,%d or extend it to %d,%d,%d",
			p.N, p.N-1, p.K-1, p.T, p.N+1, p.K, p.T)
	}
	p, err := p.Resolve()
	if err == nil && ShapeOf(p).InfoColumns < 1 {
		err = fmt.Errorf("k = %d leaves no information bits; k must be above n/2, so raise n or lower t", p.K)
	}
	return p, err
}

// Code is a staircase code. It does not change after New, so goroutines may share it.
type Code struct {
	Shape
	Component *bch.Code
	// InfoMask is a block with ones at the information bits.
	InfoMask bitvec.Vector

	parity, syndrome wordMap
}

// wordMap is a linear map on words, split at the border between their two blocks.
type wordMap struct{ older, newer *bitvec.LinearMap }

func newWordMap(width int, images []bitvec.Wide) wordMap {
	return wordMap{bitvec.NewLinearMap(width, images[:width]), bitvec.NewLinearMap(width, images[width:])}
}

// New builds the staircase code on a component code.
func New(p bch.Params) (*Code, error) {
	p, err := Resolve(p)
	if err != nil {
		return nil, err
	}
	component, err := bch.New(p)
	if err != nil {
		return nil, err
	}
	c := &Code{Shape: ShapeOf(p), Component: component}
	c.parity = newWordMap(c.Width, component.ParityColumns())
	c.syndrome = newWordMap(c.Width, component.Columns()[:p.N])
	c.InfoMask = c.NewBlock()
	for i := range c.InfoBits() {
		c.InfoMask.Flip(c.InfoIndex(i))
	}
	return c, nil
}

// AddSyndromes adds a block's share to the syndromes of the words through its
// rows and of those through its columns. It overwrites scratch, another block.
func (c *Code) AddSyndromes(rows, columns []bch.Syndrome, block, scratch bitvec.Vector) {
	c.syndrome.newer.AddRows(rows, block)
	bitvec.Transpose(scratch, block, c.Width)
	c.syndrome.older.AddRows(columns, scratch)
}
