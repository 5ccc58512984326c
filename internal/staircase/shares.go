package staircase

import (
	"encoding/binary"

	"scc-sim/internal/kernel/bitvec"
)

// Shares finds what a block adds to a linear function of each word, such as its syndrome.
// It serves any layout with a window.
type Shares struct {
	code            *Code
	tiling          *tiling
	images          *bitvec.LinearMap
	strips, columns []uint8 // the copies of a block, and its transposed tiles
}

// NewSyndromeShares returns the Shares of the syndromes.
func (c *Code) NewSyndromeShares() *Shares { return c.newShares(c.syndrome.whole()) }

func (c *Code) newShares(images *bitvec.LinearMap) *Shares {
	t := c.tiling()
	return &Shares{
		code:    c,
		tiling:  t,
		images:  images,
		strips:  make([]uint8, len(t.starts)*t.blockBytes),
		columns: make([]uint8, 8*len(t.tiles)),
	}
}

// AddToRows adds a block's shares to the sums of the words through its rows.
func (s *Shares) AddToRows(sums []bitvec.Wide, block bitvec.Vector) {
	s.cut(block)
	s.images.AddTerms(sums, s.tiling.rows, s.strips)
}

// AddToCrossings adds the shares of the block that completes a group to the sums of the later words that cross it.
func (s *Shares) AddToCrossings(sumsOf func(group int64) []bitvec.Wide, block bitvec.Vector, group int64) {
	s.cut(block)
	s.transposeTiles()
	for ahead, terms := range s.tiling.crossings {
		if later := group + int64(ahead); len(terms) > 0 && later > int64(s.code.Layout.StartGroups) {
			s.images.AddTerms(sumsOf(later), terms, s.columns)
		}
	}
}

func (s *Shares) cut(block bitvec.Vector) {
	size := s.tiling.blockBytes
	for i, start := range s.tiling.starts {
		block.PutBytes(s.strips[i*size:][:size], uint(start))
	}
}

func (s *Shares) transposeTiles() {
	strips, tiles := s.strips, s.tiling.tiles
	for i := range tiles {
		row := func(r int) uint64 { return uint64(strips[tiles[i][r]]) << (8 * r) }
		tile := row(0) | row(1) | row(2) | row(3) | row(4) | row(5) | row(6) | row(7)
		binary.LittleEndian.PutUint64(s.columns[8*i:], bitvec.TransposeBytes(tile))
	}
}
