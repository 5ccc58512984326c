package decoder

import (
	"bytes"
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/quant"
)

// Anchor is anchor decoding (Häger and Pfister, ECOC 2017), with a conflict threshold of 1.
var Anchor = &Kind{
	Name:  "anchor",
	Needs: hardDecisions,
	New:   newAnchor,
}

// A word's status.
const (
	eligible uint8 = iota
	failed
	frozen
	anchored
)

// anchor keeps its lists by Ref.ID.
type anchor struct {
	width, t  int
	status    []uint8
	conflicts [][]Ref
	flips     []bch.Pattern // those that an anchor made
}

func newAnchor(w *Window) Decoder {
	return &anchor{
		width: w.Code.Width, t: w.Code.Component.T,
		status: make([]uint8, w.Words()), conflicts: make([][]Ref, w.Words()), flips: make([]bch.Pattern, w.Words()),
	}
}

func (d *anchor) Arrive(newest *Group, _ *quant.Block) {
	first := newest.Next().Ref(0).ID()
	for id := first; id < first+d.width; id++ {
		d.status[id], d.conflicts[id] = eligible, d.conflicts[id][:0]
	}
}

func (d *anchor) Pass(g *Group) {
	g.Revisit()
	g.Changed()
	// Backtracking can make later words of this group eligible, so each is looked at in its turn.
	status := d.status[g.Ref(0).ID():][:d.width]
	for r := 0; ; r++ {
		skipped := bytes.IndexByte(status[r:], eligible)
		if skipped < 0 {
			return
		}
		r += skipped
		d.decode(g.Ref(Word(r)), g.Age == 0)
	}
}

func (d *anchor) decode(word Ref, newest bool) {
	id, result := word.ID(), *word.Decode()
	if result.Count == bch.Failed {
		d.status[id] = failed
		return
	}
	if newest && int(result.Count) == d.t {
		return // too often a miscorrection, and no anchor is there yet to catch it
	}

	doubted := make([]Ref, 0, bch.MaxT)
	for _, position := range result.Positions() {
		switch other := word.Crossing(position); {
		case d.status[other.ID()] != anchored:
		case len(d.conflicts[other.ID()]) > 0:
			doubted = append(doubted, other)
		default:
			d.status[id] = frozen
			d.conflicts[id] = append(d.conflicts[id], other)
			d.conflicts[other.ID()] = append(d.conflicts[other.ID()], word)
		}
	}
	if d.status[id] != frozen {
		for _, position := range result.Positions() {
			d.flip(word, position)
		}
		d.status[id], d.flips[id] = anchored, result
	}
	for _, other := range doubted {
		d.backtrack(other)
	}
}

// flip flips a bit, which gives its crossing word another chance.
func (d *anchor) flip(word Ref, position uint16) {
	word.Flip(position)
	if other := word.Crossing(position); d.status[other.ID()] != anchored {
		d.status[other.ID()] = eligible
		d.clearConflicts(other)
	}
}

func (d *anchor) backtrack(word Ref) {
	d.clearConflicts(word)
	for _, position := range d.flips[word.ID()].Positions() {
		if other := word.Crossing(position); other.Held() && d.status[other.ID()] != anchored {
			d.flip(word, position)
		}
	}
	d.status[word.ID()] = frozen
}

// clearConflicts ends a word's conflicts on both sides, and thaws the partners that have no other.
func (d *anchor) clearConflicts(word Ref) {
	for _, partner := range d.conflicts[word.ID()] {
		if !partner.Held() {
			continue
		}
		id := partner.ID()
		d.conflicts[id] = slices.DeleteFunc(d.conflicts[id], func(r Ref) bool { return r == word })
		if d.status[id] == frozen && len(d.conflicts[id]) == 0 {
			d.status[id] = eligible
		}
	}
	d.conflicts[word.ID()] = d.conflicts[word.ID()][:0]
}
