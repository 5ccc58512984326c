package decoder

import (
	"scc-sim/internal/bch"
)

// flip is a bit that a word of the present group wants flipped.
type flip struct{ word, position uint16 }

// side says where the bits of one half of a group's words lie.
type side struct {
	// Position p of word r is position r+position of the window's word p+word,
	// and the window's bit bit + p*positionStep + r*wordStep.
	word, position              int
	bit, positionStep, wordStep int
}

func (g *Group) setSides() {
	width := len(g.syndromes)
	g.sides[0] = side{word: g.older.firstWord, position: width, bit: g.older.firstBit, positionStep: width, wordStep: 1}
	g.sides[1] = side{word: g.newer.firstWord - width, bit: g.firstBit - width, positionStep: 1, wordStep: width}
}

// Apply corrects each word by its result in First. A word whose BDD failed stays as it is.
func (g *Group) Apply(words []Word) {
	if len(words) > 0 {
		g.queue(words, g.First, true)
	}
}

// ApplyGuesses corrects each word by its Guess and by its result in Second, which is no failure.
func (g *Group) ApplyGuesses(words []Word) {
	if len(words) > 0 {
		g.queue(words, g.Guess, false)
		g.queue(words, g.Second, true)
	}
}

// queue notes the patterns' flips for commit. If they complete a codeword, it marks the word solved.
// It writes flips whether they count or not, since a branch on the count could not be predicted.
func (g *Group) queue(words []Word, patterns []bch.Pattern, complete bool) {
	s := &g.window.scratch
	flips, queued, long := s.flips, s.queued, g.code.T > 2
	syndromes, states, corrected := g.syndromes[:len(patterns)], g.states[:len(patterns)], 0
	for _, r := range words {
		p, next := &patterns[r], (*[len(bch.Pattern{}.At)]flip)(flips[queued:])
		next[0], next[1] = flip{r, p.At[0]}, flip{r, p.At[1]}
		if long || p.Count > 2 {
			next[2], next[3], next[4] = flip{r, p.At[2]}, flip{r, p.At[3]}, flip{r, p.At[4]}
			next[5], next[6] = flip{r, p.At[5]}, flip{r, p.At[6]}
		}
		failed := int(p.Count) >> 15 // all ones or zero
		queued += int(p.Count) - failed
		if complete {
			syndromes[r].Low &= uint64(failed)
			syndromes[r].High &= uint64(failed)
			states[r] = solved + wordState(failed)
			corrected += 1 + failed
		}
	}
	s.queued = queued
	g.unsolved -= corrected
}

// commit flips the queued bits, and updates their crossing words.
func (g *Group) commit() {
	w := g.window
	flips, width := w.scratch.flips[:w.scratch.queued], len(g.syndromes)
	syndromes, states, bits, single := w.syndromes, w.states[:len(w.syndromes)], w.bits, g.code.Columns()
	for _, f := range flips {
		r, p := int(f.word), int(f.position)
		s := &g.sides[bit(p >= width)&1]
		crossing := s.word + p
		syndrome := syndromes[crossing].Xor(single[s.position+r])
		syndromes[crossing], states[crossing] = syndrome, stateAfterFlip(syndrome)
		bits.Flip(s.bit + p*s.positionStep + r*s.wordStep)
	}
	if w.needs.FlipMemory {
		for _, f := range flips {
			g.rememberFlip(int(f.word), int(f.position))
		}
	}
	w.scratch.queued = 0
	g.older.awake, g.newer.awake = true, true
}

// crossing returns the group, word and position at which the other word through a bit meets it.
func (g *Group) crossing(r, position int) (*Group, int, int) {
	width := len(g.syndromes)
	if position < width {
		return g.older, position, width + r
	}
	return g.newer, position - width, r
}
