package decoder

import "slices"

// gmd finds each attempt's codeword by filling the erasures in, in up to 64 ways.
func (tb *textbook) gmd(w wordName, unsolved int) []int {
	change, found := tb.bdd(w, nil)
	if tb.iteration >= tb.config.Int(Iterations) || tb.rank >= tb.softRanks() {
		return change
	}
	z, weights := 1-float64(unsolved)/float64(tb.layout.Words), tb.config.Value(CodewordWeight)
	v := float32(weights[0] + float64(weights[1]*z))
	reliability := func(position int) float32 { return tb.scaled(w, position, v) }
	distance := func(positions []int) (sum float64) {
		for _, position := range positions {
			sum += float64(reliability(position))
		}
		return sum
	}
	sent := tb.positions(func(p int) bool { return !tb.word(w)[p].KnownZero })
	least := leastReliable(sent, min(tb.code.Distance()-1, len(sent)), reliability)
	for attempt := range tb.code.T {
		erased := least[:min(tb.code.Distance()-1-2*attempt, len(least))]
		tb.bdd(w, erased) // only for the count of work
		if errors, ok := tb.fillErasures(w, erased); ok && (!found || distance(errors) < distance(change)) {
			change, found = errors, true
		}
	}
	return tb.positions(func(position int) bool {
		p := tb.word(w)[position]
		switch {
		case !found || p.reliability >= v:
			return p.value != p.hard
		default:
			return slices.Contains(change, position)
		}
	})
}

// fillErasures returns the change to the one codeword with 2 x errors + erasures < d0, if there is one.
func (tb *textbook) fillErasures(w wordName, erased []int) (change []int, found bool) {
	fillings := 1 << len(erased)
	step := max(fillings/32, 1)*2 - 1 // of very many, a sample that has the first and the last
	for filling := fillings - 1; filling > -step; filling -= step {
		var guess []int
		for i, position := range erased {
			if max(filling, 0)>>i&1 == 1 {
				guess = append(guess, position)
			}
		}
		work := tb.work
		located, ok := tb.bdd(w, guess)
		tb.work = work
		outside := slices.DeleteFunc(slices.Clone(located), func(p int) bool { return slices.Contains(erased, p) })
		if ok && 2*len(outside)+len(erased) < tb.code.Distance() {
			return tb.netChange(guess, located), true
		}
	}
	return nil, false
}
