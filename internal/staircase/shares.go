package staircase

import (
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/simd"
)

// octet is eight neighbouring positions of a word, from a multiple of 8 on.
// It has the numbers of their bits in a block.
type octet struct {
	bits        [8]uint32 // BlockBits for a position that lies in another block
	word, index uint16
}

// findOctets lists the octets that a block has a part in, by how many groups ahead their words are.
func (c *Code) findOctets() [][]octet {
	none, perWord := uint32(c.BlockBits()), (c.Component.N+7)/8
	places := make([]int32, (c.Reach+1)*perWord*c.Words) // in the lists, plus 1
	octets := make([][]octet, c.Reach+1)
	add := func(ahead, word, position, bit int) {
		place := &places[(ahead*perWord+position/8)*c.Words+word]
		if *place == 0 {
			noBits := [8]uint32{none, none, none, none, none, none, none, none}
			octets[ahead] = append(octets[ahead], octet{noBits, uint16(word), uint16(position / 8)})
			*place = int32(len(octets[ahead]))
		}
		octets[ahead][*place-1].bits[position%8] = uint32(bit)
	}
	for row := range c.Words {
		for position := c.Old; position < c.Old+c.Columns; position++ {
			link := c.Link(1, row, position)
			add(0, row, position, link.Bit)
			add(link.Ahead, link.Word, link.Position, link.Bit)
		}
	}
	return octets
}

// Shares finds what a block adds to a linear function of each word, such as its syndrome.
// It serves any layout with a window.
type Shares struct {
	code   *Code
	images *bitvec.LinearMap
	bits   []uint8 // of the present block, a byte for each
}

// NewSyndromeShares returns the Shares of the syndromes.
func (c *Code) NewSyndromeShares() *Shares { return c.newShares(c.syndrome.whole()) }

func (c *Code) newShares(images *bitvec.LinearMap) *Shares {
	return &Shares{c, images, make([]uint8, simd.Padded(c.BlockBits())+1)}
}

// Take makes a block the present one.
func (s *Shares) Take(block bitvec.Vector) {
	simd.Spread(s.bits[:len(s.bits)-1], block, block, 1, 0)
	s.bits[s.code.BlockBits()] = 0
}

// Add adds the shares of the present block, which completes a group,
// to the sums of the words that are so many groups ahead.
func (s *Shares) Add(sums []bitvec.Wide, group int64, ahead int) {
	if ahead > 0 && group+int64(ahead) <= int64(s.code.Layout.StartGroups) {
		return
	}
	octets, bits := s.code.octets()[ahead], s.bits
	for i := range octets {
		o := &octets[i]
		low := bits[o.bits[0]] + 2*bits[o.bits[1]] + 4*(bits[o.bits[2]]+2*bits[o.bits[3]])
		high := bits[o.bits[4]] + 2*bits[o.bits[5]] + 4*(bits[o.bits[6]]+2*bits[o.bits[7]])
		sums[o.word] = sums[o.word].Xor(s.images.ImageOfByte(int(o.index), low+high<<4))
	}
}
