package window

import (
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/quant"
)

// markStore holds the marks of the ring's bits, and lists each word's HUBs.
type markStore struct {
	classes []Class // by bit: HUB, HRB and Flipped
	// hubs lists each word's HUBs, rising, by slot. It is nil if the decoder has reliabilities.
	hubs []simd.Lists
	// old marks the HUBs among the old positions, a row for each word, until the word is complete.
	old bitvec.Vector
	// unsettled is room for unsettledHUBs.
	unsettled simd.Lists
}

func (s *markStore) allocate(w *Window) {
	if w.setup.Detail < quant.Marks {
		return
	}
	s.classes = make([]Class, w.bitMask+1)
	w.inner.Classes = s.classes
	if code := w.Code; w.setup.Detail == quant.Marks {
		s.hubs = make([]simd.Lists, w.slots)
		s.unsettled = simd.NewLists(code.Words, code.Component.N)
		s.old = bitvec.New((w.wordMask + 1) * code.Old)
		for slot := range s.hubs {
			s.hubs[slot] = simd.NewLists(code.Words, code.Component.N)
		}
	}
	w.stores = append(w.stores, s)
}

func (s *markStore) hubsOf(g *Group) *simd.Lists { return &s.hubs[g.slot] }

func (s *markStore) oldOf(g *Group) bitvec.Vector {
	code := g.window.Code
	return s.old[g.firstWord/64*code.Old:][:(code.Words*code.Old+63)/64]
}

func (s *markStore) classesOf(g *Group) []Class {
	return s.classes[g.firstBit:][:simd.Padded(g.window.Code.BlockBits())]
}

func (s *markStore) open(g *Group) {
	if s.hubs != nil {
		clear(s.oldOf(g))
	}
}

func (s *markStore) copyFrom(other wordStore, g *Group) {
	from := other.(*markStore)
	if g.complete {
		copy(s.classesOf(g), from.classesOf(g))
	}
	switch {
	case s.hubs == nil:
	case g.complete:
		lists, source := s.hubsOf(g), from.hubsOf(g)
		last := g.Size() - 1
		copy(lists.Starts, source.Starts)
		copy(lists.Counts, source.Counts)
		copy(lists.Items, source.Items[:int(source.Starts[last])+int(source.Counts[last])])
	default:
		copy(s.oldOf(g), from.oldOf(g))
	}
}

// store files the marks of the group's block.
func (s *markStore) store(g *Group, block *quant.Block) {
	simd.Spread(s.classesOf(g), block.HUB, block.HRB, HUB, HRB)
	if s.hubs == nil {
		return
	}
	w, code, rows := g.window, g.window.Code, block.HUB
	switch {
	case !code.Square:
		rows = w.scratch.block
		clear(rows)
		g.inner.Scatter(&w.cells, w.ones(block.HUB), rows, s.old, code.Old*int(bit(!w.setup.NewHalfOnly)))
	case !code.Windowed():
		bitvec.Transpose(w.scratch.block, block.HUB, code.Words)
		s.list(w.group(g.index+1), w.scratch.block)
	case !w.setup.NewHalfOnly:
		bitvec.Transpose(w.scratch.block, block.HUB, code.Words)
		copy(s.oldOf(w.group(g.index+1)), w.scratch.block)
	}
	s.list(g, rows)
}

// list completes a group's lists, with the marks of its new positions.
func (s *markStore) list(g *Group, rows bitvec.Vector) {
	code := g.window.Code
	oldHalf := simd.Matrix{Bits: s.old[g.firstWord/64*code.Old:], Columns: code.Old}
	newHalf := simd.Matrix{Bits: rows, Columns: code.Columns}
	simd.ListRows(s.hubsOf(g), oldHalf, newHalf)
}

// unsettledHUBs returns those HUBs of some words whose crossing word is not settled, until the next call.
func (g *Group) unsettledHUBs(words []Word) *simd.Lists {
	w, s := g.window, &g.window.marks
	all, kept := s.hubsOf(g), &s.unsettled
	if g.wiring.runs != nil {
		simd.KeepClear(kept, all, words, g.crossingStates(0)[:simd.Padded(g.code.N)], Settled)
		return kept
	}
	items, states, first := kept.Items, w.states, g.firstWord
	end := 0
	for _, r := range words {
		start := end
		crossings := g.crossingsOf(r)
		for _, position := range all.List(int(r)) {
			items[end] = position
			end += int(bit(states[(first+int(crossings[position]))&(len(states)-1)] != solved))
		}
		kept.Starts[r], kept.Counts[r] = uint32(start), uint16(end-start)
	}
	return kept
}
