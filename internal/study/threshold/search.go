// Package threshold finds the SNR at which a curve crosses a BER.
package threshold

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"scc-sim/internal/channel"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
	"scc-sim/internal/theory"
)

// Goal says what to find, and how much to spend on it.
type Goal struct {
	BER float64
	// ToleranceDB is the half-width at which the interval is narrow enough.
	ToleranceDB float64
	// MaxBits and, unless zero, MaxTime bound the sums over the curve's points. A MaxBits of zero is the default.
	MaxBits uint64
	MaxTime time.Duration
}

// DefaultBits is the budget that leaves room for some long bursts, whose size grows with the blocks.
func DefaultBits(ber float64, curve sim.Point) uint64 {
	blockBits := float64(max(curve.Shape().BlockBits(), 128*128))
	return uint64(min(max(20*blockBits/ber, 1e10), 1e18))
}

// NotReached is the status of a search that has no simulated point on each side of the target.
const NotReached sim.Status = "not-reached"

// Crossing is where a curve meets the target. The SNRs are NaN if it was not reached.
type Crossing struct {
	// SNR is in dB, and lies between simulated points. Low and High are its 95 % interval, and may be infinite.
	SNR, Low, High float64
	Status         sim.Status
	Bits           uint64
	Seconds        float64
	// Points are those that the results file has of the curve, by rising SNR.
	Points []sim.Result
	// Estimate is nil unless the crossing was reached by rare sampling.
	Estimate *Makeup
}

// Sound is false for an estimate that is not to be trusted.
func (c Crossing) Sound() bool { return c.Estimate == nil || c.Estimate.Doubt == "" }

// HalfWidth is half the interval's length.
func (c Crossing) HalfWidth() float64 { return (c.High - c.Low) / 2 }

// Find searches a curve. Each step depends only on the curve's points in the
// results file, so a search resumes by itself, and makes use of any points that are there.
func Find(ctx context.Context, s *study.Simulator, curve sim.Point, seed uint64, goal Goal) (Crossing, error) {
	if curve.Estimated() {
		return estimate(ctx, s, curve, seed, goal)
	}
	goal.MaxBits = cmp.Or(goal.MaxBits, DefaultBits(goal.BER, curve))
	for {
		c := survey(s, curve, seed, goal)
		snr, chains := nextStep(c.Points, curve, goal.BER)
		reached := c.Status != NotReached
		var verdict sim.Status
		switch {
		case reached && c.HalfWidth() <= goal.ToleranceDB:
			verdict = sim.Precise
		case c.Bits >= goal.MaxBits, snr < lowestSNR, snr > highestSNR:
			verdict = sim.BitLimit
		case goal.MaxTime > 0 && c.Seconds >= goal.MaxTime.Seconds():
			verdict = sim.TimeLimit
		}
		if verdict != "" {
			if reached {
				c.Status = verdict
			}
			return c, nil
		}

		point := curve.AtSNR(snr)
		before, chainBits := s.Results.Find(point, seed), uint64(curve.Chain.Counted)*uint64(curve.Shape().InfoBits())
		budget := sim.Budget{MaxBits: before.Bits() + min(chains*chainBits, goal.MaxBits-c.Bits)}
		budget.MaxTime = goal.timeLeft(c.Seconds - before.Seconds)
		inAll := c.bitsInAll(curve, goal)
		undo := watchSearch(s, goal, c.Seconds-before.Seconds, func(r *sim.Result) float64 { return float64(c.Bits-before.Bits()+r.Bits()) / inAll })
		_, err := s.Point(ctx, point, seed, budget)
		if undo(); err != nil {
			return c, err
		}
	}
}

// gather returns the curve's points so far, with no crossing yet.
func gather(s *study.Simulator, curve sim.Point, seed uint64) Crossing {
	c, name := Crossing{SNR: math.NaN(), Low: math.NaN(), High: math.NaN(), Status: NotReached}, s.Results.Current(curve).Curve()
	for _, row := range s.Results.Rows() {
		if row.ChainIDs.HasSeed(seed) && row.Curve() == name {
			c.Points, c.Bits, c.Seconds = append(c.Points, row.Result), c.Bits+row.Bits(), c.Seconds+row.Seconds
		}
	}
	slices.SortFunc(c.Points, func(a, b sim.Result) int { return cmp.Compare(a.Channel.SNR, b.Channel.SNR) })
	return c
}

