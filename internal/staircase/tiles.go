package staircase

import (
	"cmp"
	"slices"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/simd"
)

// tiling cuts a block into bytes, each of which lies in one octet of one word. An octet is eight neighbouring
// positions, from a multiple of 8 on.
//
// A strip is eight neighbouring bits of the block. It gives a byte of a word through the block's rows.
// A tile is eight strips. Its transpose gives a byte to each of eight crossing words.
type tiling struct {
	// Strips are read from copies of the block, each of blockBytes, which start at these bits.
	starts     []int
	blockBytes int
	tiles      [][8]uint32 // the places of their strips in those copies
	// rows has a term for each strip. crossings has one for each column of a tile, by how far ahead its word is.
	rows      []bitvec.Term
	crossings [][]bitvec.Term
	// parity has the strips with parity bits. It is nil if blocks are sent row by row.
	parity []parityStrip
}

// parityStrip says that a strip gets some of a word's parity bits from one on, in some order.
type parityStrip struct {
	first, word int
	from        uint
	order       *bitvec.Order
}

// octet names eight positions of a word, so many groups ahead.
type octet struct{ ahead, word, index int }

// strip has the positions, in a word through the rows, of the bits from the first on.
// A bit that belongs to another strip has the position -1.
type strip struct {
	first, word int
	positions   [8]int
}

func (c *Code) findTiling() *tiling {
	t := &tiling{blockBytes: simd.Padded(c.BlockBits()) / 8}
	t.crossings = make([][]bitvec.Term, c.Reach+1)
	strips, orders := c.findStrips(), make(bitvec.Orders)
	for _, s := range strips {
		t.rows = append(t.rows, bitvec.NewTerm(t.place(s), s.word, s.positions, orders))
		if c.cells != nil && slices.Max(s.positions[:]) >= c.Component.K {
			t.parity = append(t.parity, newParityStrip(s, c.Component.K, orders))
		}
	}
	for i, stacked := range c.stackStrips(strips) {
		var places [8]uint32
		for row, s := range stacked {
			places[row] = uint32(t.place(s))
		}
		t.tiles = append(t.tiles, places)
		for column := range 8 {
			crossed, positions := c.crossingByte(stacked, column)
			if crossed.ahead > 0 { // or else the column has none of the tile's bits
				term := bitvec.NewTerm(8*i+column, crossed.word, positions, orders)
				t.crossings[crossed.ahead] = append(t.crossings[crossed.ahead], term)
			}
		}
	}
	return t
}

// place finds a strip in the copy in which it is a whole byte.
func (t *tiling) place(s strip) int {
	if !slices.Contains(t.starts, s.first%8) {
		t.starts = append(t.starts, s.first%8)
	}
	return slices.Index(t.starts, s.first%8)*t.blockBytes + s.first/8
}

func newParityStrip(s strip, firstParity int, orders bitvec.Orders) parityStrip {
	from := max(slices.Max(s.positions[:])&^7, firstParity)
	places := noPositions
	for bit, position := range s.positions {
		if position >= from {
			places[position-from] = bit
		}
	}
	return parityStrip{s.first, s.word, uint(from - firstParity), orders.Of(places)}
}

var noPositions = [8]int{-1, -1, -1, -1, -1, -1, -1, -1}

// findStrips goes octet by octet, so that neighbours in the list use the same table.
func (c *Code) findStrips() (strips []strip) {
	end := c.Old + c.Columns
	var positions []int
	for index := c.Old / 8; 8*index < end; index++ {
		for word := range c.Words {
			bit := func(position int) int { return c.Bit(word, position-c.Old) }
			positions = positions[:0]
			for position := max(8*index, c.Old); position < min(8*index+8, end); position++ {
				positions = append(positions, position)
			}
			slices.SortFunc(positions, func(a, b int) int { return cmp.Compare(bit(a), bit(b)) })
			for i, position := range positions {
				if i == 0 || bit(position) >= strips[len(strips)-1].first+8 {
					strips = append(strips, strip{bit(position), word, noPositions})
				}
				last := &strips[len(strips)-1]
				last.positions[bit(position)-last.first] = position
			}
		}
	}
	return strips
}

// stackStrips puts together the strips that cross the same octets, bit for bit. There cannot be more than eight.
func (c *Code) stackStrips(strips []strip) (tiles [][]strip) {
	places := make(map[[8]octet]int) // in tiles
	for _, s := range strips {
		var crossed [8]octet
		for i, position := range s.positions {
			if position >= 0 {
				link := c.Link(1, s.word, position)
				crossed[i] = octet{link.Ahead, link.Word, link.Position / 8}
			}
		}
		place, known := places[crossed]
		if !known {
			place = len(tiles)
			places[crossed] = place
			tiles = append(tiles, nil)
		}
		tiles[place] = append(tiles[place], s)
	}
	return tiles
}

// crossingByte returns the octet that crosses a column of a tile, and the positions of the column's bits there.
func (c *Code) crossingByte(tile []strip, column int) (crossed octet, positions [8]int) {
	positions = noPositions
	for row, s := range tile {
		if s.positions[column] >= 0 {
			link := c.Link(1, s.word, s.positions[column])
			crossed = octet{link.Ahead, link.Word, link.Position / 8}
			positions[row] = link.Position
		}
	}
	return crossed, positions
}
