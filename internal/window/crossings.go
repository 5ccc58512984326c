package window

import "scc-sim/internal/kernel/simd"

// crossingCache holds what a pass has found out about the crossing words.
type crossingCache struct {
	states []wordState // by position
	// known says that states holds for all the group's words, until the pass ends.
	known bool
}

// crossingsOf returns a word's crossing words by position, counted from the group's first word.
func (g *Group) crossingsOf(r Word) []int32 {
	return g.wiring.crossings[int(r)*g.wiring.crossingStride:][:g.code.N]
}

// gatherCrossing sets dst[position] to the value of a word's crossing word there.
// byWord has one for each of the ring's words.
func gatherCrossing[T any](dst, byWord []T, g *Group, r Word) {
	crossings := g.crossingsOf(r)
	dst = dst[:len(crossings)]
	first, mask := g.firstWord, len(byWord)-1
	_ = byWord[mask] // spares the loop its bounds checks
	for position, offset := range crossings {
		dst[position] = byWord[(first+int(offset))&mask]
	}
}

// crossingStates returns the states of a word's crossing words by position, until the next call.
func (g *Group) crossingStates(r Word) []wordState {
	w, c := g.window, &g.window.scratch.crossing
	switch {
	case c.known:
	case g.wiring.runs != nil:
		for _, run := range g.wiring.runs {
			copy(c.states[run.position:][:run.length], w.states[(g.firstWord+run.word)&w.wordMask:])
		}
		c.known = true
	default:
		gatherCrossing(c.states, w.states, g, r)
	}
	return c.states
}

// UnsolvedCrossings lists a word's positions whose crossing word is complete and
// unsolved, unless there are more than so many.
func (g *Group) UnsolvedCrossings(r Word, most int) (positions []uint16, few bool) {
	w := g.window
	states := g.crossingStates(r)[:simd.Padded(g.code.N)]
	list := w.scratch.words.room(len(states))
	count, _ := simd.IndicesBelow(list, states, solved)
	positions = list[:0]
	for _, position := range list[:count] {
		crossing, _, _ := g.follow(int(r), int(position))
		hasNoCrossing := !g.IsSent(r, position) || crossing == g.firstWord+int(r)
		if hasNoCrossing || w.syndromes[crossing].Low&incomplete != 0 {
			continue
		}
		if len(positions) == most {
			return nil, false
		}
		positions = append(positions, position)
	}
	return w.scratch.words.keep(positions), true
}
