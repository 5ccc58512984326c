package window

import (
	"math"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/simd"
)

// The operations in this file serve decoders that write whole words anew.

// rewriting is the room that they need.
type rewriting struct {
	positionLister
	corrected positionSet // empty between uses, but for Nowhere and Impossible
	// These have an element, or a positionSet, for each word of a list.
	words   []Word
	changes []uint64
	parts   []setPart
}

func newRewriting(words, positions int) rewriting {
	return rewriting{
		positionLister: positionLister{positions: make([]uint16, positions)},
		corrected:      make(positionSet, positions/64+1),
		words:          make([]Word, words),
		changes:        make([]uint64, words*positions/64),
		parts:          make([]setPart, words*positions/64),
	}
}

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

// RewriteUnreliable writes anew the distinct words of some corrections. A bit whose reliability is below the first
// limit gets the value that it would have after the correction. If that has failed, a bit below the second limit gets
// the opposite of the channel's decision. All other bits get the channel's decisions.
func (g RewritableGroup) RewriteUnreliable(corrections []Correction, limit, afterFailure float32) {
	store := &g.window.reliabilities
	limits := [2]float32{max(limit, 0), max(afterFailure, 0)}
	size := store.flipped.perWord
	sets, words := store.changes[:len(corrections)*size], store.words[:len(corrections)]
	for i := range corrections {
		c := &corrections[i]
		words[i] = c.Word
		simd.MagnitudesBelow(sets[i*size:], g.row(c.Word), limits[bit(c.Located.Count == bch.Failed)&1])
	}

	allFlipped, corrected := store.flipped.Of(g.Group), store.corrected
	for i := range corrections {
		c := &corrections[i]
		failed := -uint64(bit(c.Located.Count == bch.Failed))
		corrected.toggle(c.Guess.Positions())
		corrected.toggle(c.Located.At[:g.code.T]) // an unused place lies past the word, where no bit is unreliable
		set := sets[i*size:][:size]
		for j, flipped := range allFlipped[int(c.Word)*size:][:size] {
			set[j] = set[j]&(corrected[j]^flipped|failed) ^ flipped
			corrected[j] = 0
		}
	}
	g.flipSets(words, sets)
}
