package decoder

import (
	"bytes"
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/window"
)

// Anchor is anchor decoding (Häger and Pfister, ECOC 2017), with a conflict threshold of 1.
var Anchor = &Kind{Name: "anchor", Rule: Batches(newAnchor)}

func newAnchor(w *window.Window, _ Config) func(*window.Group) {
	d := &anchor{
		window:    w,
		status:    window.NewState[uint8](w, 1),
		conflicts: window.NewState[wordSet](w, 1),
		flips:     window.NewState[bch.Pattern](w, 1),
	}
	return d.pass
}

// A word's status.
const (
	eligible uint8 = iota
	failed
	frozen
	anchored
)

type anchor struct {
	window    *window.Window
	status    *window.State[uint8]
	conflicts *window.State[wordSet]     // an anchor has at most one, a frozen word at most t, and others none
	flips     *window.State[bch.Pattern] // those that an anchor made
}

type wordSet struct {
	words [bch.MaxT]window.Ref
	count int
}

func (s *wordSet) all() []window.Ref { return s.words[:s.count] }

func (s *wordSet) add(word window.Ref) {
	s.words[s.count] = word
	s.count++
}

func (s *wordSet) remove(word window.Ref) {
	s.count = len(slices.DeleteFunc(s.all(), func(other window.Ref) bool { return other == word }))
}

func (d *anchor) pass(g *window.Group) {
	g.Revisit()
	status := d.status.Of(g)
	for _, r := range g.Changed() {
		if status[r] == failed { // and has changed since, by stall removal
			status[r] = eligible
		}
	}
	// Backtracking can make later words of this group eligible, so each is looked at in its turn.
	for r := 0; ; r++ {
		skipped := bytes.IndexByte(status[r:], eligible)
		if skipped < 0 {
			return
		}
		r += skipped
		d.decode(g, window.Word(r))
	}
}

func (d *anchor) decode(g *window.Group, r window.Word) {
	word := g.Ref(r)
	result := g.Decode(r)
	status := d.status.At(word)
	if result.Count == bch.Failed {
		*status = failed
		return
	}
	if g.Age == 0 && d.window.Code.Windowed() && int(result.Count) == d.window.Code.Component.T {
		return // too often a miscorrection, and no anchor is there yet to catch it
	}
	if result.Count == 0 {
		*status = anchored
		d.flips.At(word).Count = 0
		return
	}

	var doubted wordSet
	for _, position := range result.Positions() {
		switch other := d.window.Crossing(word, position); {
		case *d.status.At(other) != anchored:
		case d.conflicts.At(other).count > 0:
			doubted.add(other)
		default:
			*status = frozen
			d.conflicts.At(word).add(other)
			d.conflicts.At(other).add(word)
		}
	}
	if *status != frozen {
		*status = anchored
		*d.flips.At(word) = result
		d.flip(word, result.Positions())
	}
	for _, other := range doubted.all() {
		d.backtrack(other)
	}
}

// flip flips an anchor's bits, which gives their crossing words another chance.
func (d *anchor) flip(word window.Ref, positions []uint16) {
	if len(positions) > 0 {
		d.window.FlipNow(word, positions...)
	}
	for _, position := range positions {
		if other := d.window.Crossing(word, position); *d.status.At(other) != anchored {
			wasFrozen := *d.status.At(other) == frozen
			*d.status.At(other) = eligible
			if wasFrozen {
				d.clearConflicts(other)
			}
		}
	}
}

// backtrack undoes an anchor's flips, but for those that another anchor backs, and freezes it.
func (d *anchor) backtrack(word window.Ref) {
	d.clearConflicts(word)
	flips := *d.flips.At(word)
	d.flip(word, slices.DeleteFunc(flips.Positions(), func(position uint16) bool {
		other := d.window.Crossing(word, position)
		return !d.window.Held(other) || other != word && *d.status.At(other) == anchored
	}))
	*d.status.At(word) = frozen
}

// clearConflicts ends a word's conflicts on both sides, and thaws the partners that have no other.
func (d *anchor) clearConflicts(word window.Ref) {
	conflicts := d.conflicts.At(word)
	for _, partner := range conflicts.all() {
		if !d.window.Held(partner) {
			continue
		}
		d.conflicts.At(partner).remove(word)
		if *d.status.At(partner) == frozen && d.conflicts.At(partner).count == 0 {
			*d.status.At(partner) = eligible
		}
	}
	conflicts.count = 0
}
