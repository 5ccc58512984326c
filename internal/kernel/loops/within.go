package loops

// Test passes a BDD result if the prices of the classes of its first t places add up to at most the limit.
type Test struct {
	Prices *[256]float32
	Limit  float32
	// AbsentPrice is what CorrectWithin adds for each place of class Absent,
	// when it asks whether a result could pass later.
	AbsentPrice float32
}

// Absent is the class of the position Nowhere.
const Absent = 1 << 6

// Price sets costs[i], for each i in which, to the sum of the prices of the first t places of a pattern of a word.
func (g *Group) Price(
	costs *[Batch]float32, words *[Batch]uint16, patterns *[Batch]Pattern, which []uint16, prices *[256]float32,
) {
	byPosition, byWord, stride, older, base := g.ByPosition, g.ByWord, g.Stride, g.Older, g.Base
	ofPosition, ofBit, states, shift := g.Classes, g.Ring.Classes, g.Ring.States, g.Ring.BitShift%64
	_ = states[0] // spares the loop a bounds check
	t := g.Ring.T
	for _, i := range which {
		word := int(words[uint8(i)])
		own, links := &byWord[word], byPosition[word*stride:]
		var cost float32
		for _, position := range patterns[uint8(i)].At[:t] {
			link := base + links[position] + own[uint64(int(position)-older)>>63]
			cost += prices[ofPosition[position]|ofBit[link>>shift]|states[int(link>>positionBits)&(len(states)-1)]]
		}
		costs[uint8(i)] = cost
	}
}

// Batch is how many patterns Price takes.
const Batch = 256

// CorrectWithin is Correct for the words whose Results pass the test. It marks another word changed if its result
// would pass without solved crossing words, and otherwise examined. If asked to decode, it first runs Pairs.DecodeAll.
// It overwrites scratch, which may be words.
func (g *Group) CorrectWithin(flips []Flip, scratch, words []uint16, test *Test, decode bool) (queued, corrected int) {
	flips, scratch = flips[:FlipsPerWord*len(words)], scratch[:len(words)]
	if decode && !g.Ring.Pairs.assembled() {
		g.Ring.Pairs.DecodeAll(g.Ring.Results[g.FirstWord:], g.Ring.Syndromes[g.FirstWord:], words)
		decode = false
	}
	if useAssembly && len(words) > 0 {
		return correctWithinAsm(g, flips, scratch, words, test, decode)
	}
	return g.Correct(flips, g.vet(scratch, words, test))
}

// vet lists in passed the words whose Results pass the test.
func (g *Group) vet(passed, words []uint16, test *Test) []uint16 {
	results, states, count := g.Ring.Results[g.FirstWord:], g.Ring.States[g.FirstWord:], 0
	for _, r := range words {
		passed[count], states[r] = r, Examined
		count += one(results[r].Count != Failed)
	}
	decoded, count, absentPrice := passed[:count], 0, [2]float32{1: test.AbsentPrice}
	byPosition, byWord, stride, older, base := g.ByPosition, g.ByWord, g.Stride, g.Older, g.Base
	ofPosition, ofBit, ofWord, shift := g.Classes, g.Ring.Classes, g.Ring.States, g.Ring.BitShift%64
	_ = ofWord[0] // spares the loop a bounds check
	for _, r := range decoded {
		var own, total float32
		sides, links := &byWord[r], byPosition[int(r)*stride:]
		for _, position := range results[r].At[:g.Ring.T] {
			link := base + links[position] + sides[uint64(int(position)-older)>>63]
			class := ofPosition[position] | ofBit[link>>shift]
			own += test.Prices[class] + absentPrice[class/Absent&1]
			total += test.Prices[class|ofWord[int(link>>positionBits)&(len(ofWord)-1)]]
		}
		passed[count], states[r] = r, Examined*uint8(one(own > test.Limit))
		count += one(total <= test.Limit)
	}
	return passed[:count]
}
