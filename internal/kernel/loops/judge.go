package loops

// Judge keeps, in place, the trials whose BDD result passes the test.
// The class of the position Impossible must cost more than any limit.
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
	// This is Group.follow, with all that it reads held outside the loop.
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

// KeepAffordable keeps, in place, the judged trials whose located and guessed bits together cost at most a limit.
// It also keeps the few in which a bit is both, since that one does not change.
func (g *Group) KeepAffordable(trials []Trial, prices *[256]float32, limit float32) []Trial {
	byPosition, byWord, stride, older, base := g.ByPosition, g.ByWord, g.Stride, g.Older, g.Base
	ofPosition, ofBit, states, shift := g.Classes, g.Ring.Classes, g.Ring.States, g.Ring.BitShift%64
	count, nowhere := 0, uint16(g.Ring.Pairs.Nowhere)
	_ = states[0] // spares the loop a bounds check
	for i := range trials {
		t := &trials[i]
		own, links := &byWord[t.Word], byPosition[int(t.Word)*stride:]
		cost, both := prices[t.classes[0]]+prices[t.classes[1]], 0
		for j := 0; j < LongestTrial && t.Guess[j] != nowhere; j++ {
			position := t.Guess[j]
			link := base + links[position] + own[uint64(int(position)-older)>>63]
			cost += prices[ofPosition[position]|ofBit[link>>shift]|states[int(link>>positionBits)&(len(states)-1)]]
			both |= one(position == t.Located[0]) | one(position == t.Located[1])
		}
		if one(cost <= limit)|both != 0 {
			trials[count] = *t
			count++
		}
	}
	return trials[:count]
}
