package window

import (
	"math"

	"scc-sim/internal/kernel/simd"
)

// The operations in this file serve decoders that write whole words anew.

// row returns a word's reliabilities, with any signs.
func (g *Group) row(r Word) []float32 {
	s := &g.window.reliabilities
	return s.values[((g.firstWord+int(r))&s.wordMask)*s.stride:][:simd.Padded(g.code.N)]
}

// flipped returns the positions at which a word differed from the channel's decisions when the pass began.
func (g *Group) flipped(r Word) positionSet {
	return g.window.reliabilities.flipped.Row(Ref(g.firstWord + int(r)))
}

// ScaledReliability is the reliability that Weights gives a bit, with one weight for the whole word.
func (g RewritableGroup) ScaledReliability(r Word, position uint16, weight float32) float32 {
	switch class := g.Class(r, position); {
	case class&Settled == 0:
		weight = 0
	case class&Flipped != 0:
		weight = -weight
	}
	return magnitude(magnitude(g.row(r)[position]) + weight)
}

func magnitude(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

// InvertUnreliable gives a word the channel's decisions, but the opposite where the reliability is below a limit.
func (g RewritableGroup) InvertUnreliable(r Word, limit float32) {
	g.rewrite(r, g.unreliable(r, limit))
}

// CorrectUnreliable gives the bits whose reliability is below a limit the values that they
// would have after a correction. The word's other bits get the channel's decisions.
func (g RewritableGroup) CorrectUnreliable(c *Correction, limit float32) {
	set := g.unreliable(c.Word, limit)
	corrected := g.window.reliabilities.sets[1]
	clear(corrected)
	corrected.toggle(c.Guess.Positions())
	corrected.toggle(c.Located.Positions())
	for i, flipped := range g.flipped(c.Word) {
		set[i] &= corrected[i] ^ flipped
	}
	g.rewrite(c.Word, set)
}

func (g *Group) unreliable(r Word, limit float32) positionSet {
	set := g.window.reliabilities.sets[0]
	if limit > 0 {
		simd.MagnitudesBelow(set, g.row(r), limit)
	} else {
		clear(set)
	}
	return set
}

// rewrite gives all of a word's bits the channel's decisions, and the opposite at some positions.
func (g *Group) rewrite(r Word, disagreements positionSet) {
	changes := g.window.reliabilities.differences(disagreements, g.flipped(r))
	if len(changes) > 0 {
		g.Flip(r, changes...)
	}
}