// survey estimates the crossing from the counted points so far.
func survey(s *study.Simulator, curve sim.Point, seed uint64, goal Goal) Crossing {
	c := gather(s, curve, seed)
	if lastAbove(c.Points, goal.BER) < 0 {
		return c
	}
	// A fit is only believed once the far side has been watched long enough for bursts to have shown,
	// and a point lies close to the crossing.
	const leastBeyond = 2
	if fit, ok := fitNear(c.Points, goal.BER); ok && fit.beyond >= leastBeyond && fit.nearest <= coarsestGrid && fit.snrAt(0) >= c.Points[0].Channel.SNR {
		c.SNR, c.Status = fit.snrAt(0), sim.Running
		c.Low, c.High = fit.interval()
	}
	return c
}

// The search's range and steps, in dB.
const (
	lowestSNR, highestSNR = channel.MinSNR, 80
	stride                = 0.32
	finestStep            = 0.005
	coarsestGrid          = 4 * finestStep
)

// nextStep says where to simulate next, and how many more chains.
func nextStep(points []sim.Result, curve sim.Point, target float64) (snr float64, chains uint64) {
	above := lastAbove(points, target)
	switch {
	case len(points) == 0:
		// Waterfalls lie near 2t errors in a word.
		start := theory.UncodedSNR(curve.Channel.PAM, min(2*float64(curve.Code.T)/float64(curve.Code.N), 0.4))
		return math.Round(start/stride) * stride, 1
	case above < 0:
		return points[0].Channel.SNR - stride*float64(len(points)), 1
	case above == len(points)-1 && points[above].Chains == 1:
		return points[above].Channel.SNR + stride, 1
	}

	// Single chains narrow the bracket, and then make the points before it trustworthy.
	last, gap := points[above], math.Inf(1)
	if above+1 < len(points) {
		gap = points[above+1].Channel.SNR - last.Channel.SNR
	}
	const coarse = 4.5 * finestStep
	if last.Chains == 1 && gap > coarse {
		return onGrid(last.Channel.SNR+gap/2, finestStep), 1
	}
	if last.BER() > 3*target && last.FailedChains < trustedChains {
		return last.Channel.SNR, max(last.Chains/2, 2)
	}
	var total uint64
	for _, p := range points[max(above-1, 0):] {
		total += p.Chains
	}
	chains = max(total/6, 2)
	fit, ok := fitNear(points, target)
	if !ok || fit.slopeVariance > fit.slope*fit.slope/25 {
		// The slope is not known yet: look on both sides in turn, where the fewer bursts have been seen.
		if snr, needed := anchor(points[:above+1], target); needed {
			return snr, 4
		}
		if !ok {
			return onGrid(last.Channel.SNR+min(gap/2, stride), finestStep), chains
		}
	}
	// Come down a decade at a time, on a grid on which the BER changes by at most about half.
	grid := finestStep
	for grid < coarsestGrid && -fit.slope*grid < 0.3 {
		grid *= 2
	}
	level := max(math.Log(last.BER()/target/10), 0)
	return onGrid(min(max(fit.snrAt(level), last.Channel.SNR-stride), last.Channel.SNR+stride), grid), chains
}

// anchor returns an SNR well above the target BER, where bursts come cheaply, if too few have been seen there.
func anchor(points []sim.Result, target float64) (snr float64, needed bool) {
	const enough = 20
	for i := len(points) - 1; i >= 0; i-- {
		p := points[i]
		if p.BER() < min(5*target, (target+0.5)/2) {
			continue
		}
		if i+1 < len(points) && p.BER() > 100*target && points[i+1].Channel.SNR-p.Channel.SNR > 2.5*finestStep {
			return onGrid((p.Channel.SNR+points[i+1].Channel.SNR)/2, finestStep), true
		}
		return p.Channel.SNR, p.FailedChains < enough
	}
	return points[0].Channel.SNR - stride, points[0].Channel.SNR-stride > lowestSNR
}

// onGrid rounds up.
func onGrid(snr, grid float64) float64 { return math.Ceil(snr/grid-1e-6) * grid }

// Gain returns how many dB less a curve needs than a baseline, with its 95 % interval.
func Gain(c, baseline Crossing) (gain, low, high float64) {
	gain = baseline.SNR - c.SNR
	return gain, gain - math.Hypot(baseline.SNR-baseline.Low, c.High-c.SNR), gain + math.Hypot(baseline.High-baseline.SNR, c.SNR-c.Low)
}
