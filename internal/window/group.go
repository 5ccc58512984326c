package window

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/loops"
	"scc-sim/internal/kernel/simd"
)

// Word numbers a word within its group.
type Word = uint16

// Group is the words that one block completes, during a pass over them.
//
// They share no bit, and their corrections reach the crossing words when the pass ends. So they do not
// depend on each other, and most operations take a list of them. Returned lists last until the pass ends.
type Group struct {
	// Rank is 0 for the newest group, and Age is the rank in spans. On a product code, both are the Iteration.
	Rank, Age int
	// Iteration counts from 0.
	Iteration int

	progress
	window              *Window
	code                *bch.Code
	wiring              *wiring
	turn                int // the pass's place in its iteration
	slot                int
	firstWord, firstBit int
	changed             []Word // those that BDD has yet to see in this pass

	// The group's parts of the ring's arrays.
	syndromes []bch.Syndrome
	states    []wordState
	results   []bch.Pattern
	block     bitvec.Vector

	inner loops.Group
}

// progress is what a group remembers from pass to pass.
type progress struct {
	index    int64 // in the chain
	complete bool  // all its bits have arrived
	// withheld says that words may be unsolved although BDD found a codeword.
	withheld bool
	unsolved int // words whose syndrome is not zero, unless the group is awake
	// lastLimit is that of the last CorrectWithin.
	lastLimit float32
}

// wordState says what is known of a word. It is part of the Class of the word's bits, as their other words see them.
type wordState = uint8

const (
	changed  = loops.Changed  // its syndrome is not zero, and BDD has not seen it
	examined = loops.Examined // its syndrome is not zero, and results holds its BDD result
	solved   = loops.Solved   // its syndrome is zero
)

func stateAfterFlip(s bch.Syndrome) wordState { return solved * bit(s.IsZero()) }

// bit compiles to a comparison, with no branch.
func bit(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

// begin readies the group for a pass.
func (g *Group) begin() {
	w := g.window
	count, unsolved := simd.IndicesBelow(w.scratch.changed, g.states, examined)
	g.changed = w.scratch.changed[:count]
	g.unsolved = unsolved
	w.scratch.words.used = 0
	w.scratch.corrections.used = 0
	w.scratch.crossing.known = false
}

// Revisit asks for the group's next pass, even if none of its words changes.
func (g *Group) Revisit() { g.window.awake[g.slot] = true }

// Size is the number of words in the group.
func (g *Group) Size() int { return len(g.syndromes) }

// SolvedShare is the share of the group's words whose syndrome is zero.
func (g *Group) SolvedShare() float64 { return 1 - float64(g.unsolved)/float64(g.Size()) }

// Syndrome returns a word's syndrome, with the word's own corrections of this pass.
func (g *Group) Syndrome(r Word) bch.Syndrome { return g.syndromes[r] }

// Unsolved lists the words whose syndrome is not zero. While there are any, the group gets every pass.
func (g *Group) Unsolved() []Word {
	if g.unsolved == 0 {
		return nil
	}
	g.Revisit()
	return g.listUnsolved()
}

// Changed lists the unsolved words that BDD has not seen as they are now.
// It suits a decoder that would do the same to the same word again.
func (g *Group) Changed() []Word {
	words := &g.window.scratch.words
	return words.keep(append(words.room(len(g.changed))[:0], g.examine()...))
}

// Decode returns the result of BDD on a word as it is now. It changes no bit.
func (g *Group) Decode(r Word) bch.Pattern { return *g.decode(r) }

// decode stands apart so that Decode is inlined: returning a Pattern from a call copies it in pieces, which is slow.
func (g *Group) decode(r Word) *bch.Pattern {
	switch g.states[r] {
	case solved:
		return &g.window.noErrors
	case changed:
		g.bdd([]Word{r})
		g.states[r] = examined
		g.withheld = true
	}
	return &g.results[r]
}

// DecodeAll is Decode for unsolved words. Its corrections have no guess, and some may have failed.
func (g *Group) DecodeAll(words []Word) []Correction {
	g.examine()
	arena := &g.window.scratch.corrections
	found := arena.room(len(words))
	for i, r := range words {
		c := &found[i]
		c.Word = r
		c.Guess.Count = 0
		c.Located = g.results[r]
	}
	return arena.keep(found)
}

// examine runs BDD on the changed words, and returns them.
func (g *Group) examine() []Word {
	words := g.changed
	if len(words) == 0 {
		return nil
	}
	g.bdd(words)
	for _, r := range words {
		g.states[r] = max(g.states[r], examined)
	}
	g.changed = nil
	g.withheld = true
	return words
}

func (g *Group) listUnsolved() []Word {
	words := &g.window.scratch.words
	list := words.room(len(g.states))
	count, _ := simd.IndicesBelow(list, g.states, solved)
	return words.keep(list[:count])
}

func (g *Group) countUnsolved() int {
	_, unsolved := simd.IndicesBelow(g.window.scratch.changed, g.states, examined)
	return unsolved
}

// bdd puts the words' BDD results in g.results.
func (g *Group) bdd(words []Word) {
	if memo := g.window.Memo; memo != nil {
		memo.DecodeAll(g.results, g.syndromes, words)
	} else {
		g.code.DecodeAll(g.results, g.syndromes, words)
	}
	if g.wiring.hasZeros == nil {
		return
	}
	for _, r := range words {
		if g.locatesKnownZero(r, &g.results[r]) {
			g.results[r] = g.code.Failure()
		}
	}
}

// locatesKnownZero reports whether a result wants to flip a bit that was never sent. That makes it a failure.
func (g *Group) locatesKnownZero(r Word, result *bch.Pattern) bool {
	if g.wiring.hasZeros == nil || !g.wiring.hasZeros[r] {
		return false
	}
	return slices.ContainsFunc(result.Positions(), func(position uint16) bool { return !g.IsSent(r, position) })
}
