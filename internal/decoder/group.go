package decoder

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/bitvec"
	"scc-sim/internal/simd"
)

// Word numbers a word within its group.
type Word = uint16

// Group is the w words through two neighbouring blocks.
//
// Its operations take lists of words, because the words of a pass do not depend on each other:
// corrections reach the crossing words when the pass ends. A returned list is valid until the
// same operation is called again.
type Group struct {
	// Age is 0 for the newest group. Iteration counts from 0.
	Age, Iteration int
	// First holds, by word, the BDD results for the words from Changed or Unsolved.
	First []bch.Pattern
	// Guess holds the bits to flip before another BDD, and Second that BDD's results. Only Guess outlasts a pass.
	Guess, Second []bch.Pattern

	window       *Window
	code         *bch.Code
	older, newer *Group
	slot         int
	index        int64 // of the group and its newer block in the chain
	complete     bool  // the newer block has arrived
	awake        bool  // the next pass may do something
	revisit      bool  // the last pass may have left words that BDD can correct
	unsolved     int   // words whose syndrome is not zero
	changed      []Word

	syndromes           []bch.Syndrome
	states              []wordState
	block               bitvec.Vector // the newer one
	firstWord, firstBit int           // in the window's arrays
	sides               [2]side
	softGroup
}

// wordState says what is known of a word.
type wordState = uint8

const (
	changed  wordState = iota // its syndrome is not zero, and BDD has not seen it
	examined                  // its syndrome is not zero, and First holds its BDD result
	solved                    // its syndrome is zero
)

func stateAfterFlip(s bch.Syndrome) wordState { return solved * bit(s.IsZero()) }

// bit compiles to a comparison, with no branch.
func bit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

// open makes the slot that of a new group, of which nothing has arrived.
func (g *Group) open(index int64) {
	g.index, g.complete, g.revisit, g.unsolved = index, false, false, 0
	clear(g.syndromes)
	if index <= 0 {
		for r := range g.states {
			g.states[r] = solved
		}
	}
}

func (g *Group) runPass() {
	w := g.window
	count, unsolved := simd.IndicesBelow(w.scratch.changed, g.states, examined)
	g.changed, g.unsolved, g.awake = w.scratch.changed[:count], unsolved, false
	w.Work.Estimations += uint64(unsolved)
	w.soft.crossingKnown = false
	w.decoder.Pass(g)
	if w.scratch.queued > 0 {
		g.commit()
	}
}

// bdd decodes some words. Block 0 is known, so a result that locates a bit there is a failure.
func (g *Group) bdd(results []bch.Pattern, syndromes []bch.Syndrome, words []Word) {
	g.code.DecodeAll(results, syndromes, words)
	if g.index != 1 {
		return
	}
	for _, r := range words {
		if at := results[r].Positions(); len(at) > 0 && int(slices.Min(at)) < len(g.syndromes) {
			results[r] = g.code.Failure()
		}
	}
}

// Changed runs BDD on the unsolved words that have changed since the last pass, and lists them.
// It suits a decoder that would do the same to the same word again. A second call in a pass lists none.
func (g *Group) Changed() []Word {
	words := g.changed
	if len(words) == 0 {
		return nil
	}
	g.bdd(g.First, g.syndromes, words)
	for _, r := range words {
		g.states[r] = examined
	}
	g.changed = nil
	return words
}

// Unsolved lists the words whose syndrome is not zero, with their BDD results in First.
// While there are any, the group gets every pass.
func (g *Group) Unsolved() []Word {
	if g.unsolved == 0 {
		return nil
	}
	g.Changed()
	g.awake, g.revisit = true, true
	return g.listUnsolved()
}

func (g *Group) listUnsolved() []Word {
	list := g.window.scratch.unsolved
	count, _ := simd.IndicesBelow(list, g.states, solved)
	return list[:count]
}

// DecodePlainly is a whole pass: it applies every BDD result.
func (g *Group) DecodePlainly() {
	words := g.changed
	if g.revisit {
		words, g.revisit = g.listUnsolved(), false
	}
	if len(words) == 0 {
		return
	}
	g.bdd(g.First, g.syndromes, words)
	g.Apply(words)
}
