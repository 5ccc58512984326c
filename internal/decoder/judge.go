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

// Test passes a BDD result if the prices of the bits that it locates add up to at most the limit,
// which is not negative. It fails a failure.
type Test struct {
	Prices *Prices
	Limit  float32
}

// Class returns the facts about a bit of a word.
func (g *Group) Class(r Word, position uint16) Class {
	return g.classes[int(r)*g.window.soft.stride+int(position)] | g.crossingClasses()[position]
}

// Parity returns the weight, modulo 2, of a word of an extended code.
func (g *Group) Parity(r Word) int { return g.code.Parity(g.syndromes[r]) }

// Sift splits words by whether their result in First passes a test.
func (g *Group) Sift(words []Word, test Test) (accepted, refused []Word) {
	return g.sift(words, g.First, test, g.window.scratch.refused)
}

func (g *Group) sift(words []Word, results []bch.Pattern, test Test, discard []Word) (accepted, refused []Word) {
	if len(words) == 0 {
		return nil, nil
	}
	job := &g.window.soft.sifting
	job.results, job.classes, job.crossing, job.test, job.refused = results, g.classes, g.crossingClasses(), test, discard
	count := job.run(words)
	return job.accepted[:count], discard[:len(words)-count]
}

// siftJob is what the loop of Sift reads and writes.
type siftJob struct {
	t, stride         int
	results           []bch.Pattern
	classes, crossing []Class
	test              Test
	accepted, refused []Word
}

func (j *siftJob) runPortable(words []Word) (accepted int) {
	// Failures go first: from t = 3 on they are most results, and need no pricing.
	decoded, refused, count := j.accepted, j.refused, 0
	for i, r := range words {
		decoded[count], refused[i-count] = r, r
		count += int(bit(j.results[r].Count != bch.Failed))
	}
	refused = refused[len(words)-count:]
	for i, r := range decoded[:count] {
		var cost float32
		classes := j.classes[int(r)*j.stride:]
		for _, position := range j.results[r].At[:j.t] {
			cost += j.test.Prices[classes[position]|j.crossing[position]]
		}
		decoded[accepted], refused[i-accepted] = r, r
		accepted += int(bit(cost <= j.test.Limit))
	}
	return accepted
}
