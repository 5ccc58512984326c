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

// Letter is a value for one position of a word.
type Letter struct {
	Address uint32 // the word, above the position
	Value   float32
}

// NewLetter addresses a value.
func NewLetter(word, position uint16, value float32) Letter {
	return Letter{uint32(word)<<positionBits | uint32(position), value}
}

// Word returns the word within its group.
func (l Letter) Word() uint32 { return l.Address >> positionBits }

// Position returns the position in the word.
func (l Letter) Position() uint32 { return l.Address & positionMask }

// Forward addresses letters for the group's words to their crossing words, and gives the slot of each.
// The caller must take that modulo the number of slots.
func (g *Group) Forward(letters []Letter, slots []uint32) {
	byPosition, byWord, stride, older, base := g.ByPosition, g.ByWord, g.Stride, g.Older, g.Base
	slotShift := (positionBits + g.Ring.WordShift) % 64
	inSlot, slots := uint32(1)<<slotShift-1, slots[:len(letters)]
	for i, l := range letters {
		word, position := int(l.Word()), int(l.Position())
		link := base + byPosition[word*stride+position] + byWord[word][uint64(position-older)>>63]
		letters[i].Address, slots[i] = uint32(link)&inSlot, uint32(link>>slotShift)
	}
}
