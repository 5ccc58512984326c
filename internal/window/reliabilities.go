package window

import (
	"cmp"
	"slices"

	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
)

// reliabilityStore holds a word's reliabilities side by side, and so each bit's twice.
type reliabilityStore struct {
	// values is indexed by word*stride + position. One is infinite for a known zero and past the word.
	values   []float32
	stride   int
	wordMask int // fewer words are held if only the newest span reads them
	search   leastSearch
	// places has that of each of a block's bits in its group's rows. It is nil if the bits are sent row by row.
	places []uint32

	// With Setup.FlipMemory, each word has a positionSet of its flipped bits, and one of its values that are negative.
	// Only the search with weights reads the signs, and it first makes them those of the flips.
	flipped, negative *State[uint64]
	rewriting
}

// stagger lengthens rows of floats, to keep a column from sharing a few cache sets.
const stagger = 16

// reliabilityRows returns how many words have reliabilities, and the room for each.
func reliabilityRows(shape staircase.Shape, setup Setup) (words, stride int) {
	d := newDimensions(shape, setup)
	if setup.NewHalfOnly {
		d.slots = min(d.slots, powerOfTwo(shape.Span))
	}
	return d.slots * d.wordStride, simd.Padded(shape.Old+simd.Padded(shape.Columns)) + stagger
}

func (s *reliabilityStore) allocate(w *Window) {
	if w.setup.Detail < quant.Reliabilities {
		return
	}
	words, stride := reliabilityRows(w.Code.Shape, w.setup)
	s.values = make([]float32, words*stride)
	s.stride = stride
	s.wordMask = words - 1
	for first := 0; first < words; first += w.wordStride {
		fill(s.values[first*stride:][:w.Code.Words*stride], infinity)
	}
	if code := w.Code; code.Layout.SentAt != nil {
		for bit := range uint32(code.BlockBits()) {
			row, column := code.Cell(bit)
			s.places = append(s.places, uint32(row*stride+code.Old+column))
		}
	}
	s.search.allocate(w, stride)
	w.stores = append(w.stores, s)
	if w.setup.FlipMemory {
		n := simd.Padded(w.Code.Component.N)
		s.flipped = NewState[uint64](w, n/64)
		s.negative = NewState[uint64](w, n/64)
		s.rewriting = newRewriting(w.Code.Words, n)
	}
}

// noteFlips keeps the sets of flipped bits up to date.
func (s *reliabilityStore) noteFlips(g *Group, flips []flip) {
	g.inner.FlipInSets(flips, s.flipped.values, s.flipped.perWord)
}

// updateSigns makes some words' values negative where their bits are flipped.
func (s *reliabilityStore) updateSigns(g *Group, words []Word) {
	rows, size := s.of(g), s.flipped.perWord
	allFlipped, allNegative := s.flipped.Of(g), s.negative.Of(g)
	for _, r := range words {
		flipped := allFlipped[int(r)*size:][:size]
		negative := positionSet(allNegative[int(r)*size:][:size])
		var stale uint64
		for i, word := range flipped {
			stale |= word ^ negative[i]
		}
		if stale == 0 {
			continue
		}
		row := rows[int(r)*s.stride:]
		for _, position := range s.differences(negative, flipped) {
			row[position] = -row[position]
		}
		copy(negative, flipped)
	}
}

// of returns the rows of a group's words.
func (s *reliabilityStore) of(g *Group) []float32 {
	return s.values[(g.firstWord&s.wordMask)*s.stride:][:g.Size()*s.stride]
}

func (s *reliabilityStore) open(g *Group) {
	w := g.window
	isEarly := g.index >= 1 && g.index <= int64(w.Code.EarlyGroups())
	if isEarly && !w.setup.NewHalfOnly {
		fill(s.of(g), infinity)
	}
}

func (s *reliabilityStore) copyFrom(other wordStore, g *Group) {
	w := g.window
	inNewestSpan := g.index <= w.newest && g.index > w.newest-int64(w.Code.Span)
	if inNewestSpan || !w.setup.NewHalfOnly {
		copy(s.of(g), other.(*reliabilityStore).of(g))
	}
}

// store files the reliabilities of the group's block.
func (s *reliabilityStore) store(g *Group, block []float32) {
	w := g.window
	code, rows := w.Code, s.of(g)
	if s.places == nil {
		for row := range code.Words {
			copy(rows[row*s.stride+code.Old:], block[row*code.Columns:][:code.Columns])
		}
	} else {
		for bit, place := range s.places {
			rows[place] = block[bit]
		}
	}
	switch {
	case w.setup.NewHalfOnly:
	case code.Square:
		simd.TransposeFloats(s.of(w.group(g.index+1)), s.stride, block, code.Words)
	default:
		first, values := g.firstWord*s.stride, s.values
		for _, c := range s.crossingsOf(g) {
			place := first + int(c.place)
			if place >= len(values) {
				place -= len(values)
			}
			values[place] = block[c.bit]
		}
	}
}

// crossingPlace says where the crossing word holds the reliability of a block's bit,
// counted from the group's first word.
type crossingPlace struct{ bit, place uint32 }

// crossingsOf lists those of a group's block, in the order of their places.
// That keeps the writes within few cache lines.
func (s *reliabilityStore) crossingsOf(g *Group) []crossingPlace {
	code, t := g.window.Code, g.wiring
	if t.crossingPlaces != nil {
		return t.crossingPlaces
	}
	for bit := range uint32(code.BlockBits()) {
		row, column := code.Cell(bit)
		a, b := t.at(row, code.Old+column)
		if position := int(a.position + b.position); position < g.code.N {
			place := uint32(int(a.word+b.word)*s.stride + position)
			t.crossingPlaces = append(t.crossingPlaces, crossingPlace{bit, place})
		}
	}
	slices.SortFunc(t.crossingPlaces, func(a, b crossingPlace) int { return cmp.Compare(a.place, b.place) })
	return t.crossingPlaces
}
