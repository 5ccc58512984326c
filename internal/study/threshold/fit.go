package threshold

import (
	"math"

	"scc-sim/internal/sim"
)

// line is ln(BER/target) = offset + slope*(snr - centre), with the two estimates uncorrelated.
type line struct {
	centre, offset, slope         float64
	offsetVariance, slopeVariance float64
	// beyond is how many bursts the points at or past the crossing would have had at the target BER.
	beyond float64
	// nearest is the distance in dB from the crossing to a point with several chains.
	nearest float64
	// misfit is Pearson's chi-square.
	misfit float64
}

// observation is a point as a Poisson count of bursts, and the count that the target BER would give.
type observation struct {
	snr, events, expected float64
	chains                uint64
}

// nearTarget is the factor within which a point's BER counts as close to the target.
const nearTarget = 30

// firstFitted returns the first point that the line is fitted to. Those are the points near the target,
// and as many before them as it takes to see a slope. The waterfall bends, so distant ones would mislead.
func firstFitted(points []sim.Result, target float64) int {
	const leastFall = 5 // from the first point's BER to the target
	first := lastAbove(points, target)
	for first > 0 && (points[first-1].BER() < nearTarget*target || points[first].BER() < leastFall*target) {
		first--
	}
	withErrors := 0
	for _, p := range points[first:] {
		withErrors += int(min(p.BitErrors, 1))
	}
	if withErrors < 2 {
		return max(first-1, 0)
	}
	return first
}

// observe turns the points that the line is fitted to into counts of bursts.
func observe(points []sim.Result, target float64) []observation {
	first := firstFitted(points, target)
	var observations []observation
	carried, carriedAt := 0.0, 0.0 // the last burst size from several chains, and the BER that it was seen at
	for i, p := range points {
		// A point may have seen only stray errors, and none of the rare long bursts that decide its BER. So the
		// size of bursts may shrink no faster than the cube root of the BER.
		level := max(p.BER(), target)
		burst := float64(p.BitErrors) / max(p.Events(), 1)
		if carried > 0 {
			burst = max(burst, carried*math.Cbrt(min(level/carriedAt, 1)))
		} else if p.FailedChains < trustedChains {
			burst = max(burst, p.UnseenBurst())
		}
		if p.Chains > 1 {
			carried, carriedAt = burst, level
		}
		events := float64(p.BitErrors) / burst
		if p.BER() < target/nearTarget {
			events = 0 // the errors of a floor say only that the waterfall is over
		}
		if i >= first {
			expected := target * float64(p.Bits()) / burst
			observations = append(observations, observation{p.Channel.SNR, events, expected, p.Chains})
		}
	}
	return observations
}

// trustedChains is how many chains with errors make a point's burst size usable.
const trustedChains = 6

// lastAbove returns the index of the highest SNR whose BER is not below the target, or -1.
func lastAbove(points []sim.Result, target float64) int {
	i := len(points) - 1
	for i >= 0 && points[i].BER() < target {
		i--
	}
	return i
}

// fitNear fits a line, and drops the points farthest from the crossing for as long as they show the curve to bend.
func fitNear(points []sim.Result, target float64) (line, bool) {
	observations := observe(points, target)
	for {
		fit, ok := fitLine(observations)
		last := len(observations) - 1
		freedom := last - 1
		mostMisfit := 2*float64(freedom) + 3 // near the chi-square's 97.5 % point
		if !ok || freedom < 1 || fit.misfit <= mostMisfit {
			return fit, ok
		}
		fewer := observations[1:]
		if crossing := fit.snrAt(0); observations[last].snr-crossing > crossing-observations[0].snr {
			fewer = observations[:last]
		}
		if _, ok := fitLine(fewer); !ok {
			// No fewer points give a slope. A line far from them all would cross anywhere, and seem precise.
			const tolerated = 3
			return fit, fit.misfit <= tolerated*mostMisfit
		}
		observations = fewer
	}
}

// fitLine is Poisson regression. For a given slope the offset has a closed form, and the
// likelihood peaks where the fitted and the observed events have the same mean SNR.
func fitLine(observations []observation) (fit line, ok bool) {
	const (
		steepest     = -2000 // per dB
		mostExponent = 500   // keeps the sums finite
		bisections   = 50
	)
	var events float64
	for _, o := range observations {
		events += o.events
		fit.centre += o.events * o.snr
	}
	fit.centre /= events
	moments := func(slope float64) (mass, first, second float64) {
		for _, o := range observations {
			x := o.snr - fit.centre
			weight := o.expected * math.Exp(min(slope*x, mostExponent))
			mass += weight
			first += weight * x
			second += weight * x * x
		}
		return mass, first, second
	}
	low, high := float64(steepest), 0.0
	for range bisections {
		middle := (low + high) / 2
		if _, first, _ := moments(middle); first > 0 {
			high = middle
		} else {
			low = middle
		}
	}
	mass, _, second := moments(low)
	fit.slope = low
	fit.offset = math.Log(events / mass)
	fit.offsetVariance = 1 / events
	fit.slopeVariance = mass / (events * second)
	fit.nearest = math.Inf(1)
	for _, o := range observations {
		if o.snr >= fit.snrAt(0) {
			fit.beyond += o.expected
		}
		fitted := o.expected * math.Exp(fit.offset+fit.slope*(o.snr-fit.centre))
		fit.misfit += (o.events - fitted) * (o.events - fitted) / max(fitted, 1)
		if o.chains >= trustedChains {
			fit.nearest = min(fit.nearest, math.Abs(o.snr-fit.snrAt(0)))
		}
	}
	slopeFound := high < 0 && low > steepest // and not an end of its range
	return fit, events > 0 && second > 0 && slopeFound
}

// snrAt returns where ln(BER/target) has a value.
func (l line) snrAt(value float64) float64 { return l.centre + (value-l.offset)/l.slope }

// interval is Fieller's 95 % interval for the crossing. It is infinite if the slope might be zero.
func (l line) interval() (low, high float64) {
	const z = 2.2 // a little over the normal 1.96, as burst sizes are estimates
	// The ends x, from the centre, solve a x^2 + 2 b x + c = 0.
	a := l.slope*l.slope - z*z*l.slopeVariance
	if a <= 0 {
		return math.Inf(-1), math.Inf(1)
	}
	b := l.offset * l.slope
	c := l.offset*l.offset - z*z*l.offsetVariance
	root := math.Sqrt(b*b - a*c)
	return l.centre + (-b-root)/a, l.centre + (-b+root)/a
}
