package window

// Errors returns how many of a word's bits were wrong when the pass began.
func (g *Group) Errors(r Word) int {
	if g.window.errors == nil {
		panic(Misuse("Errors needs the sent bits; set KnowsErrors in the decoder's Kind"))
	}
	return int(g.window.errors.values[g.firstWord+int(r)])
}

// countErrors adds the errors of the block that has just arrived to the counts of their words.
func (g *Group) countErrors(errors []uint32) {
	for _, i := range errors {
		row, column := g.window.Code.Cell(i)
		g.countError(row, g.window.Code.Old+column, 1)
	}
}

// recountErrors follows flips that have been made.
func (g *Group) recountErrors(flips []flip) {
	for _, f := range flips {
		_, bit, _ := g.follow(int(f.Word), int(f.Position))
		g.countError(int(f.Word), int(f.Position), 2*int16(g.window.bits.Bit(bit))-1)
	}
}

func (g *Group) countError(r, position int, change int16) {
	counts, word := g.window.errors.values, g.firstWord+r
	counts[word] += change
	if crossing, _, _ := g.follow(r, position); crossing != word {
		counts[crossing] += change
	}
}
