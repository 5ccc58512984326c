package theory

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/bch"
)

// Scaling is a law for the waterfall of blocks of finite size, in terms of the pre-FEC BER p.
//
// A burst begins where some blocks have more errors than usual, and ends where some have fewer. A block has
// N = n²p/4 errors, give or take √N, so the chance of either in a span is a Gaussian tail in √N ln p.
// The constants are fitted to counts and estimates of standard decoding; docs/design.md says how well.
type Scaling struct {
	// Onset is the p at which a burst begins in one span of 44, which is two deviations out in the tail.
	Onset float64
	// Recovery is the p at which a burst lasts nine spans. It is infinite if each block stands alone.
	Recovery float64

	code              bch.Params
	isExtended        bool
	miscorrectionRate float64
	groups            int
}

const onsetDeviations = 2

// NewScaling predicts the law of plain BDD on a resolved code, from density evolution.
func NewScaling(code bch.Params, s Schedule, miscorrects bool) Scaling {
	law := Scaling{code: code, isExtended: code.ExtensionBits() > 0, groups: s.Groups, Recovery: math.Inf(1)}
	if miscorrects {
		law.miscorrectionRate = miscorrectionRate(code)
	}
	// So many deviations lie between the onset and the threshold of infinitely large blocks.
	const belowThreshold = 1.4
	n := float64(code.N)
	law.Onset = s.criticalLoad(code.T, law.miscorrectionRate) / n
	law.Onset *= math.Exp(-belowThreshold * law.deviation())
	if s.Groups > 0 {
		// A decoder in a burst has no clean neighbour to start from. Its miscorrections weigh less, as few are undone.
		const byCrowding, weight = 0.45, 0.5
		alone := Schedule{Iterations: s.Groups * s.Iterations}
		law.Recovery = alone.criticalLoad(code.T, weight*law.miscorrectionRate) / n
		law.Recovery *= math.Exp(-byCrowding * law.crowding())
	}
	return law
}

// crowding measures how little room the window leaves, for a decoder to fall behind in and to catch up again.
func (s Scaling) crowding() float64 {
	if s.groups == 0 {
		return 0
	}
	return 1 / float64(s.groups*s.groups)
}

// BlockSpread is 1/√N at the onset.
func (s Scaling) BlockSpread() float64 { return 2 / (float64(s.code.N) * math.Sqrt(s.Onset)) }

// deviation is the change of ln p that moves the onset of bursts by one standard deviation.
func (s Scaling) deviation() float64 {
	const base, perT, byCrowding = 0.375, 0.058, 2.6
	return (base + perT*float64(s.code.T)) * (1 + byCrowding*s.crowding()) * s.BlockSpread()
}

// tail is the Gaussian Q function, kept above zero.
func tail(deviations float64) float64 { return math.Erfc(min(deviations, 30)/math.Sqrt2) / 2 }

// BurstRate is the chance that a burst begins in a span.
func (s Scaling) BurstRate(p float64) float64 {
	return tail(onsetDeviations + math.Log(s.Onset/p)/s.deviation())
}

// AtBurstRate is the inverse of BurstRate.
func (s Scaling) AtBurstRate(rate float64) (p float64) {
	deviations := -distuv.UnitNormal.Quantile(rate)
	return s.Onset * math.Exp((onsetDeviations-deviations)*s.deviation())
}

// Through returns the law with its onset moved, so that it has a counted rate of bursts at p.
func (s Scaling) Through(p, rate float64) Scaling {
	const rounds = 4 // the deviation depends a little on the onset
	for range rounds {
		s.Onset *= p / s.AtBurstRate(rate)
	}
	return s
}

// BurstSpans is the mean length of a burst.
func (s Scaling) BurstSpans(p float64) float64 {
	const atRecovery, perSpread = 1.2, 2 // deviations
	return 1 / tail(atRecovery+perSpread*math.Log(p/s.Recovery)/s.BlockSpread())
}

// BER is the error rate from bursts.
func (s Scaling) BER(p float64) float64 {
	const shareLeft = 0.4 // of the channel's errors, in a burst
	burstToClean := s.BurstRate(p) * s.BurstSpans(p)
	return shareLeft * p * burstToClean / (1 + burstToClean)
}

// MiscorrectedCrossover is the chance that a bit of a stall pattern is wrong, by the channel or by a miscorrection.
// Those grow rarer with the distance from the waterfall.
func (s Scaling) MiscorrectedCrossover(p float64) float64 {
	const weight = 0.7 // which meets estimated floors, and that of Smith et al. (2012)
	return p * (1 + weight*math.Sqrt(s.miscorrectionRate)*min(p/s.Onset, 1))
}
