package decoder

import (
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
	// absent and impossible are the classes of bch.Code.Nowhere and bch.Code.Impossible.
	absent
	impossible
)

// HUBLists holds some HUB positions for each word of a group, in ascending order.
type HUBLists simd.Lists

func newHUBLists(width int) HUBLists {
	stride := 2*width + simd.ListSlack // which also keeps the lists from sharing a few cache sets
	return HUBLists{Counts: make([]uint16, width), Items: make([]uint16, width*stride), Stride: stride}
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
	crossing               []Class
	crossingKnown          bool
	bias                   []float32
	unsettled              HUBLists
	hubColumns, hrbColumns bitvec.Vector
	trials                 trialJob
	hidden                 []hiddenBit
}

func (s *softStore) newestOnly() bool { return s.needs.MarkedBlocks == 1 }

func (s *softStore) allocate(w *Window) {
	if s.needs = w.needs; s.needs.Detail == quant.HardDecisions {
		return
	}
	width := w.Code.Width
	s.stride = simd.Padded(width + simd.Padded(width) + 8)
	s.crossing, s.bias, s.unsettled = make([]Class, s.stride), make([]float32, s.stride), newHUBLists(width)
	s.crossing[2*width] = absent
	s.crossing[2*width+1] = impossible
	s.hubColumns, s.hrbColumns = w.Code.NewBlock(), w.Code.NewBlock()
	component, scratch := w.Code.Component, &w.scratch
	s.trials = trialJob{
		nowhere: uint64(component.Nowhere()), columns: component.Columns(), table: component.Table(),
		guessed: scratch.guessSyndromes, listed: scratch.tried, crossing: s.crossing, stride: s.stride,
	}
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
	clear(first.hubs.Counts)
	fill(first.reliabilities, infinity)
}

// store files a block's soft information under the words through its rows, g, and through its columns.
func (s *softStore) store(g *Group, block *quant.Block) {
	if s.needs.Detail == quant.HardDecisions {
		return
	}
	width, next := len(g.syndromes), g.newer
	clear(next.hubs.Counts)
	s.storeMarks(g, width, block.HUB, block.HRB)
	if !s.newestOnly() {
		bitvec.Transpose(s.hubColumns, block.HUB, width)
		bitvec.Transpose(s.hrbColumns, block.HRB, width)
		s.storeMarks(next, 0, s.hubColumns, s.hrbColumns)
	}
	if s.needs.Detail == quant.Reliabilities {
		s.storeReliabilities(g, block.Reliability)
	}
}

// storeMarks files row r of two matrices under word r, from the given position on.
func (s *softStore) storeMarks(g *Group, position int, hub, hrb bitvec.Vector) {
	simd.Spread(&simd.SpreadJob{
		Width: len(g.syndromes), Listed: hub, Other: hrb, ListedByte: HUB, OtherByte: HRB,
		Bytes: g.classes[position:], ByteStride: s.stride,
		Lists: simd.Lists(g.hubs), FirstIndex: position,
	})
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
