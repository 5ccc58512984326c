package paper

import (
	"math"
	"slices"
)

// Verdict is how a measurement stands to a claim.
type Verdict string

// The verdicts.
const (
	Agrees Verdict = "agrees"
	// Tie says that the paper names a winner, which the measurement cannot tell from a rival.
	Tie Verdict = "tie"
	// KnownDifference is a result that differs from the paper as an independent model's does.
	KnownDifference Verdict = "known difference"
	Disagrees       Verdict = "DISAGREES"
	NotMeasured     Verdict = "NOT MEASURED"
)

// span is a range of values.
type span struct{ low, high float64 }

func exactly(x float64) span { return span{x, x} }

func (s span) finite() bool { return !math.IsNaN(s.low+s.high) && !math.IsInf(s.high-s.low, 0) }

// meets reports whether two ranges come within slack of each other.
func (s span) meets(other span, slack float64) bool {
	return s.low <= other.high+slack && s.high >= other.low-slack
}

// judge agrees if a measured interval comes within slack of the expected values.
func judge(measured, expected span, slack float64) Verdict {
	switch {
	case !measured.finite():
		return NotMeasured
	case !measured.meets(expected, slack):
		return Disagrees
	}
	return Agrees
}

// judgeByModel is judge for a claim on which the model differs from the paper, and is the reference.
// An interval that holds the paper's value shows no difference.
func judgeByModel(measured, paper, model span, slack float64) Verdict {
	verdict := judge(measured, model, slack)
	if verdict == Agrees && !measured.meets(paper, 0) {
		return KnownDifference
	}
	return verdict
}

// judgeLead judges a claim that only says which of two curves is ahead, by the interval of the gain.
func judgeLead(gain span) Verdict {
	switch {
	case !gain.finite():
		return NotMeasured
	case gain.low > 0:
		return Agrees
	case gain.high < 0:
		return Disagrees
	}
	return Tie
}

// judgeLowest judges a claim that one of several BERs is the lowest, by their intervals. It also lists
// the BERs that may be the lowest: all but those whose interval lies wholly above another's.
func judgeLowest(bers []span, claimed int) (verdict Verdict, lowest []int) {
	leastHigh := math.Inf(1)
	for _, ber := range bers {
		if !ber.finite() {
			return NotMeasured, nil
		}
		leastHigh = min(leastHigh, ber.high)
	}
	for i, ber := range bers {
		if ber.low <= leastHigh {
			lowest = append(lowest, i)
		}
	}
	switch {
	case !slices.Contains(lowest, claimed):
		return Disagrees, lowest
	case len(lowest) > 1:
		return Tie, lowest
	}
	return Agrees, lowest
}
