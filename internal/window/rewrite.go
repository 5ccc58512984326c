package window

import (
	"math"
	"math/bits"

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
	limits  []float32
	changes []uint64
	parts   []setPart
}

func newRewriting(words, positions int) rewriting {
	return rewriting{
		positionLister: positionLister{positions: make([]uint16, positions)},
		corrected:      make(positionSet, positions/64+1),
		words:          make([]Word, words),
		limits:         make([]float32, words),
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

// RewriteUnreliable writes anew the words of some corrections. A bit whose reliability is below the first limit gets the
// value that it would have after the correction. If that has failed, a bit below the second limit gets the opposite of
// the channel's decision. All other bits get the channel's decisions.
func (g RewritableGroup) RewriteUnreliable(corrections []Correction, limit, afterFailure float32) {
	store := &g.window.reliabilities
	limits := [2]float32{max(limit, 0), max(afterFailure, 0)}
	size := store.flipped.perWord
	sets, words := store.changes[:len(corrections)*size], store.words[:len(corrections)]
	for i := range corrections {
		c := &corrections[i]
		words[i] = c.Word
		store.limits[i] = limits[bit(c.Located.Count == bch.Failed)&1]
	}
	simd.RowsBelow(sets, store.of(g.Group), store.stride, words, store.limits)

	allFlipped, corrected := store.flipped.Of(g.Group), store.corrected
	for i := range corrections {
		c := &corrections[i]
		failed := -uint64(bit(c.Located.Count == bch.Failed))
		corrected.toggle(c.Guess.Positions())
		corrected.toggle(c.Located.At[:g.code.T]) // a place that is not used lies past the word, where no bit is unreliable
		set := sets[i*size:][:size]
		for j, flipped := range allFlipped[int(c.Word)*size:][:size] {
			set[j] = set[j]&(corrected[j]^flipped|failed) ^ flipped
			corrected[j] = 0
		}
	}
	g.flipSets(words, sets)
}

// setPart is 64 positions of a word, from a first one on.
type setPart struct {
	members uint64
	first   flip
}

// flipSets flips, in each of some distinct words, the positions in its set. The sets lie side by side.
func (g *Group) flipSets(words []Word, sets []uint64) {
	s, store := &g.window.scratch, &g.window.reliabilities
	parts, count, size := store.parts, 0, store.flipped.perWord
	for i, r := range words {
		for j, members := range sets[i*size:][:size] {
			parts[count] = setPart{members, flip{Word: r, Position: uint16(64 * j)}}
			count += int(bit(members != 0))
		}
	}
	before := s.queued
	for _, part := range parts[:count] {
		s.reserve(64 + 2)
		// Two at a time, used or not: a loop on each would mispredict its end.
		for members := part.members; members != 0; {
			two, rest := (*[2]flip)(s.flips[s.queued:]), members&(members-1)
			two[0] = flip{Word: part.first.Word, Position: part.first.Position + uint16(bits.TrailingZeros64(members))}
			two[1] = flip{Word: part.first.Word, Position: part.first.Position + uint16(bits.TrailingZeros64(rest))}
			s.queued += 1 + int(bit(rest != 0))
			members = rest & (rest - 1)
		}
	}
	g.addToSyndromes(s.flips[before:s.queued])
}

// addToSyndromes brings the group's own words up to date with some flips.
func (g *Group) addToSyndromes(flips []flip) {
	syndromes, states, single := g.syndromes, g.states[:len(g.syndromes)], g.code.Columns()
	unsolved := g.unsolved
	for _, f := range flips {
		syndrome := syndromes[f.Word].Xor(single[f.Position])
		unsolved += int(bit(states[f.Word] == solved)) - int(bit(syndrome.IsZero()))
		syndromes[f.Word], states[f.Word] = syndrome, stateAfterFlip(syndrome)
	}
	g.unsolved = unsolved
	if unsolved > 0 {
		g.Revisit()
	}
}
