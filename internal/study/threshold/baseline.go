package threshold

import (
	"math"

	"scc-sim/internal/sim"
)

// BaselineOf returns the curve that a curve's gain is over.
func BaselineOf(curve sim.Point) sim.Point {
	curve.Decoder = curve.Decoder.Baseline()
	return curve
}

// GainOver is Gain for a curve and its baseline.
// It is exactly 0 if the two are one, and NaN if the baseline is unsound.
func GainOver(curve sim.Point, c, baseline Crossing) (gain, low, high float64) {
	gain, low, high = Gain(c, baseline)
	switch {
	case curve.Curve() == BaselineOf(curve).Curve():
		return gain, gain, gain
	case !baseline.Sound():
		return math.NaN(), math.NaN(), math.NaN()
	}
	return gain, low, high
}
