package window

import (
	"math/bits"
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/loops"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/staircase"
)

// ring holds the groups from the one whose block is about to leave to the last that has a bit so far.
//
// Group i and its block share slot i mod the number of slots. That number, and a slot's room for words
// and for bits, are powers of two. So a sum and a mask lead from any word or bit to any other.
type ring struct {
	dimensions
	groups []Group
	awake  []bool // by slot: the next pass may do something

	syndromes []bch.Syndrome
	states    []wordState
	results   []bch.Pattern // of BDD, for the examined words
	bits      bitvec.Vector
	// inner has the same arrays, for the inner loops.
	inner loops.Ring
	cells loops.Cells
	// unborn holds the syndromes of a group of which nothing has arrived.
	unborn []bch.Syndrome
	// stores lists the arrays by word that follow the groups through Reset and CopyFrom, beyond those above.
	stores []wordStore
}

// dimensions are a ring's sizes, and the masks for its indices.
type dimensions struct {
	slots, wordStride, bitStride int
	wordShift                    uint
	slotMask, wordMask, bitMask  int
}

func powerOfTwo(atLeast int) int { return 1 << bits.Len(uint(atLeast-1)) }

func newDimensions(shape staircase.Shape, setup Setup) dimensions {
	d := dimensions{
		slots:      powerOfTwo(max(setup.Blocks+shape.Reach, 2)),
		wordStride: powerOfTwo(simd.Padded(shape.Words)),
		bitStride:  powerOfTwo(simd.Padded(shape.BlockBits())),
	}
	d.wordShift = uint(bits.TrailingZeros(uint(d.wordStride)))
	d.slotMask = d.slots - 1
	d.wordMask = d.slots*d.wordStride - 1
	d.bitMask = d.slots*d.bitStride - 1
	return d
}

func (r *ring) allocate(w *Window) {
	code := w.Code
	r.dimensions = newDimensions(code.Shape, w.setup)
	r.groups = make([]Group, r.slots)
	r.awake = make([]bool, r.slots)
	words := r.slots * r.wordStride
	r.syndromes = make([]bch.Syndrome, words)
	r.states = make([]wordState, words)
	r.results = make([]bch.Pattern, words)
	fill(r.states, solved)
	// The last slot too has the room that a kernel may run over, past the end of its block.
	r.bits = make(bitvec.Vector, r.slots*r.bitStride/64+bitvec.Words(code.BlockBits()))
	r.cells = loops.Cells{
		Order:         code.Cells(),
		Splitter:      bitvec.NewSplitter(code.Columns),
		FirstPosition: code.Old,
		Square:        code.Square,
	}
	r.unborn = slices.Repeat([]bch.Syndrome{{Low: incomplete}}, code.Words)
	r.inner = loops.Ring{
		Syndromes: r.syndromes,
		States:    r.states,
		Results:   r.results,
		WordMask:  r.wordMask,
		Awake:     r.awake,
		WordShift: r.wordShift,
		Bits:      r.bits,
		BitShift:  uint(bits.LeadingZeros64(uint64(r.bitMask))),
		Code:      code.Component.ForLoops(),
	}
	for slot := range r.groups {
		first, firstBit := slot*r.wordStride, slot*r.bitStride
		r.groups[slot] = Group{
			window:    w,
			code:      code.Component,
			slot:      slot,
			firstWord: first,
			firstBit:  firstBit,
			inner:     loops.Group{Ring: &r.inner, FirstWord: first, Base: r.inner.Link(0, first, firstBit)},
			syndromes: r.syndromes[first:][:code.Words],
			results:   r.results[first:][:code.Words],
			states:    r.states[first:][:simd.Padded(code.Words)],
			block:     r.bits[firstBit/64:][:bitvec.Words(code.BlockBits())],
		}
	}
}

func (r *ring) group(index int64) *Group { return &r.groups[int(index)&r.slotMask] }

// oldestHeld is the group whose block leaves next, and newestHeld the last that the newest block reaches.
func (w *Window) oldestHeld() int64 {
	return w.newest - int64(max(w.setup.Blocks, w.Code.GroupsPerBlock())) + 1
}

func (w *Window) newestHeld() int64 { return w.newest + int64(w.Code.Reach) }

// incomplete is set in the syndrome of a word until its last bit arrives, so that it never counts as solved.
const incomplete = loops.Incomplete

// open gives a slot to a new group, of which nothing has arrived. Groups before the first are solved for good.
func (w *Window) open(index int64) {
	g := w.group(index)
	g.resume(progress{index: index})
	if index > 0 {
		copy(g.syndromes, w.unborn)
		clear(g.states[:len(g.syndromes)])
	} else {
		clear(g.syndromes)
		fill(g.states, solved)
	}
	for _, store := range w.stores {
		store.open(g)
	}
}

// resume gives the group its progress, and the wiring for its place in the chain.
func (g *Group) resume(p progress) {
	g.progress = p
	if wiring := g.window.wirings.of(p.index); wiring != g.wiring {
		g.wiring, g.inner.Wiring = wiring, wiring.inner
	}
}

// ownBits is the part of the group's block that no other slot shares.
func (g *Group) ownBits() bitvec.Vector { return g.block[:(g.window.Code.BlockBits()+63)/64] }

func fill[T any](x []T, value T) {
	for i := range x {
		x[i] = value
	}
}
