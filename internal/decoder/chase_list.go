package decoder

import (
	"math"
	"math/bits"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/window"
)

const (
	maxTestBits = 8
	maxTrials   = 1 << maxTestBits
)

// metric is the sum of |r| over the bits that a candidate changes, where r is a bit's sum. It adds a few float32 values
// in float64, which is all but exact, so their order does not matter.
// It is held as its bits, which have the same order and compare without a branch.
type metric uint64

const noCandidate = metric(0x7FF << 52) // infinity

func metricOf(x float64) metric { return metric(math.Float64bits(x)) }
func (m metric) value() float64 { return math.Float64frombits(uint64(m)) }

// onlyIf returns the metric for a condition of 1, and more than noCandidate for 0.
func (m metric) onlyIf(condition int) metric { return m | metric(condition-1) }

// chaseList finds a word's candidate codewords. A trial flips a subset of the test positions and runs BDD.
// Its loops count where they might branch, since a processor cannot predict which trials succeed.
type chaseList struct {
	// These are by trial, and describe its candidate by the bits in which it differs from the signs of the sums.
	syndromes [maxTrials]bch.Syndrome
	located   [maxTrials]bch.Pattern // of which only those outside the test positions count
	changes   [maxTrials]uint8       // a subset of the test positions
	metrics   [maxTrials]metric

	code *bch.Code
	work *window.Work

	tests     []uint16 // the test positions
	testSizes [maxTestBits]float32
	// testBit has, by position, the bit that stands for it in a subset of the tests. Nowhere has the bit above those.
	testBit []uint16
	// costs[0][s] is that of flipping a subset s of the first four tests, and costs[1][s] of the others.
	costs [2][16]float64

	subsets    [2][]uint8 // by the word's parity and by trial
	decoded    []uint16   // the trials for which BDD did not fail
	candidates [maxTrials]uint8
	// foundFor has, by subset, the number of the last word with such a candidate.
	foundFor   [maxTrials]uint64
	wordsTried uint64
}

func newChaseList(code *bch.Code, testBits int, work *window.Work) chaseList {
	l := chaseList{code: code, work: work, tests: make([]uint16, testBits), testBit: make([]uint16, code.N+1)}
	l.testBit[code.Nowhere()] = 1 << maxTestBits
	// In an extended code, the subsets that make the word's parity plus t even give the whole list.
	for parity := range l.subsets {
		for subset := range uint(1) << testBits {
			if code.Extension == 0 || (parity+bits.OnesCount(subset)+code.T)%2 == 0 {
				l.subsets[parity] = append(l.subsets[parity], uint8(subset))
			}
		}
	}
	l.decoded = make([]uint16, maxTrials)
	return l
}

// takeTests finds the test positions, and hides them behind infinite sizes.
func (l *chaseList) takeTests(sizes []float32) { simd.TakeLeast(l.tests, l.testSizes[:], sizes) }

// try runs all trials.
// Until restoreTests, the sizes of the test positions are zero, as their costs come with the subsets.
func (l *chaseList) try(word *window.Incoming) {
	sizes := word.Sizes[:l.code.N+1]
	sizes[l.code.Nowhere()] = 0
	for i, position := range l.tests {
		l.testBit[position] = 1 << (i & 7)
		sizes[position] = 0
	}
	tabulateCosts(&l.costs[0], l.testSizes[:4])
	tabulateCosts(&l.costs[1], l.testSizes[4:])

	subsets := l.subsets[l.code.Parity(word.Syndrome)]
	l.runTrials(word.Syndrome, subsets)
	copy(l.changes[:], subsets)
}

// restoreTests undoes what takeTests and try did to the test positions.
func (l *chaseList) restoreTests(sizes []float32) {
	for i, position := range l.tests {
		l.testBit[position] = 0
		sizes[position] = l.testSizes[i&7]
	}
}

// tabulateCosts adds up each subset of four sizes.
func tabulateCosts(costs *[16]float64, sizes []float32) {
	a, b, c, d := float64(sizes[0]), float64(sizes[1]), float64(sizes[2]), float64(sizes[3])
	both := a + b
	four := func(first int, rest float64) {
		costs[first], costs[first+1], costs[first+2], costs[first+3] = rest, a+rest, b+rest, both+rest
	}
	four(0, 0)
	four(4, c)
	four(8, d)
	four(12, c+d)
}

func (l *chaseList) runTrials(syndrome bch.Syndrome, subsets []uint8) {
	columns, free := l.code.Columns(), l.tests
	var partner bch.Syndrome
	if l.code.Extension > 0 { // the first test keeps the parity, so it flips along with each other
		partner, free = columns[free[0]], free[1:]
		mask := -uint64(subsets[0])
		syndrome = syndrome.Xor(bch.Syndrome{Low: partner.Low & mask, High: partner.High & mask})
	}
	l.syndromes[0] = syndrome
	for i, position := range free {
		change, without := columns[position].Xor(partner), l.syndromes[:1<<(i&7)]
		with := l.syndromes[len(without):][:len(without)]
		for trial := range without {
			with[trial] = without[trial].Xor(change)
		}
	}
	l.decoded = l.code.DecodeSome(l.decoded[:maxTrials], l.located[:], l.syndromes[:len(subsets)])
	l.work.ExtraBDD += uint64(len(subsets) - 1)
	l.work.Estimations += uint64(len(subsets) - 1)
}

// price finds the changes and metrics of the trials, and lists those that give distinct candidates.
// Two that change the same tests are the same codeword, as they differ in at most 2t bits.
// One that locates a known zero has an infinite metric.
func (l *chaseList) price(sizes []float32) []uint8 {
	trials, testBit := l.decoded, l.testBit
	sizes = sizes[:len(testBit)]
	for _, number := range trials {
		trial := uint8(number)
		a, b := l.located[trial].At[0], l.located[trial].At[1]
		l.changes[trial] ^= uint8(testBit[a] ^ testBit[b])
		l.metrics[trial] = metricOf(float64(sizes[a]) + float64(sizes[b]))
	}
	for place := 2; place < l.code.T; place++ {
		for _, number := range trials {
			trial := uint8(number)
			position := l.located[trial].At[place]
			l.changes[trial] ^= uint8(testBit[position])
			l.metrics[trial] = metricOf(l.metrics[trial].value() + float64(sizes[position]))
		}
	}
	l.wordsTried++
	count, word := 0, l.wordsTried
	for _, number := range trials {
		trial := uint8(number)
		tests := l.changes[trial]
		total := metricOf(l.metrics[trial].value() + (l.costs[0][tests%16] + l.costs[1][tests/16]))
		l.metrics[trial] = total
		l.candidates[uint8(count)] = trial
		count += one(total < noCandidate) & one(l.foundFor[tests] != word)
		l.foundFor[tests] = word
	}
	return l.candidates[:count]
}

// best returns the candidate with the least metric.
func (l *chaseList) best(candidates []uint8) (best uint8, least metric) {
	winner, least := 0, noCandidate
	for _, trial := range candidates {
		m := l.metrics[trial]
		winner ^= (winner ^ int(trial)) & -one(m < least)
		least = min(least, m)
	}
	return uint8(winner), least
}

// one compiles to a comparison, with no branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}
