package staircase

import (
	"slices"
	"sync"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/bitvec"
)

// Code is a layout on a component code. It does not change after New, so goroutines may share it.
// A block's bits are numbered in the order in which they are sent.
type Code struct {
	Shape
	Layout    *Layout
	Component *bch.Code
	// InfoMask is a block with ones at the information bits.
	InfoMask bitvec.Vector
	// Square says that blocks are sent row by row, and that column r of a block starts word r of the next group.
	Square bool

	later    []laterPlace // by row and column
	cells    []uint32     // row*Columns + column by bit, or nil if that is the bit
	infoBits []uint32     // by place in the input, or nil if that is row by row
	splitter bitvec.Splitter

	parity, syndrome wordMap
	tiling           func() *tiling // built on first use, which direct sampling never makes
}

// wordMap is a linear map on words.
type wordMap struct {
	// A Square code splits it into what a column and what a row of a block adds.
	column, row *bitvec.LinearMap
	whole       func() *bitvec.LinearMap
}

// New builds a code.
func New(p Params) (*Code, error) {
	p, err := p.Resolve()
	if err != nil {
		return nil, err
	}
	c := &Code{Shape: p.Shape(), Layout: p.Layout}
	if p.Layout.Checks != nil {
		c.Component, err = bch.NewFromChecks(p.Params, p.Layout.Checks())
	} else {
		c.Component, err = bch.New(p.Params)
	}
	if err != nil {
		return nil, err
	}
	c.orderBits()
	c.linkBits()
	c.parity = c.newWordMap(c.Component.ParityColumns())
	c.syndrome = c.newWordMap(c.Component.Columns()[:p.N])
	c.tiling = sync.OnceValue(c.findTiling)
	return c, nil
}

// newWordMap takes the images of the first positions. Those of the others are zero.
func (c *Code) newWordMap(images []bitvec.Wide) (m wordMap) {
	n := c.Component.N
	m.whole = sync.OnceValue(func() *bitvec.LinearMap {
		return bitvec.NewLinearMap(n, slices.Concat(images, make([]bitvec.Wide, n-len(images))))
	})
	if c.Square {
		m.column = bitvec.NewLinearMap(c.Words, images[:min(c.Words, len(images))])
		m.row = bitvec.NewLinearMap(c.Words, images[c.Old:])
	}
	return m
}

func (c *Code) orderBits() {
	c.splitter = bitvec.NewSplitter(c.Columns)
	c.InfoMask = c.NewBlock()
	if c.Layout.SentAt != nil {
		c.cells = make([]uint32, c.BlockBits())
	}
	if c.Layout.InfoAt != nil {
		c.infoBits = make([]uint32, c.InfoBits())
	}
	for row := range c.Words {
		for column := range c.Columns {
			bit := c.Bit(row, column)
			if c.cells != nil {
				c.cells[bit] = uint32(row*c.Columns + column)
			}
			if row >= c.InfoRows || column >= c.InfoColumns {
				continue
			}
			c.InfoMask.Flip(bit)
			if c.infoBits != nil {
				c.infoBits[c.Layout.InfoAt(row, column)] = uint32(bit)
			}
		}
	}
}

// Bit returns the number of the bit in a row and column of a block.
func (c *Code) Bit(row, column int) int {
	if c.Layout.SentAt != nil {
		return c.Layout.SentAt(row, column)
	}
	return row*c.Columns + column
}

// Cell is the inverse of Bit.
func (c *Code) Cell(bit uint32) (row, column int) {
	if c.cells != nil {
		bit = c.cells[bit]
	}
	return c.splitter.Split(bit)
}

// Cells gives row*Columns + column by bit, or nil if that is the bit. It must not be changed.
func (c *Code) Cells() []uint32 { return c.cells }

// InfoIndex returns the number of a block's i-th information bit.
func (c *Code) InfoIndex(i int) int {
	if c.infoBits != nil {
		return int(c.infoBits[i])
	}
	return c.Bit(i/c.InfoColumns, i%c.InfoColumns)
}

// AddSyndromes adds the share of a Square code's block to the syndromes of the words
// through its rows and of those through its columns. It overwrites scratch, another block.
func (c *Code) AddSyndromes(rows, columns []bch.Syndrome, block, scratch bitvec.Vector) {
	c.syndrome.row.AddRows(rows, block)
	bitvec.Transpose(scratch, block, c.Words)
	c.syndrome.column.AddRows(columns, scratch)
}
