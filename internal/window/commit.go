package window

// commit flips the queued bits, and updates their crossing words.
func (g *Group) commit() {
	w := g.window
	flips := w.scratch.flips[:w.scratch.queued]
	w.Miscorrections += uint64(g.inner.Commit(flips, Flipped*bit(w.setup.FlipMemory)))
	if w.reliabilities.flipped != nil {
		w.reliabilities.noteFlips(g, flips)
	}
	if w.errors != nil {
		g.recountErrors(flips)
	}
	if w.OnFlip != nil {
		g.reportFlips(flips)
	}
	w.scratch.queued = 0
}

// follow returns the ring's indices of the crossing word and of the bit at a position,
// and the position in the crossing word.
func (g *Group) follow(r, position int) (crossing, bit, crossingPosition int) {
	a, b := g.wiring.at(r, position)
	return (g.firstWord + int(a.word+b.word)) & g.window.wordMask,
		(g.firstBit + int(a.bit+b.bit)) & g.window.bitMask,
		int(a.position + b.position)
}

func (g *Group) reportFlips(flips []flip) {
	w := g.window
	perBlock := int64(w.Code.GroupsPerBlock())
	for _, f := range flips {
		_, bit, _ := g.follow(int(f.Word), int(f.Position))
		w.OnFlip((w.groups[bit/w.bitStride].index+perBlock-1)/perBlock, bit%w.bitStride)
	}
}
