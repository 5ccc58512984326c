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

// Price adds up the prices of the first t places of a word's pattern.
func (g *Group) Price(word uint16, pattern *Pattern, prices *[256]float32) (total float32) {
	for _, position := range pattern.At[:g.Ring.T] {
		_, class := g.classes(word, position)
		total += prices[class]
	}
	return total
}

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
	for _, r := range decoded {
		var own, total float32
		for _, position := range results[r].At[:g.Ring.T] {
			ownClass, class := g.classes(r, position)
			own += test.Prices[ownClass] + absentPrice[ownClass/Absent&1]
			total += test.Prices[class]
		}
		passed[count], states[r] = r, Examined*uint8(one(own > test.Limit))
		count += one(total <= test.Limit)
	}
	return passed[:count]
}
