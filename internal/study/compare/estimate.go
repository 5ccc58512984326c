package compare

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/files/results"
)

// spread is the uncertainty of an estimate's logarithm: Student's distribution, with a scale of its own on each side.
type spread struct {
	// below is infinite if the interval reaches down to zero.
	below, above float64
	freedom      float64
}

// estimateEvidence takes an estimate with the 95 % interval that so many walkers gave it.
func estimateEvidence(ber, low, high float64, walkers uint64) evidence {
	if ber == 0 {
		return boundEvidence(high)
	}
	const leastScale = 1e-3 // what the digits of a walker's sample hold
	freedom := max(float64(walkers)-1, 1)
	quantile := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975)
	below := max(math.Log(ber/low)/quantile, leastScale)
	above := max(math.Log(high/ber)/quantile, leastScale)
	return evidence{ber: ber, spread: &spread{below, above, freedom}}
}

// misfit is the square of the normal score for a BER at some distance in the logarithm.
// Student's t with v degrees of freedom has about the score z, with z^2 = (v - 1/2) ln(1 + t^2/v).
func (s *spread) misfit(distance float64) float64 {
	t := distance / s.above
	if distance < 0 {
		t = distance / s.below
	}
	return (s.freedom - 0.5) * math.Log1p(t*t/s.freedom)
}

// leastMisfit finds the BER between two sides' that fits both best.
// Long tails can give two minima, so it tries a grid, and then finer ones.
func leastMisfit(a, b evidence) float64 {
	const (
		grids   = 3
		steps   = 100
		deepest = 40 // how far below the other side, in the logarithm, the search goes towards a side without errors
	)
	top := math.Log(max(a.ber, b.ber))
	from, to := math.Log(min(a.ber, b.ber)), top
	if math.IsInf(from, -1) {
		from = top - deepest
	}
	least, best := math.Inf(1), top
	for range grids {
		step := (to - from) / steps
		for i := range steps + 1 {
			at := from + float64(i)*step
			if misfit := a.misfit(math.Exp(at)) + b.misfit(math.Exp(at)); misfit < least {
				least, best = misfit, at
			}
		}
		from, to = best-step, best+step
	}
	return max(least, 0)
}

// sound leaves out the estimates that are not to be trusted.
func sound(rows []results.Row) []results.Row {
	return those(rows, func(r results.Row) bool { return r.Sound() })
}

// betterKnown reports whether a row says more of a point than another does.
func betterKnown(a, b results.Row) bool {
	if a.Superseded != b.Superseded {
		return b.Superseded
	}
	if !a.Estimated() && !b.Estimated() {
		return a.Blocks > b.Blocks
	}
	aLow, aHigh := a.Interval()
	bLow, bHigh := b.Interval()
	if aLow == 0 && bLow == 0 {
		return aHigh < bHigh
	}
	return aHigh/aLow < bHigh/bLow
}
