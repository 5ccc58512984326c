package decoder

import "scc-sim/internal/bch"

// Ref names a word of any group. It serves decoders that keep state for each word, or
// that work a word at a time: unlike a Group's, its operations take effect at once.
type Ref struct {
	group *Group
	index int64
	word  Word
}

// Words is the number of words that the window holds.
func (w *Window) Words() int { return len(w.syndromes) }

// Ref returns the name of one of the group's words.
func (g *Group) Ref(r Word) Ref { return Ref{g, g.index, r} }

// Next returns the group through the columns of this group's newer block.
func (g *Group) Next() *Group { return g.newer }

// Revisit asks for the group's next pass, even if none of its words changes.
func (g *Group) Revisit() { g.awake = true }

// Held reports whether the window still holds the word. No other operation is valid if not.
func (r Ref) Held() bool { return r.group.index == r.index }

// ID numbers the word from 0 to Window.Words. A group's words are consecutive,
// and their numbers pass to a new group when the window drops them.
func (r Ref) ID() int { return r.group.firstWord + int(r.word) }

// Crossing returns the other word through one of this word's bits.
func (r Ref) Crossing(position uint16) Ref {
	group, word, _ := r.group.crossing(int(r.word), int(position))
	if group == r.group.older {
		return Ref{group, r.index - 1, Word(word)}
	}
	return Ref{group, r.index + 1, Word(word)}
}

// Decode runs BDD on the word as it is now. The result is valid until the word's next BDD.
func (r Ref) Decode() *bch.Pattern {
	g := r.group
	if g.states[r.word] != examined {
		g.bdd(g.First, g.syndromes, []Word{r.word})
	}
	if g.states[r.word] == changed {
		g.states[r.word] = examined
	}
	return &g.First[r.word]
}

// Flip flips one of the word's bits, whose crossing word must be held.
func (r Ref) Flip(position uint16) {
	g, s := r.group, &r.group.window.scratch
	g.syndromes[r.word] = g.syndromes[r.word].Xor(g.code.Columns()[position])
	g.states[r.word], g.awake = stateAfterFlip(g.syndromes[r.word]), true
	s.flips[s.queued] = flip{r.word, position}
	s.queued++
	g.commit()
}
