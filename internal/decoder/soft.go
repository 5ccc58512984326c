package decoder

import (
	"encoding/binary"
	"math"

	"scc-sim/internal/bitvec"
	"scc-sim/internal/quant"
	"scc-sim/internal/simd"
)

// Class is a set of facts about a bit, as seen from one of its words.
type Class = uint8

// The facts in a Class.
const (
	// Settled says that the crossing word's syndrome was zero when the pass began.
	Settled Class = solved << iota
	HUB
	HRB
	// Flipped says that the bit differs from its hard decision. It needs Needs.FlipMemory.
	Flipped
	// Absent is the class of bch.Code.Nowhere.
	Absent
	classCount = int(Absent) << 1
)

// HUBLists holds some HUB positions for each word of a group, in ascending order.
type HUBLists struct {
	count []uint16
	at    []uint16 // [rank*w + word], so that short lists share cache lines
}

func newHUBLists(width int) HUBLists {
	return HUBLists{make([]uint16, width), make([]uint16, (2*width+1)*width)}
}

func (l *HUBLists) add(r, position int) {
	l.at[int(l.count[r])*len(l.count)+r] = uint16(position)
	l.count[r]++
}

// softGroup is a group's soft information, a word's bits side by side. So each bit is held twice.
type softGroup struct {
	classes []Class // [word*stride + position], without Settled
	hubs    HUBLists
	// reliabilities is laid out as classes, negative for a flipped bit, and infinite past the word.
	reliabilities []float32
}

// softStore fills the softGroups, and holds what the present pass knows of the crossing words.
type softStore struct {
	needs  Needs
	stride int
	// crossing holds the crossing words' states by position, if crossingKnown.
	crossing      []Class
	crossingKnown bool
	bias          []float32
	unsettled     HUBLists
}

func (s *softStore) newestOnly() bool { return s.needs.MarkedBlocks == 1 }

func (s *softStore) allocate(w *Window) {
	if s.needs = w.needs; s.needs.Detail == quant.HardDecisions {
		return
	}
	width := w.Code.Width
	s.stride = simd.Padded(width + simd.Padded(width) + 8)
	s.crossing, s.bias, s.unsettled = make([]Class, s.stride), make([]float32, s.stride), newHUBLists(width)
	s.crossing[2*width] = Absent
	for slot := range w.ring {
		g := &w.ring[slot].softGroup
		if slot > 0 && s.newestOnly() {
			*g = w.ring[0].softGroup
			continue
		}
		g.classes, g.hubs = make([]Class, width*s.stride), newHUBLists(width)
		if s.needs.Detail == quant.Reliabilities {
			g.reliabilities = make([]float32, width*s.stride)
			fill(g.reliabilities, infinity)
		}
	}
}

var infinity = float32(math.Inf(1))

func fill(x []float32, value float32) {
	for i := range x {
		x[i] = value
	}
}

// storeBlockZero makes sure that no bit of the known block is guessed to be wrong.
func (s *softStore) storeBlockZero(first *Group) {
	clear(first.classes)
	clear(first.hubs.count)
	fill(first.reliabilities, infinity)
}

// store files a block's soft information under the words through its rows, g, and through its columns.
func (s *softStore) store(g *Group, block *quant.Block) {
	if s.needs.Detail == quant.HardDecisions {
		return
	}
	width, scratch, next := len(g.syndromes), &g.window.scratch, g.newer
	spreadHRBs(g.classes[width:], s.stride, block.HRB, width)
	clear(next.hubs.count)
	if !s.newestOnly() {
		bitvec.Transpose(scratch.block, block.HRB, width)
		spreadHRBs(next.classes, s.stride, scratch.block, width)
	}
	if s.needs.Detail == quant.Reliabilities {
		s.storeReliabilities(g, block.Reliability)
	}
	splitter := bitvec.NewSplitter(width)
	for _, i := range block.HUB.Ones(scratch.indices, width*width) {
		row, column := splitter.Split(i)
		g.hubs.add(row, width+column)
		g.classes[row*s.stride+width+column] = HUB
		if !s.newestOnly() {
			next.hubs.add(column, row)
			next.classes[column*s.stride+row] = HUB
		}
	}
}

func (s *softStore) storeReliabilities(g *Group, block []float32) {
	width := len(g.syndromes)
	for row := range width {
		copy(g.reliabilities[row*s.stride+width:], block[row*width:][:width])
	}
	if s.newestOnly() {
		return
	}
	// Four rows at a time, so that each visit to a column's cache line does more.
	transposed, row := g.newer.reliabilities, 0
	for ; row+4 <= width; row += 4 {
		a, b, c, d := block[row*width:][:width], block[(row+1)*width:][:width], block[(row+2)*width:][:width], block[(row+3)*width:][:width]
		for column := range a {
			four := (*[4]float32)(transposed[column*s.stride+row:])
			four[0], four[1], four[2], four[3] = a[column], b[column], c[column], d[column]
		}
	}
	for ; row < width; row++ {
		for column, reliability := range block[row*width:][:width] {
			transposed[column*s.stride+row] = reliability
		}
	}
}

// spreadHRBs writes a byte for each bit of a matrix, and up to 7 zeros after each row.
func spreadHRBs(classes []Class, stride int, matrix bitvec.Vector, width int) {
	for row := range width {
		dst, column := classes[row*stride:], 0
		for ; column+32 <= width; column += 32 {
			x, out := matrix.Window(row*width+column), (*[32]Class)(dst[column:])
			binary.LittleEndian.PutUint64(out[0:], hrbBytes[uint8(x)])
			binary.LittleEndian.PutUint64(out[8:], hrbBytes[uint8(x>>8)])
			binary.LittleEndian.PutUint64(out[16:], hrbBytes[uint8(x>>16)])
			binary.LittleEndian.PutUint64(out[24:], hrbBytes[uint8(x>>24)])
		}
		for ; column < width; column += 8 {
			x := matrix.Window(row*width+column) & bitvec.LowBits(width-column)
			binary.LittleEndian.PutUint64(dst[column:], hrbBytes[uint8(x)])
		}
	}
}

// hrbBytes[b] has HRB in byte i if b has bit i.
var hrbBytes = func() (table [256]uint64) {
	for b := range table {
		for i := range 8 {
			table[b] |= uint64(b>>i&1) * uint64(HRB) << (8 * i)
		}
	}
	return table
}()

// crossingClasses returns, by position, the part of a Class that is common to the group's words.
func (g *Group) crossingClasses() []Class {
	s, width := &g.window.soft, len(g.syndromes)
	if !s.crossingKnown {
		s.crossingKnown = true
		copy(s.crossing[:width], g.older.states)
		if newer := s.crossing[width : 2*width]; g.newer.complete {
			copy(newer, g.newer.states)
		} else {
			clear(newer)
		}
	}
	return s.crossing
}

func (g *Group) rememberFlip(r, position int) {
	stride := g.window.soft.stride
	other, otherWord, otherPosition := g.crossing(r, position)
	here, there := r*stride+position, otherWord*stride+otherPosition
	g.classes[here] ^= Flipped
	other.classes[there] ^= Flipped
	if g.reliabilities != nil {
		g.reliabilities[here], other.reliabilities[there] = -g.reliabilities[here], -other.reliabilities[there]
	}
}
