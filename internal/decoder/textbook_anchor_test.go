package decoder

import "slices"

type anchorState struct {
	status    uint8
	conflicts map[wordName]bool
	flips     []int
}

func (tb *textbook) state(w wordName) *anchorState {
	if tb.anchors[w] == nil {
		tb.anchors[w] = &anchorState{status: eligible, conflicts: map[wordName]bool{}}
	}
	return tb.anchors[w]
}

func (tb *textbook) anchorPass(group int) {
	for _, w := range tb.unsolved(group) {
		if tb.state(w).status == failed {
			tb.state(w).status = eligible // to fail again, unless stall removal has changed it
		}
	}
	for row := range tb.layout.Words {
		if w := (wordName{group, row}); tb.state(w).status == eligible {
			tb.anchorDecode(w)
		}
	}
}

func (tb *textbook) anchorDecode(w wordName) {
	located, ok := tb.bdd(w, nil)
	if !ok {
		tb.state(w).status = failed
	}
	if !ok || tb.layout.Windowed() && tb.age == 0 && len(located) == tb.code.T {
		return
	}
	var marked []wordName
	for _, position := range located {
		if p := tb.word(w)[position]; !p.Alone && tb.state(p.crossing).status == anchored {
			other := p.crossing
			if len(tb.state(other).conflicts) > 0 {
				marked = append(marked, other)
			} else {
				tb.state(w).status, tb.state(w).conflicts[other], tb.state(other).conflicts[w] = frozen, true, true
			}
		}
	}
	if tb.state(w).status != frozen {
		tb.anchorFlip(w, located)
		tb.state(w).status, tb.state(w).flips = anchored, located
	}
	for _, other := range marked {
		tb.dropConflicts(other)
		tb.anchorFlip(other, slices.DeleteFunc(slices.Clone(tb.state(other).flips), func(position int) bool {
			p := tb.word(other)[position]
			hasLeft := tb.layout.Windowed() && p.crossing.group <= tb.newest-tb.config.Int(WindowBlocks)
			return hasLeft || !p.Alone && tb.state(p.crossing).status == anchored
		}))
		tb.state(other).status = frozen
	}
}

func (tb *textbook) anchorFlip(w wordName, positions []int) {
	tb.flip(w, positions)
	for _, position := range positions {
		p := tb.word(w)[position]
		if other := tb.state(p.crossing); !p.Alone && (other.status == failed || other.status == frozen) {
			other.status = eligible
			tb.dropConflicts(p.crossing)
		}
	}
}

func (tb *textbook) dropConflicts(w wordName) {
	for other := range tb.state(w).conflicts {
		partner := tb.state(other)
		if delete(partner.conflicts, w); partner.status == frozen && len(partner.conflicts) == 0 {
			partner.status = eligible
		}
	}
	clear(tb.state(w).conflicts)
}
