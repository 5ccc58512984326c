package compare

import (
	"cmp"
	"math"
	"slices"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
)

// points gives the rows with a BER above zero, by rising SNR.
func points(rows []results.Row) (shape []curvetable.Point) {
	for _, row := range rows {
		if row.BER() > 0 {
			shape = append(shape, curvetable.Point{X: row.Channel.SNR, Rate: row.BER()})
		}
	}
	slices.SortFunc(shape, func(a, b curvetable.Point) int { return cmp.Compare(a.X, b.X) })
	return shape
}

// segment returns the i for which points i-1 and i surround the SNR, or are nearest to it.
func segment(shape []curvetable.Point, snr float64) int {
	i, _ := slices.BinarySearchFunc(shape, snr, func(p curvetable.Point, x float64) int { return cmp.Compare(p.X, x) })
	return min(max(i, 1), len(shape)-1)
}

func slope(shape []curvetable.Point, i int) float64 {
	if i < 1 || shape[i].X-shape[i-1].X < sameSNR {
		return 0
	}
	return math.Log(shape[i].Rate/shape[i-1].Rate) / (shape[i].X - shape[i-1].X)
}

// logBER interpolates ln BER linearly.
func logBER(shape []curvetable.Point, snr float64) float64 {
	i := segment(shape, snr)
	return math.Log(shape[i].Rate) + slope(shape, i)*(snr-shape[i].X)
}

// chordError estimates the error of logBER from how the slope changes in the neighbouring segments.
func chordError(shape []curvetable.Point, snr float64) (worst float64) {
	i := segment(shape, snr)
	for j := max(i, 2); j <= min(i+1, len(shape)-1); j++ {
		curvature := (slope(shape, j) - slope(shape, j-1)) / max(shape[j].X-shape[j-2].X, sameSNR)
		worst = max(worst, math.Abs(curvature*(snr-shape[i-1].X)*(snr-shape[i].X)))
	}
	return worst
}

// allowedFactor is the factor that moves the reference's BER towards
// ours, as far as a shift of its curve within the tolerance does.
func allowedFactor(ours results.Row, ber float64, shape []curvetable.Point, tolerance float64) float64 {
	if len(shape) < 2 || ber == 0 {
		return 1
	}
	const largest = 100 // in the logarithm, to stay finite
	snr := ours.Channel.SNR
	shifted := func(by float64) float64 {
		change := logBER(shape, snr+by) - logBER(shape, snr)
		return math.Exp(max(min(change, largest), -largest))
	}
	lowest := min(1, shifted(tolerance))
	highest := max(1, shifted(-tolerance))
	return min(max(ours.BER()/ber, lowest), highest)
}
