package window

import (
	"slices"

	"scc-sim/internal/kernel/loops"
	"scc-sim/internal/staircase"
)

// link leads from a position of a word to its bit and to the crossing word, relative to
// the group's own place in the ring.
type link struct {
	word, bit int32
	position  uint16 // in the crossing word
	class     Class  // Older, absent or knownZero
}

func (l link) plus(other link) link {
	return link{l.word + other.word, l.bit + other.bit, l.position + other.position, l.class | other.class}
}

// wiring is a layout's geometry as tables. The link of position p of word r is
//
//	byPosition[r*stride + p] plus byWord[r][0 for a newer position, 1 for an older].
//
// Most layouts are that regular with a stride of 0, and so their tables stay in the first-level cache.
type wiring struct {
	byPosition []link
	byWord     [][2]link
	stride     int
	// older is the number of positions whose crossing word takes its turn after this one.
	older int
	// hasZeros tells, by word, whether a position is a known zero. It is nil if none is.
	hasZeros []bool
	// runs gives the crossing words if there are more than two words, and all have the same ones.
	// Otherwise it is nil.
	runs []run
	// crossings has the word parts of the links, n for each word.
	// If there are runs, it has one row for all, and a stride of 0.
	crossings      []int32
	crossingStride int
	// inOctets says that the crossings suit simd.GatherOctets.
	inOctets bool
	// crossingPlaces is made when reliabilities first need it.
	crossingPlaces []crossingPlace
	// inner has the same links, packed for the inner loops.
	inner loops.Wiring
}

// run is neighbouring positions whose crossing words are neighbours too.
type run struct{ position, word, length int }

// at returns the two parts of a link.
func (t *wiring) at(r, position int) (byPosition, byWord *link) {
	byPosition = &t.byPosition[r*t.stride+position]
	return byPosition, &t.byWord[r][byPosition.class/Older&1]
}

// wirings has one wiring for each of the early groups, and those that the later ones take in turn.
type wirings struct{ early, later []*wiring }

func newWirings(w *Window) (all wirings) {
	early := w.Code.EarlyGroups()
	for index := 1; index <= early+w.Code.GroupsPerBlock(); index++ {
		t := newWiring(w.Code, w.dimensions, int64(index))
		t.pack(&w.inner, w.Code.Component.N)
		t.listCrossings(w.Code.Component.N)
		all.early = append(all.early, t)
	}
	return wirings{all.early[:early], all.early[early:]}
}

func (all wirings) of(index int64) *wiring {
	if index >= 1 && index <= int64(len(all.early)) {
		return all.early[index-1]
	}
	return all.later[int(index+1)&(len(all.later)-1)]
}

func newWiring(code *staircase.Code, d dimensions, group int64) *wiring {
	n := code.Component.N
	t := &wiring{byWord: make([][2]link, code.Words), older: code.Old}
	if !code.Windowed() && group%2 == 1 {
		t.older = n // the rows go before the columns
	}
	exact := func(r, position int) link {
		l := code.Link(group, r, position)
		if l.Alone { // the word stands in for its own crossing word, at a position that changes nothing
			l.Ahead, l.Word, l.Position = 0, r, n
		}
		return link{
			word:     int32(l.Ahead*d.wordStride + l.Word),
			bit:      int32(min(l.Ahead, 0)*d.bitStride + l.Bit),
			position: uint16(l.Position),
			class:    Older*bit(position < t.older) | knownZero*bit(l.KnownZero),
		}
	}
	row := func(links []link, r int) []link {
		for position := range n {
			links = append(links, exact(r, position))
		}
		return append(links, link{class: absent})
	}

	last := code.Words - 1
	t.byPosition = row(nil, last)
	regular := true
	hasZeros := make([]bool, code.Words)
	var links []link
	for r := range code.Words {
		links = row(links[:0], r)
		regular = regular && t.fitWord(r, links[:n])
		hasZeros[r] = slices.ContainsFunc(links, func(l link) bool { return l.class&knownZero != 0 })
	}
	if slices.Contains(hasZeros, true) {
		t.hasZeros = hasZeros
	}
	if regular {
		t.findRuns(n, d.wordStride)
		return t
	}
	clear(t.byWord)
	t.byPosition, t.stride = nil, n+1
	for r := range code.Words {
		t.byPosition = row(t.byPosition, r)
	}
	return t
}

// fitWord finds a word's own part of its links, and reports whether that gives them all.
func (t *wiring) fitWord(r int, links []link) bool {
	for position, want := range links {
		common, own := t.at(r, position)
		isZero := want.class&knownZero != 0
		if position == 0 || position == t.older {
			*own = link{want.word - common.word, want.bit - common.bit, want.position - common.position, 0}
			if isZero && common.class&knownZero == 0 {
				*own = link{class: knownZero}
			}
		}
		if got := common.plus(*own); got != want && !(isZero && got.class == want.class) {
			return false
		}
	}
	return true
}

func (t *wiring) findRuns(n, wordStride int) {
	if len(t.byWord) <= 2 {
		return // the runs would be too short to pay for a copy each
	}
	if slices.ContainsFunc(t.byWord, func(own [2]link) bool { return own[0].word != 0 || own[1].word != 0 }) {
		return
	}
	for position, l := range t.byPosition[:n] {
		// Word 0 of a slot starts a run, since the ring may wrap there.
		if position == 0 || l.word != t.byPosition[position-1].word+1 || int(l.word)%wordStride == 0 {
			t.runs = append(t.runs, run{position, int(l.word), 0})
		}
		t.runs[len(t.runs)-1].length++
	}
}

func (t *wiring) listCrossings(n int) {
	rows := 1
	if t.runs == nil {
		rows, t.crossingStride = len(t.byWord), n
	}
	t.crossings = make([]int32, rows*n)
	for r := range rows {
		for position := range n {
			a, b := t.at(r, position)
			t.crossings[r*n+position] = a.word + b.word
		}
	}
	t.inOctets = n%8 == 0 && liesInOctets(t.crossings)
}

func liesInOctets(crossings []int32) bool {
	for i, crossing := range crossings {
		if crossing>>3 != crossings[i&^7]>>3 {
			return false
		}
	}
	return true
}
