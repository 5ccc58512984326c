package decoder

import (
	"math"
	"math/bits"
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/window"
)

const maxTestBits = 8

var infinity = float32(math.Inf(1))

// chaseList turns what a word knows of its bits into extrinsic values, by way of a list of candidate codewords.
// Metrics are sums of a few float32 values in float64. They are all but exact, so their order does not matter.
type chaseList struct {
	code *bch.Code
	work *window.Work

	tests      []softBit // the test positions, least reliable first
	testBit    []uint8   // by position: the bit that stands for it in a subset of the tests, or 0
	subsets    [2][]uint16
	syndromes  [1 << maxTestBits]bch.Syndrome
	costs      [1 << maxTestBits]float64 // of flipping each subset
	located    [1 << maxTestBits]bch.Pattern
	survivors  [1 << maxTestBits]uint8
	candidates []candidateWord

	bits   []softBit // those that get a value of their own
	places []int16   // by position: its place in bits, plus 1
	noBias []float32
}

// softBit is a position with its sum, r in the docs, and its extrinsic value.
// Both are positive if they agree with the channel.
type softBit struct {
	position       uint16
	sum, extrinsic float64
	// ifChanged and ifKept are the least metrics of the candidates that change the bit, and that keep it.
	ifChanged, ifKept float64
}

// candidateWord is a codeword, by the bits in which it differs from the signs of the sums.
type candidateWord struct {
	metric  float64
	tests   uint8        // a subset of the test positions
	located *bch.Pattern // of which only those outside the test positions count
}

func newChaseList(code *bch.Code, testBits int, work *window.Work) *chaseList {
	l := &chaseList{
		code:    code,
		work:    work,
		tests:   make([]softBit, testBits),
		testBit: make([]uint8, code.N+2),
		places:  make([]int16, code.N),
		noBias:  make([]float32, simd.Padded(code.N)),
	}
	// In an extended code, the subsets that make the word's parity plus t even give the whole list.
	for parity := range l.subsets {
		for subset := range uint16(1) << testBits {
			if code.Extension == 0 || (parity+bits.OnesCount16(subset)+code.T)%2 == 0 {
				l.subsets[parity] = append(l.subsets[parity], subset)
			}
		}
	}
	return l
}

// extrinsics returns the value of the bits that agree with the channel and that no good candidate changes,
// and lists all others. Any value from enough up may stand for any other.
func (l *chaseList) extrinsics(word window.Incoming, enough float64) (usual float64, others []softBit) {
	l.bits = l.bits[:0]
	for _, position := range word.Negative {
		l.bit(position, float64(word.Sums[position]))
	}
	// If the signs form a codeword, it is the only candidate. Leaving the test positions in can only lower the ceiling.
	best, ceiling := 0.0, math.Inf(-1)
	if word.Syndrome.IsZero() {
		ceiling = l.ceiling(word.Sums)
	}
	if ceiling < enough+1 {
		l.takeTests(word.Sums)
		ceiling = l.ceiling(word.Sums)
		if !word.Syndrome.IsZero() {
			best = l.compete(word, ceiling)
		}
	}
	for i := range l.bits {
		bit := &l.bits[i]
		if bit.ifKept < 0 {
			bit.ifKept = best
		}
		l.places[bit.position] = 0
		ifChanged := min(ceiling, bit.ifChanged-math.Abs(bit.sum)) // without the bit's own part
		ifKept := min(ceiling, bit.ifKept)
		bit.extrinsic = math.Copysign(1, bit.sum) * (ifChanged - ifKept)
	}
	return ceiling - min(ceiling, best), l.bits
}

// bit returns a position's entry.
// In a new one no candidate changes the bit, and ifKept is negative to stand for the best candidate's metric.
func (l *chaseList) bit(position uint16, sum float64) *softBit {
	if l.places[position] == 0 {
		l.bits = append(l.bits, softBit{position: position, sum: sum, ifChanged: math.Inf(1), ifKept: -1})
		l.places[position] = int16(len(l.bits))
	}
	return &l.bits[l.places[position]-1]
}

// takeTests finds the test positions, and hides them behind infinite sums.
func (l *chaseList) takeTests(sums []float32) {
	for i := range l.tests {
		position := simd.Weakest(sums, l.noBias)
		l.tests[i].position = uint16(position)
		l.tests[i].sum = float64(sums[position])
		sums[position] = infinity
	}
}

