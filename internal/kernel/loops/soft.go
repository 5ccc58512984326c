package loops

// FlipInSets flips each bit in the sets of both its words.
// Each of the ring's words has a set of so many uint64s, with a bit for each position.
func (g *Group) FlipInSets(flips []Flip, sets []uint64, perWord int) {
	if useAssembly && len(flips) > 0 {
		flipInSetsAsm(g, flips, sets[:len(g.Ring.States)*perWord], perWord)
		return
	}
	for _, f := range flips {
		sets[(g.FirstWord+int(f.Word))*perWord+int(f.Position/64)] ^= 1 << (f.Position % 64)
		if crossing, position, _ := g.follow(int(f.Word), int(f.Position)); position < g.Ring.N {
			sets[crossing*perWord+position>>6] ^= 1 << (position & 63)
		}
	}
}

// Message is a value for one position of a word.
type Message struct {
	Position uint16
	Value    float32
}

// Deliver writes a word's messages into the rows of its crossing words, at their positions. Each of the ring's words
// has a row of so many values, more than N: that of Nowhere gets the message of a bit with no crossing word.
func (g *Group) Deliver(word uint16, messages []Message, rows []float32, perWord int) {
	if useAssembly && len(messages) > 0 {
		deliverAsm(g, word, messages, rows[:len(g.Ring.States)*perWord], perWord)
		return
	}
	for _, message := range messages {
		crossing, position, _ := g.follow(int(word), int(message.Position))
		rows[crossing*perWord+position] = message.Value
	}
}
