package window

// Ref names a word of any group, for a decoder that looks beyond the group of its pass.
type Ref int64

// Ref returns the name of one of the group's words.
func (g *Group) Ref(r Word) Ref { return Ref(g.index<<(g.window.wordShift%64)) + Ref(r) }

func (w *Window) find(word Ref) (*Group, Word) {
	return w.group(int64(word) >> (w.wordShift % 64)), Word(int(word) & (w.wordStride - 1))
}

// Held reports whether the window still holds a word. No other operation is valid if not.
func (w *Window) Held(word Ref) bool { return int64(word)>>(w.wordShift%64) >= w.oldestHeld() }

// Crossing returns the other word through one of a word's bits.
// A few bits at the start of an oFEC chain have none, and give the word itself.
func (w *Window) Crossing(word Ref, position uint16) Ref {
	g, r := w.find(word)
	return word - Ref(r) + Ref(g.wiring.crossings[int(r)*g.wiring.crossingStride+int(position)])
}

// FlipNow flips distinct bits of any word, and updates their crossing words at once. Those must be held.
// A decoder that uses it works a word at a time, and makes no other corrections.
func (w *Window) FlipNow(word Ref, positions ...uint16) {
	g, r := w.find(word)
	g.Flip(r, positions...)
	g.commit()
}
