package hamming

import (
	"math"
	"math/bits"

	"scc-sim/internal/kernel/simd"
)

// MaxTestBits bounds a Chase decoder's test bits.
const MaxTestBits = 12

// llrCap is the |LLR| of the quantiser's top level.
const llrCap = 8

// Chase is a soft-decision decoder, for one goroutine.
//
// It flips each subset of a word's least reliable bits. A trial counts if its syndrome is zero, or is a column, whose
// bit is then flipped too. The codeword with the least sum of |LLR| over its changed bits wins, and if there is none,
// the word stays. Ties go to the earlier bit, and to the lower subset, whose bit 0 is the least reliable.
type Chase struct {
	testBits int
	// topLevel is the quantiser's, or 0 if there is none.
	topLevel float32
	// levelsPerLLR is the inverse of its step.
	levelsPerLLR float32
	// limit follows the channel, so that a few more bits of a word than testBits lie below it. It only saves time.
	limit float32

	// scratch
	reliabilities    []float32
	decisions, below []uint64
	trials           []trial
}

// trial is a subset of the test bits: the word's syndrome with those flipped, and the sum of their reliabilities.
type trial struct {
	syndrome syndrome
	cost     float64
}

// NewChase returns a decoder with up to MaxTestBits. Unless llrBits is 0, it is the width B of an LLR with its sign,
// from 2 on: scale |LLR| is rounded down to a multiple of 8/(2^(B-1) - 1), and capped at 8.
func NewChase(testBits, llrBits int, scale float64) *Chase {
	c := &Chase{testBits: testBits, limit: 1, trials: make([]trial, 1<<max(testBits-1, 0))}
	if llrBits > 0 {
		c.topLevel = float32(int(1)<<(llrBits-1) - 1)
		c.levelsPerLLR = float32(scale) * c.topLevel / llrCap
	}
	return c
}

// Decode fills both lists of words, with the hard decisions and with the decoder's.
// Each word has N of the LLRs, which are positive for a one.
func (c *Chase) Decode(decoded, received []Word, llrs []float32) {
	c.receive(llrs[:N*len(decoded)])
	for i := range decoded {
		received[i] = Word(c.decisions[2*i:])
		decoded[i] = c.decodeWord(received[i], (*[N]float32)(c.reliabilities[N*i:]), Word(c.below[2*i:]))
	}
}

// receive takes decisions and reliabilities. Quantised ones are whole numbers of levels, so that ties are exact.
func (c *Chase) receive(llrs []float32) {
	if len(c.reliabilities) != len(llrs) {
		c.reliabilities = make([]float32, len(llrs))
		c.decisions = make([]uint64, len(llrs)/64)
		c.below = make([]uint64, len(llrs)/64)
	}
	simd.Positives(c.decisions, llrs)
	if c.topLevel == 0 {
		simd.Magnitudes(c.reliabilities, llrs, 1)
	} else {
		simd.Magnitudes(c.reliabilities, llrs, c.levelsPerLLR)
		simd.Steps(c.reliabilities, c.topLevel, 1)
	}
	simd.MagnitudesBelow(c.below, c.reliabilities, c.limit)
	c.adaptLimit()
}

// adaptLimit aims for so many bits below the limit that few words have less than their test bits there.
func (c *Chase) adaptLimit() {
	const step, lowest, highest = 1.05, 1e-20, 1e20
	count := 0
	for _, half := range c.below {
		count += bits.OnesCount64(half)
	}
	wanted := c.testBits*3/2 + 4
	if count < wanted*len(c.below)/2 {
		c.limit = min(c.limit*step, highest)
	} else {
		c.limit = max(c.limit/step, lowest)
	}
}

