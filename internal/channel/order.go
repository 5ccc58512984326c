package channel

import (
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// Order says which bit of a frame each bit on the line carries. A frame is the blocks that are interleaved together.
//
// The frame's bits form a list, which the interleaver shuffles, and which is then sent in turn. Under shaping the
// list has the information, then the parity, then the filling, and the first two are shuffled separately. For S
// symbols of m bits, its first (m-1)S bits are the amplitudes' labels, and the last S are the signs.
type Order struct {
	code   Code
	blocks int
	// list has the places of bits: block*Stride + bit. The filling lies after the last block's bits.
	list []uint32
	// lots are the parts of the list that are shuffled.
	lots [][]uint32
	// symbolBits is m under shaping, and otherwise 0.
	symbolBits int
	places     []uint32 // scratch
}

// Reorders reports whether the order matters to a block's errors. Under shaping it does, and an
// interleaver changes something where the line's bits differ from each other, or fail together.
func (m Model) Reorders() bool {
	return m.Has(Shaping) || m.Has(Interleave) && (m.PAM > 2 || m.Has(Inner))
}

// NewOrder returns the order of a frame of so many blocks.
func (m Model) NewOrder(code Code, blocks int) *Order {
	o := &Order{code: code, blocks: blocks}
	bits, infoBits := blocks*code.BlockBits(), blocks*code.InfoBits()
	o.list = make([]uint32, m.LineBits(bits))
	if m.Has(Shaping) {
		o.symbolBits = m.symbolBits()
	}
	switch {
	case m.Has(Interleave) && m.Has(Shaping):
		o.lots = [][]uint32{o.list[:infoBits], o.list[infoBits:bits]}
	case m.Has(Interleave):
		o.lots = [][]uint32{o.list}
	}
	o.Reset()
	return o
}

// Len is the number of bits on the line.
func (o *Order) Len() int { return len(o.list) }

// Stride is the distance between the blocks of a frame, which leaves each its own bitvec.Vector.
func (o *Order) Stride() int { return 64 * bitvec.Words(o.code.BlockBits()) }

// Reset undoes all shuffles, so that a chain is independent of those that its worker ran before.
func (o *Order) Reset() {
	list, n := o.list[:0], o.code.BlockBits()
	isListed := bitvec.New(n)
	for block := 0; block < o.blocks && o.symbolBits > 0; block++ {
		for i := range o.code.InfoBits() {
			bit := o.code.InfoIndex(i)
			list = append(list, uint32(block*o.Stride()+bit))
			isListed.Set(bit, 1)
		}
	}
	for block := range o.blocks {
		first := block * o.Stride()
		for bit := range n {
			if isListed.Bit(bit) == 0 {
				list = append(list, uint32(first+bit))
			}
		}
	}
	for filling := n; len(list) < len(o.list); filling++ {
		list = append(list, uint32((o.blocks-1)*o.Stride()+filling))
	}
}

// Draw gives the place of each bit on the line, for the next frame.
func (o *Order) Draw(places []uint32, random *rng.Stream) {
	for _, lot := range o.lots {
		random.Shuffle(lot, len(lot))
	}
	if o.symbolBits == 0 {
		copy(places, o.list)
		return
	}
	for symbol := range len(o.list) / o.symbolBits {
		for level := range o.symbolBits {
			places[symbol*o.symbolBits+level] = o.list[o.rank(symbol, level)]
		}
	}
}

// rank is where in the list a bit of a shaped symbol stands.
func (o *Order) rank(symbol, level int) int {
	amplitudeBits := o.symbolBits - 1
	if level == 0 {
		return amplitudeBits*(len(o.list)/o.symbolBits) + symbol
	}
	return amplitudeBits*symbol + level - 1
}

// drawSome is Draw for a few bits on the line. It returns their places, until the next call.
func (o *Order) drawSome(bits []uint32, random *rng.Stream) []uint32 {
	if o.symbolBits == 0 {
		random.Shuffle(o.list, len(bits))
		return o.list[:len(bits)]
	}
	o.places = o.places[:0]
	var drawn [2]int // from each lot
	for _, bit := range bits {
		rank := o.rank(int(bit)/o.symbolBits, int(bit)%o.symbolBits)
		place := o.list[rank]
		if lot := o.lotOf(rank); lot >= 0 {
			left := o.lots[lot][drawn[lot]:]
			random.Shuffle(left, 1)
			place = left[0]
			drawn[lot]++
		}
		o.places = append(o.places, place)
	}
	return o.places
}

// lotOf returns the lot that holds a rank, or -1.
func (o *Order) lotOf(rank int) int {
	for i, lot := range o.lots {
		if rank < len(lot) {
			return i
		}
		rank -= len(lot)
	}
	return -1
}

// InLineOrder is New for blocks that stay in the order of the line, and have so many bits with any filling.
func InLineOrder(m Model, lineBits int, marking quant.Config) *Channel {
	c := New(m.With(Interleave.At(0)), lineCode{Uncoded(lineBits), m.symbolBits()}, marking)
	c.reorders = false
	return c
}

// lineCode lists its bits so that shaping sends each in its own place.
type lineCode struct {
	Uncoded
	symbolBits int
}

// InfoIndex is the inverse of Order.rank.
func (c lineCode) InfoIndex(rank int) int {
	amplitudeBits := c.symbolBits - 1
	if signs := rank - c.BlockBits()/c.symbolBits*amplitudeBits; signs >= 0 {
		return signs * c.symbolBits
	}
	return rank/amplitudeBits*c.symbolBits + 1 + rank%amplitudeBits
}
