package compare

import (
	"cmp"
	"math"
	"slices"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
)

// reference is a table's curve by rising SNR.
type reference struct {
	// shape has the points with errors, and measured the same with their uncertainties.
	shape    []curvetable.Point
	measured []curvetable.Measurement
	// bounds are the points without errors.
	bounds []curvetable.Measurement
}

// newReference drops repeated points. Without ownErrors, it also drops all that the table says of its uncertainty.
func newReference(all []curvetable.Measurement, ownErrors bool) (r reference) {
	isRepeat := func(a, b curvetable.Measurement) bool { return a.Point == b.Point }
	for _, m := range slices.CompactFunc(all, isRepeat) {
		if !ownErrors {
			m = curvetable.Measurement{Point: m.Point}
		}
		if m.Rate > 0 {
			r.shape = append(r.shape, m.Point)
			r.measured = append(r.measured, m)
		} else if ownErrors {
			r.bounds = append(r.bounds, m)
		}
	}
	return r
}

// boundAt returns the place in bounds of the one at an SNR, or -1.
func (r reference) boundAt(snr float64) int {
	return slices.IndexFunc(r.bounds, func(m curvetable.Measurement) bool { return math.Abs(m.X-snr) <= rounding })
}

// relativeError is that of the table's BER at a row's SNR, towards the row's BER, from the points near it.
// The standard errors are interpolated, and not their squares, which errs on the safe side.
func (r reference) relativeError(
	row results.Row, ber float64, near []int, assumed float64,
) (relative float64, own bool) {
	errorAt := func(i int) float64 {
		if row.BER() < ber {
			return r.measured[i].Below
		}
		return r.measured[i].Above
	}
	first, last := near[0], near[len(near)-1]
	if errorAt(first) == 0 && errorAt(last) == 0 {
		return assumed, false
	}
	snr := row.Channel.SNR
	share := 0.0
	if first != last {
		share = (snr - r.shape[first].X) / (r.shape[last].X - r.shape[first].X)
	}
	relative = (1-share)*cmp.Or(errorAt(first), assumed) + share*cmp.Or(errorAt(last), assumed)
	if math.Abs(snr-r.shape[first].X) <= sameSNR {
		return relative, true
	}
	// The table's SNRs may have been rounded, by an amount that is uniform within +-rounding.
	misplaced := slope(r.shape, segment(r.shape, snr)) * rounding / math.Sqrt(3)
	return math.Hypot(relative, misplaced), true
}

// pairWithBound pairs a row with a point without errors. A tolerance raises the bound as the slopes say.
func pairWithBound(row results.Row, burst, bound float64, slopes []curvetable.Point, o Options) Pair {
	const largest = 100 // in the logarithm, to stay finite
	if len(slopes) > 1 {
		rise := logBER(slopes, row.Channel.SNR-o.ToleranceDB) - logBER(slopes, row.Channel.SNR)
		bound *= math.Exp(min(max(rise, 0), largest))
	}
	pair := Pair{Row: row, OwnError: true, ours: evidenceOf(row, burst), theirs: boundEvidence(bound), tally: row.Tally}
	pair.score(1, len(slopes) < 2)
	return pair
}
