package window

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/loops"
	"scc-sim/internal/quant"
)

// receive files a block under the words through its rows, and under the words that cross those.
func (w *Window) receive(block *quant.Block) {
	first := w.newest - int64(w.Code.GroupsPerBlock()) + 1
	g := w.group(first)
	bits := g.ownBits()
	switch {
	case block.Sparse:
		clear(bits)
		g.addOnes(block.Errors)
	case w.Code.Square:
		copy(bits, block.Bits)
		w.Code.AddSyndromes(g.syndromes, w.group(first+1).syndromes, block.Bits, w.scratch.block)
		if block.Sent != nil {
			bits.Xor(bits, block.Sent)
		}
	case block.Sent != nil: // which adds nothing to a whole word's syndrome, so the few errors will do
		bits.Xor(block.Bits, block.Sent)
		errors := w.ones(bits)
		clear(bits)
		g.addOnes(errors)
	default:
		copy(bits, block.Bits)
		w.addShares(block.Bits)
	}
	if w.setup.Detail >= quant.Marks {
		w.marks.store(g, block)
	}
	if w.setup.Detail >= quant.Reliabilities {
		w.reliabilities.store(g, block.Reliability)
	}
	for index := first; index <= w.newest; index++ {
		w.group(index).finish()
	}
	if w.errors != nil && block.Sparse {
		g.countErrors(block.Errors)
	} else if w.errors != nil {
		g.countErrors(w.ones(g.block))
	}
}

// addShares adds the newest block to the syndromes of all the words that it has a part in.
func (w *Window) addShares(block bitvec.Vector) {
	if w.scratch.shares == nil {
		w.scratch.shares = w.Code.NewSyndromeShares()
	}
	syndromesOf := func(index int64) []bch.Syndrome { return w.group(index).syndromes }
	w.scratch.shares.AddToRows(syndromesOf(w.newest), block)
	w.scratch.shares.AddToCrossings(syndromesOf, block, w.newest)
}

// ones lists a block's ones, until the next call.
func (w *Window) ones(block bitvec.Vector) []uint32 {
	if w.scratch.ones == nil {
		w.scratch.ones = make([]uint32, w.Code.BlockBits()+bitvec.OnesSlack)
	}
	return block.Ones(w.scratch.ones, w.Code.BlockBits())
}

// addOnes sets bits of the group's block, and adds them to the syndromes of both their words.
func (g *Group) addOnes(ones []uint32) {
	g.inner.AddOnes(&g.window.cells, ones)
}

// finish notes that the last of the group's bits have arrived.
func (g *Group) finish() {
	loops.Complete(g.window.syndromes[g.firstWord:][:len(g.states)], g.states)
	g.complete = true
	g.window.awake[g.slot] = true
}
