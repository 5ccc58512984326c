package curvetable

import (
	"fmt"
	"math"
	"slices"

	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

// usualLevel is the confidence of our own intervals.
const usualLevel = 0.95

// Measurement is a point with its uncertainty. A Rate of zero says that no errors were seen, and High is its bound.
type Measurement struct {
	Point
	// Low and High are the 95 % interval. Both equal the rate if the table gives none.
	Low, High float64
	// Below and Above are the relative standard errors towards lower and higher rates, or zero if the table gives none.
	Below, Above float64
}

// appraisal works out the uncertainties of a curve, and keeps what it assumed.
type appraisal struct {
	Curve
	code        staircase.Params
	likelyBurst sim.BurstModel
	// lowest is the reading with the lowest rate above zero. Those without errors take their frames to be like its.
	lowest  reading
	assumed list
	// burstBits and burstFrames have the size of each burst that was assumed.
	burstBits, burstFrames []float64
	// burstSources say where those sizes come from.
	burstSources list
}

// Measurements is Along, with the uncertainties and the points without errors. Counts need a size of bursts, which
// those of our rows that fit the curve may have measured. The note says what was assumed, if anything was.
func (c Curve) Measurements(axis Axis, like sim.Point, ours []results.Row) (all []Measurement, note string) {
	var known []*sim.Result
	for i := range ours {
		if c.Fits(ours[i].Point) {
			known = append(known, &ours[i].Result)
		}
	}
	system := c.system(like)
	a := appraisal{Curve: c, code: system.Code, likelyBurst: sim.LikelyBursts(system, known, c.Measure == FER)}
	for _, r := range c.readings {
		if r.rate > 0 && (a.lowest.rate == 0 || r.rate < a.lowest.rate) {
			a.lowest = r
		}
	}
	for _, r := range c.placed(axis, like) {
		m := a.measure(r.reading)
		m.Point = r.Point
		if m.High > 0 {
			all = append(all, m)
		} else {
			a.assumed.add("a point without errors is left out, as its bound needs " + string(c.Measure.total()))
		}
	}
	return all, a.note()
}

// measure prefers the table's interval to its counts, unless that interval takes the bits as independent.
func (a *appraisal) measure(r reading) Measurement {
	canCount := r.counts[bitErrors]+r.counts[frameErrors] > 0
	if r.rate == 0 {
		canCount = r.counts.errorFree() && a.trialsAt(r) > 0
	}
	switch {
	case canCount && r.interval.high > 0 && a.takesBitsAsIndependent(r):
		a.assumed.add("an interval that is as narrow as if the bits were independent is not used")
	case r.interval.high > 0:
		return a.fromInterval(r.rate, r.interval)
	}
	if !canCount {
		return Measurement{Low: r.rate, High: r.rate}
	}
	burst := a.burstAt(r)
	if r.rate == 0 {
		inBurst := map[Measure]float64{BER: burst.Bits, FER: burst.Frames}[a.Measure]
		return Measurement{High: min(sim.ErrorFreeBound(a.trialsAt(r), inBurst), 1)}
	}
	events := r.counts[frameErrors] / burst.Frames
	if r.counts[frameErrors] == 0 {
		events = r.counts[bitErrors] / burst.Bits
	}
	low, high := sim.EventInterval(events)
	relative := 1 / math.Sqrt(events)
	return Measurement{Low: low * r.rate, High: min(high*r.rate, 1), Below: relative, Above: relative}
}

// trialsAt counts the bits or the frames of a point without errors. Other points may show how many bits a frame has.
func (a *appraisal) trialsAt(r reading) float64 {
	total := r.counts[a.Measure.total()]
	other := a.lowest.counts
	if total > 0 || a.Measure == FER || other[frames] == 0 {
		return total
	}
	bitsInFrame := other[bitErrors] / a.lowest.rate / other[frames]
	return r.counts[frames] * bitsInFrame
}

func (a *appraisal) takesBitsAsIndependent(r reading) bool {
	const (
		margin = 1.2 // for other formulas, and for rounding
		// mostMissed is above the errors that any usual formula allows for, where none were seen.
		mostMissed = 6
	)
	switch {
	case a.Measure != BER:
		return false
	case r.rate == 0:
		return r.interval.high*a.trialsAt(r) < mostMissed
	case r.counts[bitErrors] == 0:
		return false
	}
	low, high := sim.EventInterval(r.counts[bitErrors])
	stated := r.interval
	if stated.isBar && stated.level == 0 {
		stated.level = levelOf(1)
	}
	stated = stated.at95(r.rate)
	return stated.high-stated.low < margin*(high-low)*r.rate
}

// at95 rescales an interval to the level of ours. One that states no level stays as it is.
func (in interval) at95(rate float64) interval {
	switch {
	case in.level == 0:
	case rate == 0: // a Poisson count is zero with the chance exp(-mean)
		in.high *= math.Log(1-usualLevel) / math.Log(1-in.level)
	default:
		scale := quantileOf(usualLevel) / quantileOf(in.level)
		in.low = max(rate-scale*(rate-in.low), 0)
		in.high = rate + scale*(in.high-rate)
	}
	in.high = min(in.high, 1)
	return in
}

func (a *appraisal) fromInterval(rate float64, in interval) Measurement {
	const remedy = " (--table-confidence gives it)"
	z := 1.0
	switch {
	case in.level > 0:
		z = quantileOf(in.level)
	case in.isBar:
		a.assumed.add("its error bars state no level, so they are drawn as they stand, " +
			"and compared as one standard error" + remedy)
	default:
		z = quantileOf(usualLevel)
		a.assumed.add("its bounds state no level, so they are taken as 95 %" + remedy)
	}
	drawn := in.at95(rate)
	m := Measurement{Low: drawn.low, High: drawn.high}
	if rate > 0 {
		m.Below = relativeError(in.low/rate, z)
		m.Above = relativeError(in.high/rate, z)
	}
	return m
}

// relativeError is 1/sqrt(k) for the Poisson count k whose likelihood puts a ratio r of rates z standard
// deviations away: z^2 = 2k (r - 1 - ln r).
func relativeError(ratio, z float64) float64 {
	const (
		leastRatio = 1e-9  // which stands for a lower end of zero
		leastError = 0.003 // what three digits of an error rate hold
	)
	ratio = max(ratio, leastRatio)
	return max(math.Sqrt(max(2*(ratio-1-math.Log(ratio)), 0))/z, leastError)
}

// burstAt is the burst that the user has given, or else the likely one. Where the table shows the bit errors in a
// wrong frame, the two sizes are brought into that ratio, by raising one.
func (a *appraisal) burstAt(r reading) sim.Burst {
	errorsInFrame := a.errorsInWrongFrame(r)
	goesByBits := r.counts[bitErrors] > 0 || r.rate == 0 && a.Measure == BER
	isGiven := goesByBits && a.burst.Bits > 0 || !goesByBits && a.burst.Frames > 0
	followsFromGiven := a.burst != sim.Burst{} && errorsInFrame > 0
	burst, source := a.burst, "as given"
	if !isGiven && !followsFromGiven {
		burst, source = a.likely(r.rate)
	}
	a.burstSources.add(source)
	burst = burst.Covering(sim.Burst{Bits: 1, Frames: 1})
	if a.Measure == BER {
		// Wrong frames differ in their errors. If those scatter as much as their mean, that adds a frame's variance.
		burst.Frames++
	}
	if errorsInFrame > 0 {
		burst = burst.Covering(sim.Burst{Bits: burst.Frames * errorsInFrame, Frames: burst.Bits / errorsInFrame})
	}
	if goesByBits {
		a.burstBits = append(a.burstBits, burst.Bits)
	} else {
		a.burstFrames = append(a.burstFrames, burst.Frames)
	}
	return burst
}

func (a *appraisal) likely(rate float64) (burst sim.Burst, source string) {
	burst, measured := a.likelyBurst(rate)
	if measured {
		return burst, "as your results measured"
	}
	return burst, fmt.Sprintf("as guessed for the %s with BCH(%v), where strong decoders can have larger ones",
		a.code.Layout.Name, a.code)
}

// errorsInWrongFrame is 0 if the table does not show it.
func (a *appraisal) errorsInWrongFrame(r reading) float64 {
	if r.rate == 0 {
		r = a.lowest
	}
	if r.counts[frameErrors] == 0 {
		return 0
	}
	return r.counts[bitErrors] / r.counts[frameErrors]
}

func (a *appraisal) note() string {
	parts := a.assumed
	sizes, unit := a.burstBits, "bit"
	if len(sizes) == 0 {
		sizes, unit = a.burstFrames, "frame"
	}
	if len(sizes) > 0 {
		size := list{fmt.Sprintf("%.0f", slices.Min(sizes))}
		size.add(fmt.Sprintf("%.0f", slices.Max(sizes)))
		text := fmt.Sprintf("errors come in bursts, so %s of its %s errors count as one event, %s",
			size.join(" to "), unit, a.burstSources.join(", or "))
		if a.burst == (sim.Burst{}) {
			text += " (--table-burst-frames gives the size, and is 1 if frames fail independently)"
		}
		parts.add(text)
	}
	if len(parts) == 0 {
		return ""
	}
	return a.File + ": " + parts.join("; ")
}
