package window

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/loops"
)

// Correction is a way to make a word a codeword: bits flipped as a guess, and those that BDD then located.
type Correction struct {
	Word           Word
	Guess, Located bch.Pattern
}

// flip is a bit that a word of the present group wants flipped.
type flip = loops.Flip

// DecodePlainly is a whole pass: it applies every BDD result.
func (g *Group) DecodePlainly() {
	words := g.changed
	if g.withheld {
		words = g.listUnsolved()
		g.withheld = false
	}
	g.changed = nil
	switch {
	case len(words) == 0:
	case g.window.inner.Pairs != nil && g.wiring.hasZeros == nil:
		g.queue(g.inner.CorrectPairs(g.roomFor(words), words))
	default:
		g.bdd(words)
		g.correct(words)
	}
}

// Apply makes corrections, at most one for each word.
func (g *Group) Apply(corrections []Correction) {
	s := &g.window.scratch
	for i := range corrections {
		c := &corrections[i]
		if g.states[c.Word] == solved {
			panic(Misuse("Apply got a correction for a word that is solved; give it at most one for each word"))
		}
		guess, located := c.Guess.Positions(), c.Located.Positions()
		s.reserve(len(guess) + len(located))
		for _, position := range guess {
			if slices.Contains(located, position) {
				g.touch(c.Word, position)
			} else {
				s.flips[s.queued] = flip{Word: c.Word, Position: position}
				s.queued++
			}
		}
		for _, position := range located {
			s.flips[s.queued] = flip{Word: c.Word, Position: position}
			s.queued += int(bit(!slices.Contains(guess, position)))
		}
		g.syndromes[c.Word] = bch.Syndrome{}
		g.states[c.Word] = solved
	}
	g.unsolved -= len(corrections)
}

// touch stands for flipping a bit and flipping it back: its crossing word counts as changed.
func (g *Group) touch(r Word, position uint16) {
	w := g.window
	crossing, _, _ := g.follow(int(r), int(position))
	w.states[crossing] = stateAfterFlip(w.syndromes[crossing])
	w.awake[crossing>>w.wordShift] = true
}

// Flip flips any distinct bits of a word, whether or not that makes it a codeword.
func (g *Group) Flip(r Word, positions ...uint16) {
	if len(positions) == 0 {
		return
	}
	s := &g.window.scratch
	single := g.code.Columns()
	syndrome := g.syndromes[r]
	s.reserve(len(positions))
	for i, position := range positions {
		if int(position) >= g.code.N || g.wiring.hasZeros != nil && !g.IsSent(r, position) {
			panic(Misuse("Flip got a position that is past the word's end, or is a known zero"))
		}
		s.flips[s.queued+i] = flip{Word: r, Position: position}
		syndrome = syndrome.Xor(single[position])
	}
	s.queued += len(positions)
	g.unsolved += int(bit(g.states[r] == solved)) - int(bit(syndrome.IsZero()))
	g.syndromes[r] = syndrome
	g.states[r] = stateAfterFlip(syndrome)
	if !syndrome.IsZero() {
		g.Revisit()
	}
}

// reserve makes room for more flips.
func (s *scratch) reserve(more int) {
	if s.queued+more > len(s.flips) {
		s.flips = append(s.flips, make([]flip, len(s.flips)+more)...)
	}
}

// correct applies the words' BDD results. A word whose BDD failed stays as it is.
func (g *Group) correct(words []Word) { g.queue(g.inner.Correct(g.roomFor(words), words)) }

// roomFor returns the place for some words' flips. Say how many there were to queue.
func (g *Group) roomFor(words []Word) []flip {
	s := &g.window.scratch
	s.reserve(loops.FlipsPerWord * len(words))
	return s.flips[s.queued:]
}

func (g *Group) queue(flips, correctedWords int) {
	g.window.scratch.queued += flips
	g.unsolved -= correctedWords
}