func (c *Chase) decodeWord(w Word, reliabilities *[N]float32, belowLimit Word) Word {
	s := w.syndrome()
	if s == 0 {
		return w
	}
	if c.testBits == 0 {
		if position := positionOf[s]; position != noColumn {
			w.flip(position)
		}
		return w
	}
	var room [MaxTestBits]uint8
	tested := room[:c.testBits]
	findLeast(tested, reliabilities, belowLimit)
	if position := positionOf[s]; position != noColumn && beatsAllOthers(position, tested, reliabilities) {
		w.flip(position)
		return w
	}
	subset, found := c.bestSubset(s, tested, reliabilities)
	if !found {
		return w
	}
	for ; subset != 0; subset &= subset - 1 {
		position := tested[bits.TrailingZeros(subset)]
		w.flip(position)
		s ^= columns[position]
	}
	w.flip(positionOf[s])
	return w
}

// findLeast lists the positions of least reliability, the least first.
// They are among the likely ones, if there are enough of those.
func findLeast(positions []uint8, reliabilities *[N]float32, likely Word) {
	if likely.Distance(Word{}) < len(positions) {
		likely = Word{math.MaxUint64, math.MaxUint64}
	}
	// A key is a reliability's bits, which sort as its value does, above its position.
	var room [MaxTestBits]uint64
	least := room[:len(positions)]
	for i := range least {
		least[i] = math.MaxUint64
	}
	for half, ones := range likely {
		for ; ones != 0; ones &= ones - 1 {
			position := (64*half + bits.TrailingZeros64(ones)) % N
			key := uint64(math.Float32bits(reliabilities[position]))<<8 | uint64(position)
			for i, held := range least {
				least[i] = min(held, key)
				key = max(held, key)
			}
		}
	}
	for i, key := range least {
		positions[i] = uint8(key)
	}
}

// beatsAllOthers reports whether flipping one bit surely wins, which spares the trials.
// The code's distance is 4, so any other codeword needs three flips or more.
func beatsAllOthers(position uint8, tested []uint8, reliabilities *[N]float32) bool {
	const rounding = 1 - 1e-6
	if len(tested) < 3 {
		return false
	}
	leastThree := reliabilities[tested[0]%N] + reliabilities[tested[1]%N] + reliabilities[tested[2]%N]
	return reliabilities[position%N] < rounding*leastThree
}

// bestSubset returns the winning trial, as a mask over the tested positions.
//
// Every column has odd weight, so only trials of odd weight can end in one. The others count if their syndrome is
// zero, but then a lower subset, with one bit less, has found the same codeword. So the weight settles bit 0.
func (c *Chase) bestSubset(s syndrome, tested []uint8, reliabilities *[N]float32) (subset uint, found bool) {
	alone := func(position uint8) trial { return trial{columns[position], float64(reliabilities[position%N])} }
	trials := c.trials
	trials[0] = trial{syndrome: s}
	for bit, position := range tested[1:] {
		without, with := trials[:1<<bit], trials[1<<bit:][:1<<bit]
		added := alone(position)
		for i, t := range without {
			with[i] = trial{t.syndrome ^ added.syndrome, t.cost + added.cost}
		}
	}

	// A key is a cost's bits, with the subset in place of the last ones. A trial that finds no codeword has all ones.
	const subsetMask = 1<<MaxTestBits - 1
	best := uint64(math.MaxUint64)
	bitZero := [2]trial{alone(tested[0]), {}} // by the weight without it
	for upperBits, t := range trials {
		odd := t.syndrome.oddWeight()
		position := positionOf[(t.syndrome^bitZero[odd].syndrome)%syndromes]
		cost := t.cost + bitZero[odd].cost + float64(reliabilities[position%N])
		key := math.Float64bits(cost)&^subsetMask | uint64(2*upperBits+1-odd)
		onesIfNoColumn := -uint64(position / noColumn)
		best = min(best, key|onesIfNoColumn)
	}
	return uint(best & subsetMask), best != math.MaxUint64
}

// noColumn is the position of a syndrome that no single error has.
const noColumn = N

var positionOf = func() (table [syndromes]uint8) {
	for s := range table {
		table[s] = noColumn
	}
	for position, column := range columns {
		table[column] = uint8(position)
	}
	return table
}()
