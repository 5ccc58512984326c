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
	// Guess may be nil.
	Guess *Guess
}

// DefaultBits is the budget that leaves room for some long bursts, whose size grows with the blocks.
func DefaultBits(ber float64, curve sim.Point) uint64 {
	const usualBlockBits, blocksOfErrors, fewest, most = 128 * 128, 20, 1e10, 1e18
	blockBits := float64(max(curve.Shape().BlockBits(), usualBlockBits))
	return uint64(min(max(blocksOfErrors*blockBits/ber, fewest), most))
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

// InnerBER is the error rate that leaves an inner decoder at the crossing, by the
// nearest point on either side. It is NaN if there is no inner code, or no crossing.
func (c Crossing) InnerBER() float64 {
	past := slices.IndexFunc(c.Points, func(p sim.Result) bool { return p.Channel.SNR > c.SNR })
	if past < 1 || !c.Points[0].Channel.Has(channel.Inner) {
		return math.NaN()
	}
	before, after := &c.Points[past-1], &c.Points[past]
	share := (c.SNR - before.Channel.SNR) / (after.Channel.SNR - before.Channel.SNR)
	return math.Pow(before.InnerBER(), 1-share) * math.Pow(after.InnerBER(), share)
}

// Find searches a curve. Each step depends only on the curve's points in the
// results file, so a search resumes by itself, and makes use of any points that are there.
func Find(ctx context.Context, s *study.Simulator, curve sim.Point, seed uint64, goal Goal) (Crossing, error) {
	if curve.Estimated() {
		return estimate(ctx, s, curve, seed, goal)
	}
	goal.MaxBits = cmp.Or(goal.MaxBits, DefaultBits(goal.BER, curve))
	var unsaved float64 // seconds at a point that finished no chain, as only an external decoder's can
	for {
		c := countedCrossing(s, curve, seed, goal)
		c.Seconds += unsaved
		snr, chains := nextStep(c.Points, curve, goal.BER)
		reached := c.Status != NotReached
		var verdict sim.Status
		switch {
		case reached && c.HalfWidth() <= goal.ToleranceDB:
			verdict = sim.Precise
		case c.Bits >= goal.MaxBits, snr < lowestSNR, snr > highestSNR:
			verdict = sim.BitLimit
		case goal.outOfTime(c.Seconds):
			verdict = sim.TimeLimit
		}
		if verdict != "" {
			if reached {
				c.Status = verdict
			}
			return c, nil
		}

		point := curve.AtSNR(snr)
		before := s.Results.Find(point, seed)
		elsewhere := c.Seconds - before.Seconds
		chainBits := uint64(curve.Chain.Counted) * uint64(curve.Shape().InfoBits())
		budget := sim.Budget{
			MaxBits: before.Bits() + min(chains*chainBits, goal.MaxBits-c.Bits),
			MaxTime: goal.timeLeft(elsewhere),
		}
		inAll := c.bitsInAll(curve, goal)
		shareDone := func(r *sim.Result) float64 { return float64(c.Bits-before.Bits()+r.Bits()) / inAll }
		undo := watchSearch(s, goal, elsewhere, shareDone)
		result, err := s.Point(ctx, point, seed, budget)
		undo()
		if err != nil {
			return c, err
		}
		if result.Units() == 0 {
			unsaved += result.Seconds
		}
	}
}

// gather returns the curve's points so far, with no crossing yet.
func gather(s *study.Simulator, curve sim.Point, seed uint64) Crossing {
	c := Crossing{SNR: math.NaN(), Low: math.NaN(), High: math.NaN(), Status: NotReached}
	name := s.Results.Current(curve).Curve()
	for _, row := range s.Results.Rows() {
		if row.ChainIDs.HasSeed(seed) && row.Curve() == name {
			c.Points = append(c.Points, row.Result)
			c.Bits += row.Bits()
			c.Seconds += row.Seconds
		}
	}
	slices.SortFunc(c.Points, func(a, b sim.Result) int { return cmp.Compare(a.Channel.SNR, b.Channel.SNR) })
	return c
}

// countedCrossing estimates the crossing from the counted points so far.
func countedCrossing(s *study.Simulator, curve sim.Point, seed uint64, goal Goal) Crossing {
	c := gather(s, curve, seed)
	if lastAbove(c.Points, goal.BER) < 0 {
		return c
	}
	fit, ok := fitNear(c.Points, goal.BER)
	if !ok {
		return c
	}
	const leastBeyond = 2
	farSideWatched := fit.beyond >= leastBeyond // long enough for bursts to have shown
	pointIsClose := fit.nearest <= coarsestGrid
	amongPoints := fit.snrAt(0) >= c.Points[0].Channel.SNR
	if farSideWatched && pointIsClose && amongPoints {
		c.Status = sim.Running
		c.SNR = fit.snrAt(0)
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
	// gridRounding is far below any step, and far above a float's error.
	gridRounding = 1e-6
)

// nextStep says where to simulate next, and how many more chains.
func nextStep(points []sim.Result, curve sim.Point, target float64) (snr float64, chains uint64) {
	above := lastAbove(points, target)
	switch {
	case len(points) == 0:
		start := theory.RoughWaterfall(curve.Channel, curve.Code.Params)
		return math.Round(start/stride) * stride, 1
	case above < 0:
		return points[0].Channel.SNR - stride*float64(len(points)), 1
	case above == len(points)-1 && points[above].Chains == 1:
		return points[above].Channel.SNR + stride, 1
	}

	// Single chains narrow the bracket, and then make the points before it trustworthy.
	last := points[above]
	gap := math.Inf(1)
	if above+1 < len(points) {
		gap = points[above+1].Channel.SNR - last.Channel.SNR
	}
	const coarse = 4.5 * finestStep // the half step keeps rounding from deciding
	if last.Chains == 1 && gap > coarse {
		return onGrid(last.Channel.SNR+gap/2, finestStep), 1
	}
	wellAbove := last.BER() > 3*target
	if wellAbove && last.FailedChains < trustedChains {
		return last.Channel.SNR, max(last.Chains/2, 2)
	}

	// Each further step adds a sixth to the work near the target.
	var total uint64
	for _, p := range points[max(above-1, 0):] {
		total += p.Chains
	}
	chains = max(total/6, 2)
	fit, ok := fitNear(points, target)
	slopeIsVague := fit.slopeVariance > fit.slope*fit.slope/25 // its standard error is over a fifth of it
	if !ok || slopeIsVague {
		// Look on both sides in turn, where the fewer bursts have been seen.
		const chainsForSlope = 4
		if snr, needed := pointForSlope(points[:above+1], target); needed {
			return snr, chainsForSlope
		}
		if !ok {
			return onGrid(last.Channel.SNR+min(gap/2, stride), finestStep), chains
		}
	}
	return stepAlong(fit, last, target), chains
}

// stepAlong returns the SNR at which a line is a decade below the last point above the target, or else at the target.
func stepAlong(fit line, last sim.Result, target float64) float64 {
	// The grid is one on which the BER changes by at most about half from one SNR to the next.
	const leastFallPerStep = 0.3 // of ln BER
	grid := finestStep
	for grid < coarsestGrid && -fit.slope*grid < leastFallPerStep {
		grid *= 2
	}
	level := max(math.Log(last.BER()/target/10), 0)
	snr := min(max(fit.snrAt(level), last.Channel.SNR-stride), last.Channel.SNR+stride)
	return onGrid(snr, grid)
}

// pointForSlope returns an SNR well above the target BER, where bursts come cheaply.
// It is needed if too few have been seen there.
func pointForSlope(points []sim.Result, target float64) (snr float64, needed bool) {
	const (
		enoughChains  = 20 // with errors
		wellAbove     = 5
		tooFarAbove   = 100
		roomForAPoint = 2.5 * finestStep
	)
	leastBER := min(wellAbove*target, (target+0.5)/2) // no BER is above 0.5
	for i := len(points) - 1; i >= 0; i-- {
		p := points[i]
		if p.BER() < leastBER {
			continue
		}
		hasRoom := i+1 < len(points) && points[i+1].Channel.SNR-p.Channel.SNR > roomForAPoint
		if hasRoom && p.BER() > tooFarAbove*target {
			return onGrid((p.Channel.SNR+points[i+1].Channel.SNR)/2, finestStep), true
		}
		return p.Channel.SNR, p.FailedChains < enoughChains
	}
	snr = points[0].Channel.SNR - stride
	return snr, snr > lowestSNR
}

// onGrid rounds up.
func onGrid(snr, grid float64) float64 { return math.Ceil(snr/grid-gridRounding) * grid }

// Gain returns how many dB less a curve needs than a baseline, with its 95 % interval.
func Gain(c, baseline Crossing) (gain, low, high float64) {
	gain = baseline.SNR - c.SNR
	// The two crossings are independent, so the arms of their intervals add in quadrature.
	low = gain - math.Hypot(baseline.SNR-baseline.Low, c.High-c.SNR)
	high = gain + math.Hypot(baseline.High-baseline.SNR, c.SNR-c.Low)
	return gain, low, high
}
