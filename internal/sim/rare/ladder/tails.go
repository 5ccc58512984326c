package ladder

import (
	"math"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
)

// grade sorts symbols: a strong error has a wrong bit whose |LLR| reaches the cut, and a weak one has none.
type grade int

const (
	right grade = iota
	weak
	strong
	grades
)

// byGrade has a number for each grade.
type byGrade [grades]float64

// tails is the law of a symbol on every rung of a route.
type tails struct {
	all, beyondCut *channel.Tail
	// anyError and strongError are their probabilities. Behind an inner code, they are both that of a wrong unit.
	anyError, strongError float64
	// real has the probabilities of the grades on the real channel.
	real    byGrade
	cut     float64
	marking quant.Config
	// hub and hrb are the marking's limits of |LLR|.
	hub, hrb float64
}

// newTails returns false if the route does not serve the system.
func newTails(s system.System, snr float64, route Route) (*tails, bool) {
	pam := s.Constellation(snr)
	t := &tails{all: pam.Tail(0), marking: s.Decoder.Marking()}
	t.beyondCut = t.all
	if route == StrongErrors && !t.chooseCut(pam) {
		return nil, false
	}
	t.anyError, t.strongError = t.all.Probability, t.beyondCut.Probability
	if s.Clusters != nil {
		t.anyError, t.strongError = s.Clusters.WrongShare(), s.Clusters.WrongShare()
	}
	t.real = t.at(1)
	return t, true
}

// chooseCut looks for a limit that the decoder can see. The first choice is that of
// its HRBs, unless it takes hardly any error for one, or most. It reports whether it found one.
func (t *tails) chooseCut(pam channel.PAM) bool {
	const fewest, usual, most = 1.0 / 300, 1.0 / 32, 1.0 / 2 // shares of all wrong symbols
	if t.marking.Detail == quant.HardDecisions {
		return false
	}
	suits := func(cut float64) bool {
		t.cut = cut
		t.beyondCut = pam.Tail(cut)
		share := t.beyondCut.Probability / t.all.Probability
		return share >= fewest && share <= most
	}
	t.hub, t.hrb = t.marking.Limits()
	switch {
	case suits(t.hrb):
		return true
	case t.marking.Detail == quant.Marks:
		return suits(t.hub)
	}
	return suits(t.marking.LevelFrom(cutLeaving(pam, usual*t.all.Probability)))
}

// cutLeaving finds, by bisection, the cut whose tail has a given probability.
func cutLeaving(pam channel.PAM, probability float64) float64 {
	const highest, finest = 64, 0.125
	low, high := 0.0, float64(highest)
	for high-low > finest {
		middle := (low + high) / 2
		if pam.Tail(middle).Probability > probability {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// weakExponent makes weak errors a little more frequent too, as they are in a failure by strong ones.
const weakExponent = 0.07

// at returns the probabilities of the grades on a rung.
func (t *tails) at(kappa float64) (p byGrade) {
	p[strong] = t.strongError * kappa
	p[weak] = (t.anyError - t.strongError) * math.Pow(kappa, weakExponent)
	p[right] = 1 - p[weak] - p[strong]
	return p
}

// reachesCut reports whether a bit's |LLR| does, as far as the decoder is told.
func (t *tails) reachesCut(b *quant.Block, bit int) bool {
	switch t.cut {
	case 0:
		return true
	case t.hrb:
		return b.HRB.Bit(bit) == 1
	case t.hub:
		return b.HUB.Bit(bit) == 0
	}
	const rounding = 1 - 1e-6 // so that a quantiser's level reaches itself in float32
	return float64(b.Reliability[bit]) >= rounding*t.cut*t.marking.Scale
}

// draw returns the wrong bits of a wrong symbol of some grade, as a mask.
// Unless llrs is empty, it gets the symbol's LLRs.
func (t *tails) draw(g grade, llrs []float32, random *rng.Stream) (wrong uint8) {
	if g == strong {
		return t.beyondCut.Draw(llrs, random)
	}
	// Half of the errors or more are weak, so this soon ends.
	for {
		wrong = t.all.Draw(llrs, random)
		var reachesCut uint8
		for bit, llr := range llrs {
			if math.Abs(float64(llr)) >= t.cut {
				reachesCut |= 1 << bit
			}
		}
		if wrong&reachesCut == 0 {
			return wrong
		}
	}
}
