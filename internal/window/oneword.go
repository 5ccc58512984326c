package window

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
)

// The operations in this file serve decoders that look at one word and one bit at a time.

// IsSent is false for a position that is a known zero, as those before a chain's first block are.
func (g *Group) IsSent(r Word, position uint16) bool {
	byPosition, byWord := g.wiring.at(int(r), int(position))
	return (byPosition.class|byWord.class)&knownZero == 0
}

// IsSettled reports whether a position's crossing word is complete, and was solved when the pass began.
func (g *Group) IsSettled(r Word, position uint16) bool {
	crossing, _, _ := g.follow(int(r), int(position))
	return g.IsSent(r, position) && g.window.states[crossing] == solved
}

// DecodeAgain runs BDD on a syndrome that a word would have with some bits flipped, and counts it as extra work.
func (g *Group) DecodeAgain(syndrome bch.Syndrome) bch.Pattern {
	w, batch := g.window, &g.window.scratch.trials
	w.Work.ExtraBDD++
	w.Work.Estimations += uint64(bit(!syndrome.IsZero()))
	batch.syndromes[0] = syndrome
	g.code.DecodeAll(batch.located[:], batch.syndromes[:], []uint16{0})
	return batch.located[0]
}

// RandomKey seeds a word's random choices in this pass.
func (g *Group) RandomKey(r Word) rng.Key {
	return TrialKey(g.window.draws, g.Iteration, g.turn, 0).Derive(uint64(r))
}

// Reliability returns what the channel says of a bit. It is infinite for a known zero.
func (g SoftGroup) Reliability(r Word, position uint16) float32 { return magnitude(g.row(r)[position]) }

// Flipped lists, rising and until the next call, where a word differed from the channel when the pass began.
func (g RewritableGroup) Flipped(r Word) []uint16 {
	return g.window.reliabilities.differences(g.flipped(r), noPositions)
}

// AppendLeastReliable appends so many of a word's positions, from the least ScaledReliability up. Ties go to the left.
// It leaves out known zeros, and so may append fewer.
func (g RewritableGroup) AppendLeastReliable(positions []int, r Word, count int, weight float32) []int {
	search := &g.window.reliabilities.search
	values := append(search.oneRow[:0], g.row(r)...)
	search.oneRow = values
	if weight != 0 {
		simd.Magnitudes(values, values, 1)
		for _, position := range g.Flipped(r) {
			values[position] = -values[position]
		}
	}
	g.weigh(r, Weights{Older: weight, Newer: weight})

	positions = slices.Grow(positions, count)
	for range count {
		least := simd.Weakest(values, search.bias)
		if magnitude(values[least]) == infinity {
			break
		}
		positions = append(positions, least)
		values[least] = infinity
	}
	return positions
}
