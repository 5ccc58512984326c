// Package compare tests whether results agree with a reference, within the uncertainty of both.
package compare

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/reference"
	"scc-sim/internal/results"
	"scc-sim/internal/sim"
)

// Options loosen or tighten the test.
type Options struct {
	// ToleranceDB is how far the reference may be moved along the SNR axis.
	ToleranceDB float64
	// TableError is the relative standard error of a plain table's BERs.
	TableError float64
}

// Pair is one of our points beside the reference.
type Pair struct {
	results.Row
	ReferenceBER float64
	// Z is the difference in standard deviations, positive where ours is worse.
	Z float64
	// Lone says that neither side has a second point with errors, and so no slope for a tolerance to act through.
	Lone bool
}

// sameSNR is the distance in dB within which two points are the same.
const sameSNR = 1e-4

// ErrNothingInCommon says that there is nothing to test.
var ErrNothingInCommon = errors.New("no point in common: the two must share a decoder with its code and options, and an SNR or crossover")

// sample is a BER as a Poisson count of equal bursts.
type sample struct{ events, exposure float64 }

func newSample(ber, bits, burst float64) sample { return sample{ber * bits / burst, bits / burst} }

// WithResults pairs the points that both sets have. Rows must be merged.
func WithResults(ours, theirs []results.Row, o Options) (pairs []Pair) {
	systems := map[string][]results.Row{}
	for _, curve := range results.Curves(theirs) {
		systems[curve[0].System()] = append(systems[curve[0].System()], curve...)
	}
	for _, curve := range results.Curves(ours) {
		others := systems[curve[0].System()]
		for i, row := range curve {
			// Of the same point under two ways of sampling, take the better known.
			var match *results.Row
			for j, other := range others {
				if math.Abs(other.Channel.SNR-row.Channel.SNR) <= sameSNR && (match == nil || other.Blocks > match.Blocks) {
					match = &others[j]
				}
			}
			if match == nil {
				continue
			}
			both := row.Tally
			both.Add(match.Tally)
			burst := (ownBurst(row)*float64(row.BitErrors) + ownBurst(*match)*float64(match.BitErrors)) / max(float64(both.BitErrors), 1)
			if both.FailedChains < sim.MinFailedChains {
				burst = max(burst, burstSize(curve, i))
			}
			shape := points(others)
			if len(shape) < 2 {
				shape = points(curve)
			}
			nearest := nearestAllowed(row, match.BER(), shape, o.ToleranceDB)
			z := deviance(newSample(row.BER(), float64(row.Bits()), burst), newSample(nearest, float64(match.Bits()), burst))
			pairs = append(pairs, Pair{row, match.BER(), normalise(z, both), len(shape) < 2})
		}
	}
	return pairs
}

// WithTable pairs our points that lie within the range of a table's curves, which it interpolates.
func WithTable(ours []results.Row, table []reference.Curve, o Options) (pairs []Pair, err error) {
	for _, theirs := range table {
		matches := slices.DeleteFunc(results.Curves(ours), func(c []results.Row) bool { return theirs.Theory || !theirs.Fits(c[0].Point) })
		for _, curve := range matches {
			if curve[0].System() != matches[0][0].System() {
				return nil, fmt.Errorf("the table fits both %s and %s; compare one curve at a time, or give the table decoder, n, k, t or pam columns",
					results.Label(matches[0][0].Point), results.Label(curve[0].Point))
			}
			shape := theirs.BySNR(curve[0].Point)
			for i := 1; i < len(shape); i++ {
				if shape[i].X-shape[i-1].X < sameSNR && shape[i].BER != shape[i-1].BER {
					return nil, fmt.Errorf("the table has two BERs for one curve at %.4g dB; remove one, or add a column that tells the curves apart", shape[i].X)
				}
			}
			for i, row := range curve {
				snr := row.Channel.SNR
				if len(shape) == 0 || snr < shape[0].X-sameSNR || snr > shape[len(shape)-1].X+sameSNR {
					continue
				}
				ber, slopes := math.Exp(logBER(shape, snr)), shape
				if len(shape) < 2 {
					slopes = points(curve)
				}
				nearest := nearestAllowed(row, ber, slopes, o.ToleranceDB)
				events := 1 / (o.TableError*o.TableError + math.Pow(chordError(shape, snr), 2))
				z := deviance(newSample(row.BER(), float64(row.Bits()), burstSize(curve, i)), sample{events, events / nearest})
				pairs = append(pairs, Pair{row, ber, normalise(z, row.Tally), len(slopes) < 2})
			}
		}
	}
	return pairs, nil
}

func ownBurst(r results.Row) float64 { return float64(r.BitErrors) / max(r.Events(), 1) }

