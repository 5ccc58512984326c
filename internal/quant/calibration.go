package quant

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Calibration gathers the magnitudes of a user's LLRs, to tell whether they are on the scale of true LLRs.
// An LLR of 0 is the same on every scale, so erasures are left out.
type Calibration struct {
	// These are indexed by the top bits of a float32's magnitude: 16 bins to an octave.
	all, wrong [1 << (31 - binShift)]float64
}

// highestBER is the error rate beyond which the decisions say too little of a scale.
const highestBER = 0.25

const binShift = 19

// Add takes an LLR, and whether its hard decision is wrong.
func (c *Calibration) Add(llr float32, wrong bool) {
	bin := math.Float32bits(llr) << 1 >> (binShift + 1)
	c.all[bin]++
	if wrong {
		c.wrong[bin]++
	}
}

// magnitudeClass is the decisions of one bin.
type magnitudeClass struct{ magnitude, count, wrong float64 }

func (c *Calibration) classes() (classes []magnitudeClass) {
	for bin := 1; bin < len(c.all); bin++ {
		if c.all[bin] > 0 {
			middle := math.Float32frombits(uint32(bin)<<binShift | 1<<(binShift-1))
			classes = append(classes, magnitudeClass{float64(middle), c.all[bin], c.wrong[bin]})
		}
	}
	return classes
}

// Scaling is how a user's LLRs differ from true ones. The zero value says that nothing is known.
type Scaling struct {
	// Factor times each value is a true LLR. The data rule out factors below lowest and above highest.
	Factor, lowest, highest float64
	// Blind is the share of the errors that strike regardless of the LLR, as those of a burst or a slip do.
	Blind float64
	// assumption is what the factor rests on, if not on the errors.
	assumption string
}

// FromErrors finds the scaling by maximum likelihood. A decision of magnitude m is taken to be wrong with
// the chance e + (1 - 2e) / (1 + exp(factor m)), so that errors which ignore the LLR raise e and leave the factor.
func (c *Calibration) FromErrors() Scaling {
	const (
		fewestErrors = 10
		convincing   = 8 // in the log-likelihood, which is four standard deviations
		// The factor is looked for within e^5 of the one that makes the typical magnitude 1, in steps of 5 %.
		steps, step = 100, 0.05
	)
	classes := c.classes()
	var count, wrong, logMagnitudes float64
	for _, class := range classes {
		count += class.count
		wrong += class.wrong
		logMagnitudes += class.count * math.Log(class.magnitude)
	}
	if wrong < fewestErrors || wrong > highestBER*count {
		return Scaling{}
	}
	var factors, fits, blinds, plainFits []float64
	for i := -steps; i <= steps; i++ {
		factor := math.Exp(float64(i)*step - logMagnitudes/count)
		fit, blind := bestBlindShare(classes, factor, wrong, count)
		factors = append(factors, factor)
		fits = append(fits, fit)
		blinds = append(blinds, blind)
		plainFits = append(plainFits, logLikelihood(classes, factor, hardlyAny/count))
	}
	best := floats.MaxIdx(fits)
	if allBlind := logLikelihood(classes, math.Inf(1), wrong/count); fits[best] < allBlind+convincing {
		return Scaling{Blind: 1}
	}
	s := Scaling{Factor: factors[best], lowest: factors[best], highest: factors[best], Blind: blinds[best]}
	if withoutBlind := slices.Max(plainFits); fits[best] < withoutBlind+convincing {
		s.Blind = 0
	}
	for i, fit := range fits {
		if fit > fits[best]-convincing {
			s.lowest, s.highest = min(s.lowest, factors[i]), max(s.highest, factors[i])
		}
	}
	return s
}

// hardlyAny is the blind errors that are always allowed for, so that no error is impossible.
const hardlyAny = 0.1

// bestBlindShare returns the share of the errors, in twentieths, that is best taken as blind under a factor.
func bestBlindShare(classes []magnitudeClass, factor, wrong, count float64) (fit, share float64) {
	const steps = 20
	fits := make([]float64, steps)
	for i := range fits {
		fits[i] = logLikelihood(classes, factor, max(float64(i)/steps*wrong, hardlyAny)/count)
	}
	best := floats.MaxIdx(fits)
	return fits[best], float64(best) / steps
}

func logLikelihood(classes []magnitudeClass, factor, blindRate float64) (sum float64) {
	for _, class := range classes {
		chance := blindRate + (1-2*blindRate)/(1+math.Exp(factor*class.magnitude))
		sum += class.wrong*math.Log(chance) + (class.count-class.wrong)*math.Log1p(-chance)
	}
	return sum
}

// FromShape finds the scaling with no knowledge of the errors, for 2-PAM in Gaussian noise: the second and
// fourth moments give the amplitude a and the variance v, and a true LLR is 2a/v times the value.
func (c *Calibration) FromShape() Scaling {
	var count, second, fourth float64
	for _, class := range c.classes() {
		square := class.magnitude * class.magnitude
		count += class.count
		second += class.count * square
		fourth += class.count * square * square
	}
	second /= count
	fourth /= count
	signal := math.Sqrt((3*second*second - fourth) / 2)
	variance := second - signal
	ber := math.Erfc(math.Sqrt(signal/variance/2)) / 2 // NaN for values of another shape
	const fewestErrors = 50
	if !(ber*count >= fewestErrors && ber < highestBER) {
		return Scaling{}
	}
	factor := 2 * math.Sqrt(signal) / variance
	return Scaling{Factor: factor, lowest: factor, highest: factor, assumption: "on 2-PAM, "}
}

// BlindErrors is empty unless a good part of the errors strike regardless of the LLR.
func (s Scaling) BlindErrors() string {
	const notable = 0.25
	if s.Blind < notable {
		return ""
	}
	return fmt.Sprintf("about %.0f %% of the errors strike however reliable a bit seems, as those of bursts do",
		100*s.Blind)
}

// RulesOut reports whether the values are, beyond doubt and by over 35 %, not true LLRs when multiplied by a factor.
func (s Scaling) RulesOut(factor float64) bool {
	const tolerance = 1.35
	lowest := min(s.lowest, s.Factor/tolerance)
	highest := max(s.highest, s.Factor*tolerance)
	return s.Factor > 0 && (factor < lowest || factor > highest)
}

func (s Scaling) String() string {
	return fmt.Sprintf("%strue LLRs would be %.2g times these", s.assumption, s.Factor)
}