// ceiling is T = (n - k) ln 2 - (t + 1) ln(sum of exp(-|r|)). It prices the codewords that the list has missed.
func (l *chaseList) ceiling(sums []float32) float64 {
	logSum := math.Log(float64(simd.SumDecays(sums)))
	logSum = float64(float32(logSum)) // rounded, since machines differ in the last bit
	return float64(float64(l.code.N-l.code.K)*math.Ln2) - float64(float64(l.code.T+1)*logSum)
}

// findCandidates flips subsets of the test positions and runs BDD. It returns the best candidate, or nil.
func (l *chaseList) findCandidates(word window.Incoming) (best *candidateWord) {
	l.syndromes[0] = word.Syndrome
	for i, test := range l.tests {
		column := l.code.Columns()[test.position]
		cost := math.Abs(test.sum)
		for subset := range 1 << i {
			without, with := uint8(subset), uint8(subset|1<<i)
			l.syndromes[with] = l.syndromes[without].Xor(column)
			l.costs[with] = l.costs[without] + cost
		}
	}
	subsets := l.subsets[l.code.Parity(word.Syndrome)]
	l.code.DecodeAll(l.located[:], l.syndromes[:], subsets)
	l.work.ExtraBDD += uint64(len(subsets) - 1)
	l.work.Estimations += uint64(len(subsets) - 1)

	l.candidates = l.candidates[:0]
	bestPlace, bestMetric := -1, math.Inf(1)
	for _, subset := range l.decoded(subsets) {
		c := candidateWord{tests: subset, located: &l.located[subset]}
		for _, position := range c.located.Positions() {
			c.tests ^= l.testBit[position]
			if l.testBit[position] == 0 {
				c.metric += math.Abs(float64(word.Sums[position]))
			}
		}
		c.metric += l.costs[c.tests]
		if c.metric < bestMetric {
			bestPlace, bestMetric = len(l.candidates), c.metric
		}
		if c.metric < math.Inf(1) { // or it has located a known zero
			l.candidates = append(l.candidates, c)
		}
	}
	if bestPlace < 0 {
		return nil
	}
	return &l.candidates[bestPlace]
}

// decoded lists the subsets for which BDD did not fail. That is every other one at random, so it takes no branch.
func (l *chaseList) decoded(subsets []uint16) []uint8 {
	count := 0
	for _, subset := range subsets {
		l.survivors[uint8(count)] = uint8(subset)
		if l.located[uint8(subset)].Count != bch.Failed {
			count++
		}
	}
	return l.survivors[:count]
}

// compete fills in the metrics of the bits that candidates change, where those can matter. It returns the best metric.
func (l *chaseList) compete(word window.Incoming, ceiling float64) (best float64) {
	for i, test := range l.tests {
		l.testBit[test.position] = 1 << i
	}
	best = math.Inf(1)
	if winner := l.findCandidates(word); winner != nil {
		best = winner.metric
		l.competeOnTests()
		l.competeElsewhere(word.Sums, winner, ceiling)
	}
	for _, test := range l.tests {
		l.testBit[test.position] = 0
	}
	return best
}

func (l *chaseList) competeOnTests() {
	for i, test := range l.tests {
		// Metrics are not negative, so their bits order them too, and that needs no branch.
		const infinityBits = 0x7FF << 52
		var changed, kept uint64 = infinityBits, infinityBits
		for _, c := range l.candidates {
			metric := math.Float64bits(c.metric)
			changes := -uint64(c.tests >> i & 1) // all ones if it does
			changed, kept = min(changed, metric|^changes), min(kept, metric|changes)
		}
		bit := l.bit(test.position, test.sum)
		bit.ifChanged, bit.ifKept = math.Float64frombits(changed), math.Float64frombits(kept)
	}
}

func (l *chaseList) competeElsewhere(sums []float32, winner *candidateWord, ceiling float64) {
	for _, c := range l.candidates {
		for _, position := range c.located.Positions() {
			if sum := float64(sums[position]); l.testBit[position] == 0 && c.metric-math.Abs(sum) < ceiling {
				bit := l.bit(position, sum)
				bit.ifChanged = min(bit.ifChanged, c.metric)
			}
		}
	}
	// The best candidate keeps every bit but its own.
	for _, position := range winner.located.Positions() {
		if l.testBit[position] != 0 {
			continue
		}
		bit := l.bit(position, float64(sums[position]))
		bit.ifKept = math.Inf(1)
		for _, c := range l.candidates {
			if c.metric < bit.ifKept && !slices.Contains(c.located.Positions(), position) {
				bit.ifKept = c.metric
			}
		}
	}
}
