package window

import "math/bits"

// positionSet has a bit for each position of a word.
type positionSet []uint64

// has returns 1 or 0.
func (s positionSet) has(position uint16) uint64 { return s[position/64] >> (position % 64) & 1 }

func (s positionSet) remove(position uint16) { s[position/64] &^= 1 << (position % 64) }

func (s positionSet) toggle(positions []uint16) {
	for _, position := range positions {
		s[position/64] ^= 1 << (position % 64)
	}
}

// positionLister lists the members of sets.
type positionLister struct {
	left      [32]uint64 // what it has yet to list; a word has at most 2048 positions
	positions []uint16
}

var noPositions = make(positionSet, len(positionLister{}.left))

// differences lists, rising and until the next call, the positions that are in only one of two sets.
func (l *positionLister) differences(a, b positionSet) []uint16 {
	var unlisted uint32 // the words of left that are not zero
	for i, word := range b[:len(a)] {
		word ^= a[i]
		l.left[i&31] = word
		unlisted |= uint32(bit(word != 0)) << (i & 31)
	}
	// One loop for all the words mispredicts only its end.
	room, count := l.positions, 0
	for ; unlisted != 0; count++ {
		i := bits.TrailingZeros32(unlisted) & 31
		word := l.left[i]
		room[count] = uint16(64*i + bits.TrailingZeros64(word))
		l.left[i] = word & (word - 1)
		unlisted &= unlisted - uint32(bit(word&(word-1) == 0))
	}
	return room[:count]
}