// burstSize is the errors in an event at a curve's i-th point. With few events, it is at least that of the points before.
func burstSize(curve []results.Row, i int) (size float64) {
	for ; i >= 0; i-- {
		if size = max(size, ownBurst(curve[i])); curve[i].FailedChains >= sim.MinFailedChains {
			return size
		}
	}
	return max(size, curve[0].AssumedBurst())
}

// points gives the rows with errors, by rising SNR.
func points(rows []results.Row) (shape []reference.Point) {
	for _, row := range rows {
		if row.BitErrors > 0 {
			shape = append(shape, reference.Point{X: row.Channel.SNR, BER: row.BER()})
		}
	}
	slices.SortFunc(shape, func(a, b reference.Point) int { return cmp.Compare(a.X, b.X) })
	return shape
}

// segment returns the i for which points i-1 and i surround the SNR, or are nearest to it.
func segment(shape []reference.Point, snr float64) int {
	i, _ := slices.BinarySearchFunc(shape, snr, func(p reference.Point, x float64) int { return cmp.Compare(p.X, x) })
	return min(max(i, 1), len(shape)-1)
}

func slope(shape []reference.Point, i int) float64 {
	if i < 1 || shape[i].X-shape[i-1].X < sameSNR {
		return 0
	}
	return math.Log(shape[i].BER/shape[i-1].BER) / (shape[i].X - shape[i-1].X)
}

// logBER interpolates ln BER linearly.
func logBER(shape []reference.Point, snr float64) float64 {
	i := segment(shape, snr)
	return math.Log(shape[i].BER) + slope(shape, i)*(snr-shape[i].X)
}

// chordError estimates the error of logBER from how the slope changes in the neighbouring segments.
func chordError(shape []reference.Point, snr float64) (worst float64) {
	i := segment(shape, snr)
	for j := max(i, 2); j <= min(i+1, len(shape)-1); j++ {
		curvature := (slope(shape, j) - slope(shape, j-1)) / max(shape[j].X-shape[j-2].X, sameSNR)
		worst = max(worst, math.Abs(curvature*(snr-shape[i-1].X)*(snr-shape[i].X)))
	}
	return worst
}

// nearestAllowed moves the reference's BER towards ours, as far as a shift of its curve within the tolerance does.
func nearestAllowed(ours results.Row, ber float64, shape []reference.Point, tolerance float64) float64 {
	if len(shape) < 2 {
		return ber
	}
	snr := ours.Channel.SNR
	shifted := func(by float64) float64 { return ber * math.Exp(min(logBER(shape, snr+by)-logBER(shape, snr), 100)) }
	return max(min(max(ours.BER(), min(ber, shifted(tolerance))), max(ber, shifted(-tolerance))), min(ber, math.SmallestNonzeroFloat32))
}

// deviance is the signed root of the likelihood-ratio statistic for two Poisson counts having one rate.
func deviance(a, b sample) float64 {
	rate, sum := (a.events+b.events)/(a.exposure+b.exposure), 0.0
	for _, s := range []sample{a, b} {
		if s.events > 0 {
			sum += 2 * s.events * math.Log(s.events/(rate*s.exposure))
		}
	}
	return math.Copysign(math.Sqrt(max(sum, 0)), a.events/a.exposure-rate)
}

// normalise turns Student's t into a normal score, since the burst size was estimated from the same chains.
// With few failed chains that size is a safe guess, not an estimate, and the score stands.
func normalise(t float64, tally sim.Tally) float64 {
	const (
		many  = 10_000
		limit = 37 // where the normal tail underflows
	)
	z := math.Abs(t)
	if tally.FailedChains >= sim.MinFailedChains {
		z = -distuv.UnitNormal.Quantile(distuv.StudentsT{Sigma: 1, Nu: min(float64(tally.Chains-1), many)}.CDF(-z))
	}
	return math.Copysign(min(z, limit), t)
}

// PValue is the chance of differences as large if the two agree. It is the least of three tests, corrected
// for their number: on the scatter of all points, on their common shift, and on the worst point.
func PValue(pairs []Pair) float64 {
	var sum, squares, worst float64
	for _, pair := range pairs {
		sum, squares, worst = sum+pair.Z, squares+pair.Z*pair.Z, max(worst, math.Abs(pair.Z))
	}
	n := float64(len(pairs))
	twoSided := func(z float64) float64 { return 2 * distuv.UnitNormal.CDF(-math.Abs(z)) }
	least := min(distuv.ChiSquared{K: n}.Survival(squares), twoSided(sum/math.Sqrt(n)), n*twoSided(worst))
	return min(min(n, 3)*least, 1)
}
