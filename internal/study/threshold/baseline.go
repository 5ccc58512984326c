package threshold

import "math"

// GainOver is Gain for a curve and its baseline.
// It is exactly 0 if the baseline is the curve itself, and else NaN if the baseline is unsound.
func GainOver(c, baseline Crossing, isItself bool) (gain, low, high float64) {
	gain, low, high = Gain(c, baseline)
	switch {
	case isItself:
		return gain, gain, gain
	case !baseline.Sound():
		return math.NaN(), math.NaN(), math.NaN()
	}
	return gain, low, high
}
