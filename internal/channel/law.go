package channel

import (
	"math"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
)

// law is the distribution of a symbol's Outcome, arranged for drawing whole blocks.
// Wrong symbols are rare and are reached by geometric gaps; right ones get only marks.
type law struct {
	symbolBits int
	gaps       aliasTable

	wrong      []Outcome
	wrongTable aliasTable

	// A right 1-bit symbol is a HUB, or no HRB, if a 31-bit uniform number is below these.
	hubBelow, unsureBelow uint32

	// Larger right symbols are drawn a run at a time. A run has its HUB marks in its low half, and its HRB marks above.
	runs     []uint64
	runTable aliasTable
	runBits  int
}

// longGap, as a draw, skips that many symbols and finds no error. Gaps have no memory, so this is exact.
const longGap = 1023

func newLaw(symbolBits int, outcomes []Outcome) *law {
	l := &law{symbolBits: symbolBits}
	var right []Outcome
	var wrongWeights []float64
	pWrong := 0.0
	for _, outcome := range outcomes {
		if outcome.Wrong == 0 {
			right = append(right, outcome)
			continue
		}
		l.wrong = append(l.wrong, outcome)
		wrongWeights = append(wrongWeights, outcome.Probability)
		pWrong += outcome.Probability
	}
	if pWrong > 0 {
		l.wrongTable = newAliasTable(wrongWeights)
	}
	gapWeights := make([]float64, longGap+1)
	for gap := range gapWeights {
		gapWeights[gap] = math.Exp(float64(gap) * math.Log1p(-pWrong))
		if gap < longGap {
			gapWeights[gap] *= pWrong
		}
	}
	l.gaps = newAliasTable(gapWeights)

	if symbolBits == 1 {
		l.setThresholds(right, 1-pWrong)
	} else {
		l.setRuns(right)
	}
	return l
}

func (l *law) setThresholds(right []Outcome, pRight float64) {
	var hub, unsure float64
	for _, outcome := range right {
		hub += float64(outcome.HUB) * outcome.Probability
		unsure += float64(1-outcome.HRB) * outcome.Probability
	}
	threshold := func(p float64) uint32 { return uint32(min(math.Round(p/pRight*(1<<31)), 1<<31-1)) }
	l.hubBelow, l.unsureBelow = threshold(hub), threshold(unsure)
}

func (l *law) setRuns(right []Outcome) {
	const maxRuns = 1024 // keeps the tables in the first-level cache
	l.runs = []uint64{0}
	weights := []float64{1}
	canGrow := func() bool { return l.runBits+l.symbolBits <= 32 && len(l.runs)*len(right) <= maxRuns }
	for l.runBits == 0 || canGrow() {
		var longer []uint64
		var longerWeights []float64
		for i, run := range l.runs {
			for _, next := range right {
				marks := uint64(next.HUB) | uint64(next.HRB)<<32
				longer = append(longer, run|marks<<l.runBits)
				longerWeights = append(longerWeights, weights[i]*next.Probability)
			}
		}
		l.runs, weights = longer, longerWeights
		l.runBits += l.symbolBits
	}
	l.runTable = newAliasTable(weights)
}

// wrongSymbols lists in dst, which has room for one more than all, the wrong ones among so many symbols.
func (l *law) wrongSymbols(dst []uint32, symbols int, random *rng.Stream) []uint32 {
	count, next := 0, uint64(0)
	dst = dst[:symbols+1]
	for {
		uniform := random.Unread()
		var used int
		used, count, next = followGaps(dst, count, next, (*[longGap + 1]uint64)(l.gaps), uniform)
		if used > 0 {
			random.Skip(used)
			return dst[:count]
		}
		random.Skip(len(uniform))
	}
}

// followGaps goes on from the symbol next, with count errors in dst.
// If a gap leads past the last symbol, it says how many words that took.
func followGaps(
	dst []uint32, count int, next uint64, gaps *[longGap + 1]uint64, uniform []uint64,
) (used, newCount int, newNext uint64) {
	symbols := uint64(len(dst) - 1)
	for i, word := range uniform {
		// This is aliasTable.draw, in a form that is shorter if the result is not an index.
		entry := gaps[word&longGap]
		gap := entry & choiceMask
		if word|choiceMask < entry {
			gap = word & longGap
		}
		next += gap
		if next >= symbols {
			return i + 1, count, next
		}
		if gap != longGap {
			dst[count] = uint32(next)
			count, next = count+1, next+1
		}
	}
	return 0, count, next
}

// markAsRight draws the marks of n bits as if every symbol were right. It overwrites uniform.
func (l *law) markAsRight(hub, hrb bitvec.Vector, n int, uniform *[chunk]uint64, random *rng.Stream) {
	if l.symbolBits == 1 {
		for first := 0; first < n; first += 2 * chunk {
			part := uniform[:simd.Padded(min(2*chunk, n-first))/2]
			random.Fill(part)
			simd.UniformsBelow(hub[first/64:], hrb[first/64:], part, l.hubBelow, l.unsureBelow)
		}
		for i := range hrb {
			hrb[i] = ^hrb[i]
		}
		return
	}
	clear(hub)
	clear(hrb)
	runs, table := l.runs, l.runTable
	runBits := uint(l.runBits) % 64
	perWord := 32 / l.runBits
	for first := 0; first < n; {
		random.Fill(uniform[:256])
		for rest := uniform[:256]; len(rest) >= perWord && first < n; rest = rest[perWord:] {
			var marks uint64
			for _, word := range rest[:perWord] {
				marks = marks<<runBits | runs[table.draw(word)]
			}
			hub.XorWindow(first, marks&math.MaxUint32)
			hrb.XorWindow(first, marks>>32)
			first += perWord * l.runBits
		}
	}
}

// markAsWrong draws anew the marks of some wrong 1-bit symbols, from a uniform word each.
func (l *law) markAsWrong(hub, hrb bitvec.Vector, errors []uint32, uniform []uint64) {
	hrb, uniform = hrb[:len(hub)], uniform[:len(errors)]
	table, outcomes := l.wrongTable, l.wrong
	for k, i := range errors {
		outcome := &outcomes[table.draw(uniform[k])]
		bit := uint64(1) << (i % 64)
		hub[i/64] = hub[i/64]&^bit | bit&-uint64(outcome.HUB)
		hrb[i/64] = hrb[i/64]&^bit | bit&-uint64(outcome.HRB)
	}
}
