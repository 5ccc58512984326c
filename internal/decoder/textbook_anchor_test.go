package decoder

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
	for row := range tb.width {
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
	if !ok || tb.age == 0 && len(located) == tb.code.T {
		return
	}
	var marked []wordName
	for _, position := range located {
		if other := tb.crossing(w, position); tb.state(other).status == anchored {
			if len(tb.state(other).conflicts) > 0 {
				marked = append(marked, other)
			} else {
				tb.state(w).status, tb.state(w).conflicts[other], tb.state(other).conflicts[w] = frozen, true, true
			}
		}
	}
	if tb.state(w).status != frozen {
		for _, position := range located {
			tb.anchorFlip(w, position)
		}
		tb.state(w).status, tb.state(w).flips = anchored, located
	}
	for _, other := range marked {
		tb.dropConflicts(other)
		oldestBlock := tb.newest - tb.config.Int(WindowBlocks) + 1
		for _, position := range tb.state(other).flips {
			if crossing := tb.crossing(other, position); crossing.group >= oldestBlock && tb.state(crossing).status != anchored {
				tb.anchorFlip(other, position)
			}
		}
		tb.state(other).status = frozen
	}
}

func (tb *textbook) anchorFlip(w wordName, position int) {
	tb.flip(w, []int{position})
	if other := tb.crossing(w, position); tb.state(other).status == failed || tb.state(other).status == frozen {
		tb.state(other).status = eligible
		tb.dropConflicts(other)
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
