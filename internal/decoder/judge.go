package decoder

import "scc-sim/internal/bch"

// Sift splits words by their results, First or Second. It refuses a failure,
// and a result that locates a bit with any of the suspect facts.
func (g *Group) Sift(words []Word, results []bch.Pattern, suspect Class) (accepted, refused []Word) {
	if len(words) == 0 {
		return nil, nil
	}
	accepted, refused = g.window.scratch.accepted, g.window.scratch.refused
	crossing, t := g.crossingClasses(), g.code.T
	classes, stride, good := g.classes, len(crossing), 0
	for i, r := range words {
		p, row := &results[r], int(r)*stride
		a, b := int(p.At[0]), int(p.At[1])
		found := classes[row+a] | crossing[a] | classes[row+b] | crossing[b]
		for j := 2; j < t; j++ {
			found |= classes[row+int(p.At[j])] | crossing[p.At[j]]
		}
		accepted[good], refused[i-good] = r, r
		good += int(bit(found&suspect|Class(p.Count)>>7 == 0))
	}
	return accepted[:good], refused[:len(words)-good]
}

// Prices gives the cost of flipping a bit of each Class.
type Prices [classCount]float32

// NewPrices tabulates a rule.
func NewPrices(price func(Class) float64) *Prices {
	var table Prices
	for class := range Absent {
		table[class] = float32(price(class))
	}
	return &table
}

// PriceFirst sets costs[r] to the price of the bits in First[r], or to infinity after a failure.
func (g *Group) PriceFirst(costs []float32, words []Word, prices *Prices) {
	crossing, t := g.crossingClasses(), g.code.T
	surcharge := [2]float32{infinity, 0}
	for _, r := range words {
		p, classes := &g.First[r], g.classes[int(r)*len(crossing):][:len(crossing)]
		cost := surcharge[bit(p.Count >= 0)&1]
		for _, at := range p.At[:t] {
			cost += prices.of(classes[at] | crossing[at])
		}
		costs[r] = cost
	}
}

// PriceGuesses sets costs[r] to the price of the net change that Guess[r], of
// one or two bits, and Second[r] make together, or to infinity after a failure.
func (g *Group) PriceGuesses(costs []float32, words []Word, prices *Prices) {
	crossing, t := g.crossingClasses(), g.code.T
	surcharge := [2]float32{infinity, 0}
	for _, r := range words {
		p, classes := &g.Second[r], g.classes[int(r)*len(crossing):][:len(crossing)]
		a, b := g.Guess[r].At[0], g.Guess[r].At[1]
		// A bit in both patterns does not change, so it is priced as Absent.
		var undoneA, undoneB Class
		cost := surcharge[bit(p.Count >= 0)&1]
		for _, at := range p.At[:t] {
			isA, isB := Absent*bit(at == a), Absent*bit(at == b)
			undoneA, undoneB = undoneA|isA, undoneB|isB
			cost += prices.of(classes[at] | crossing[at] | isA | isB)
		}
		costs[r] = cost + prices.of(classes[a]|crossing[a]|undoneA) + prices.of(classes[b]|crossing[b]|undoneB)
	}
}

func (p *Prices) of(class Class) float32 { return p[int(class)%classCount] }

// Parity returns the weight, modulo 2, of a word of an extended code.
func (g *Group) Parity(r Word) int { return g.code.Parity(g.syndromes[r]) }
