package loops

// Judge keeps, in place, the trials whose BDD result passes the test. The class of the position Impossible must cost more than any limit.
func (g *Group) Judge(trials []Trial, test *Test) []Trial {
	if g.Ring.Pairs.assembled() && len(trials) > 0 {
		return trials[:judgeAsm(g, trials, test)]
	}
	return g.keepCheap(g.Ring.Pairs.keepDecodable(trials), test)
}

// keepDecodable runs BDD, and keeps the trials for which it does not fail.
func (p *Pairs) keepDecodable(trials []Trial) []Trial {
	table := p.Table
	for i := range trials {
		located := &trials[i].Located
		pair := table[uint32(located[0])|uint32(located[1])<<16]
		located[0], located[1] = pair.Places()
	}
	count, impossible := 0, uint16(p.Nowhere+1)
	for i := range trials {
		decoded := one(trials[i].Located[0] != impossible)
		trials[count] = trials[i]
		count += decoded
	}
	return trials[:count]
}

func (g *Group) keepCheap(trials []Trial, test *Test) []Trial {
	// This is Group.classes, with all that it reads held outside the loop.
	byPosition, byWord, stride, older, base := g.ByPosition, g.ByWord, g.Stride, g.Older, g.Base
	ofPosition, ofBit, states, shift := g.Classes, g.Ring.Classes, g.Ring.States, g.Ring.BitShift%64
	_ = states[0] // spares the loop a bounds check
	for i := range trials {
		t := &trials[i]
		own, links := &byWord[t.Word], byPosition[int(t.Word)*stride:]
		a, b := int(t.Located[0]), int(t.Located[1])
		first, second := base+links[a]+own[uint64(a-older)>>63], base+links[b]+own[uint64(b-older)>>63]
		t.classes[0] = ofPosition[a] | ofBit[first>>shift] | states[int(first>>positionBits)&(len(states)-1)]
		t.classes[1] = ofPosition[b] | ofBit[second>>shift] | states[int(second>>positionBits)&(len(states)-1)]
	}
	count, prices, limit := 0, test.Prices, test.Limit
	for i := range trials {
		if t := &trials[i]; prices[t.classes[0]]+prices[t.classes[1]] <= limit {
			trials[count] = *t
			count++
		}
	}
	return trials[:count]
}

// NetPrice adds up the prices of two located and then two guessed positions of a word. One that is in both pairs counts as Absent.
func (g *Group) NetPrice(word uint16, positions *[4]uint16, prices *[256]float32) (total float32) {
	if useAssembly {
		return netPriceAsm(g, word, positions, prices)
	}
	for i, position := range positions {
		_, class := g.classes(word, position)
		others := positions[2&^i:]
		total += prices[[2]uint8{class, Absent}[one(position == others[0])|one(position == others[1])]]
	}
	return total
}
