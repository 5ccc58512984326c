package compare

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
)

// evidence is what one side knows of a BER.
// Unless it is an estimate, that is a Poisson count of equal bursts, of which ber x exposure were seen.
type evidence struct {
	ber float64
	// exposure is the bits that were counted, over the errors in a burst.
	exposure float64
	// fixedEvents says that the BER has a given relative error, so that the events stay the same if it moves.
	fixedEvents bool
	// spread is set for an estimate above zero, in place of exposure.
	spread *spread
}

func evidenceOf(row results.Row, burst float64) evidence {
	if row.Estimated() {
		low, high := row.Interval()
		return estimateEvidence(row.BER(), low, high, row.Units())
	}
	return evidence{ber: row.BER(), exposure: float64(row.Bits()) / burst}
}

// tableEvidence is a BER with a relative standard error.
func tableEvidence(ber, relativeError float64) evidence {
	return evidence{ber: ber, exposure: 1 / (relativeError * relativeError * ber), fixedEvents: true}
}

// boundEvidence is a BER of zero with its 95 % upper bound.
func boundEvidence(high float64) evidence {
	const unseenEvents = 3 // the mean of a Poisson count that is zero 5 % of the time
	return evidence{exposure: unseenEvents / max(high, 1e-200)}
}

func (e evidence) movedBy(factor float64) evidence {
	e.ber *= factor
	if e.fixedEvents {
		e.exposure /= factor
	}
	return e
}

// misfit is twice the log-likelihood that is lost by taking the true BER as the given one.
func (e evidence) misfit(ber float64) float64 {
	if e.spread != nil {
		return e.spread.misfit(math.Log(ber / e.ber))
	}
	if e.ber == 0 {
		return 2 * e.exposure * ber
	}
	return 2 * e.exposure * (e.ber*math.Log(e.ber/ber) + ber - e.ber)
}

// deviance is the signed root of the likelihood-ratio statistic for both sides having one BER.
func deviance(a, b evidence) float64 {
	if a.ber == b.ber {
		return 0
	}
	if a.spread != nil || b.spread != nil {
		return math.Copysign(math.Sqrt(leastMisfit(a, b)), a.ber-b.ber)
	}
	common := (a.ber*a.exposure + b.ber*b.exposure) / (a.exposure + b.exposure)
	return math.Copysign(math.Sqrt(max(a.misfit(common)+b.misfit(common), 0)), a.ber-b.ber)
}

// normalise turns Student's t into a normal score, since the burst size was estimated from the same chains.
// With few failed chains that size is a safe guess, not an estimate, and the score stands.
func normalise(t float64, tally sim.Tally) float64 {
	const (
		many  = 10_000
		limit = 37 // where the normal tail underflows
	)
	z := math.Abs(t)
	if tally.FailedChains >= sim.MinFailedChains {
		student := distuv.StudentsT{Sigma: 1, Nu: min(float64(tally.Chains-1), many)}
		z = -distuv.UnitNormal.Quantile(student.CDF(-z))
	}
	return math.Copysign(min(z, limit), t)
}
