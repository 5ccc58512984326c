package decoder

import "scc-sim/internal/bch"

// Prices gives the cost of flipping a bit of each Class.
type Prices [256]float32

// NewPrices tabulates a rule.
func NewPrices(price func(Class) float64) *Prices {
	var table Prices
	for class := range absent {
		table[class] = float32(price(class))
	}
	table[impossible] = infinity
	return &table
}

// Test passes a BDD result if the prices of the bits that it locates add up to at most
// the limit, which is not negative. It fails a failure. Settled must not lower a price.
type Test struct {
	Prices *Prices
	Limit  float32
}

// Parity returns the weight, modulo 2, of a word of an extended code.
func (g *Group) Parity(r Word) int { return g.code.Parity(g.syndromes[r]) }

// decoded lists the words whose result is no failure.
func (g *Group) decoded(words []Word, results []bch.Pattern) []Word {
	decoded, count := g.window.scratch.passed, 0
	for _, r := range words {
		decoded[count] = r
		count += int(bit(results[r].Count != bch.Failed))
	}
	return decoded[:count]
}

// ApplyPassing applies the results in First that pass a test. A word that fails it only
// because of settled crossing words counts as changed again in the next pass.
func (g *Group) ApplyPassing(words []Word, test Test) {
	if len(words) == 0 {
		return
	}
	passed, crossing, count := g.window.scratch.passed, g.crossingClasses(), 0
	for _, r := range g.decoded(words, g.First) {
		var own, total float32
		classes := g.classes[int(r)*len(crossing):]
		for _, position := range g.First[r].At[:g.code.T] {
			own, total = own+test.Prices[classes[position]], total+test.Prices[classes[position]|crossing[position]]
		}
		g.states[r], passed[count] = examined*bit(own > test.Limit), r
		count += int(bit(total <= test.Limit))
	}
	g.Apply(passed[:count])
}

// NetPrice prices the change that a word's Guess, of one or two bits, and its result in Second make together.
func (g *Group) NetPrice(r Word, prices *Prices) float32 {
	crossing := g.crossingClasses()
	classes, a, b := g.classes[int(r)*len(crossing):][:len(crossing)], g.Guess[r].At[0], g.Guess[r].At[1]
	// A bit in both patterns does not change, so it is priced as absent.
	var cost float32
	var undoneA, undoneB Class
	for _, at := range g.Second[r].At[:g.code.T] {
		isA, isB := absent*bit(at == a), absent*bit(at == b)
		undoneA, undoneB = undoneA|isA, undoneB|isB
		cost += prices[classes[at]|crossing[at]|isA|isB]
	}
	return cost + prices[classes[a]|crossing[a]|undoneA] + prices[classes[b]|crossing[b]|undoneB]
}
