// Package compare tests whether results agree with a reference, within the uncertainty of both.
package compare

import (
	"cmp"
	"errors"
	"slices"
	"sort"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
)

// Options loosen or tighten the test.
type Options struct {
	// ToleranceDB is how far the reference may be moved along the SNR axis.
	ToleranceDB float64
	// TableError is the relative standard error of a plain table's BERs, where it has no counts or intervals.
	TableError float64
	// IgnoreOwnErrors applies TableError even where it has them.
	IgnoreOwnErrors bool
	// AnySystem pairs points although the reference is of another system.
	AnySystem bool
}

// Pair is one of our points beside the reference.
type Pair struct {
	results.Row
	ReferenceBER float64
	// ReferenceEstimated says that the reference is an estimate, and no count.
	ReferenceEstimated bool
	// Z is the difference in standard deviations, positive where ours is worse.
	Z float64
	// Lone says that neither side has a second point with errors, and so no slope for a tolerance to act through.
	Lone bool
	// OwnError says that the reference is a table whose own counts or interval gave its uncertainty.
	OwnError bool

	ours, theirs evidence
	// tally holds the chains that the size of bursts was taken from.
	tally sim.Tally
	// restsOn, unless nil, is the point of a table whose error this pair shares with others.
	restsOn *curvetable.Point
}

// Side counts the points of one side.
type Side struct {
	Points, Compared int
	// Unsound counts the estimates that are not to be trusted, which are never compared.
	Unsound int
}

func sideOf(rows []results.Row, compared int) Side {
	return Side{Points: len(rows), Compared: compared, Unsound: len(rows) - len(sound(rows))}
}

// Unmatched counts the points that took no part in the test.
func (s Side) Unmatched() int { return s.Points - s.Compared }

// Comparison is the pairs, and how much of each side they cover.
type Comparison struct {
	Pairs           []Pair
	Ours, Reference Side
	// Notes say what was assumed in pairing them.
	Notes []string
}

// sameSNR is the distance in dB within which two points are the same.
const sameSNR = 1e-4

// ErrNothingInCommon says that there is nothing to test.
var ErrNothingInCommon = errors.New("no point in common: " +
	"the two must share a decoder with its code and options, and an SNR or crossover")

// WithResults pairs the points that both sets have. Rows must be merged.
func WithResults(ours, theirs []results.Row, o Options) Comparison {
	systemOf := func(curve []results.Row) string {
		if o.AnySystem {
			return ""
		}
		return curve[0].System()
	}
	systems := map[string][]results.Row{}
	theirBursts := map[string]float64{} // by point
	for _, curve := range results.Curves(sound(theirs)) {
		systems[systemOf(curve)] = append(systems[systemOf(curve)], curve...)
		for i, burst := range burstSizes(curve) {
			theirBursts[curve[i].ID()] = burst
		}
	}
	for _, rows := range systems {
		slices.SortStableFunc(rows, func(a, b results.Row) int { return cmp.Compare(a.Channel.SNR, b.Channel.SNR) })
	}
	var pairs []Pair
	used := map[*results.Row]bool{}
	for _, curve := range results.Curves(sound(ours)) {
		others := systems[systemOf(curve)]
		bursts := burstSizes(curve)
		shape := points(others)
		if len(shape) < 2 {
			shape = points(curve)
		}
		for i, row := range curve {
			// Of the same point under two ways of sampling, take the better known.
			var match *results.Row
			same := rowsAt(others, row.Channel.SNR)
			for j := range same {
				used[&same[j]] = true
				if match == nil || betterKnown(same[j], *match) {
					match = &same[j]
				}
			}
			if match != nil {
				pair := pairRows(row, bursts[i], *match)
				if o.AnySystem {
					pair.keepBurstsApart(bursts[i], *match, theirBursts[match.ID()])
				}
				pair.score(allowedFactor(row, match.BER(), shape, o.ToleranceDB), len(shape) < 2)
				pairs = append(pairs, pair)
			}
		}
	}
	return Comparison{Pairs: pairs, Ours: sideOf(ours, len(pairs)), Reference: sideOf(theirs, len(used))}
}

// rowsAt returns the part of some rows, which are sorted by SNR, that lies at an SNR.
func rowsAt(rows []results.Row, snr float64) []results.Row {
	from := sort.Search(len(rows), func(i int) bool { return snr-rows[i].Channel.SNR <= sameSNR })
	to := sort.Search(len(rows), func(i int) bool { return rows[i].Channel.SNR-snr > sameSNR })
	return rows[from:to]
}

// pairRows pairs one of our rows, whose bursts have some size, with the reference's.
func pairRows(row results.Row, burst float64, other results.Row) Pair {
	pair := Pair{Row: row, ReferenceBER: other.BER(), ReferenceEstimated: other.Estimated(), tally: row.Tally}
	switch {
	case row.Estimated():
		burst = burstSizes([]results.Row{other})[0]
		pair.tally = other.Tally
	case !other.Estimated(): // two counts get one size of bursts, from the errors of both
		pair.tally.Add(other.Tally)
		weighted := ownBurst(row)*float64(row.BitErrors) + ownBurst(other)*float64(other.BitErrors)
		pooled := weighted / max(float64(pair.tally.BitErrors), 1)
		burst = max(burst, pooled)
		if pair.tally.FailedChains >= sim.MinFailedChains {
			burst = pooled
		}
	}
	pair.ours, pair.theirs = evidenceOf(row, burst), evidenceOf(other, burst)
	return pair
}

// score sets Z, with the reference moved by a factor.
func (p *Pair) score(factor float64, lone bool) {
	p.Z = normalise(deviance(p.ours, p.theirs.movedBy(factor)), p.tally)
	p.Lone = lone
}

func ownBurst(r results.Row) float64 { return float64(r.BitErrors) / max(r.Events(), 1) }

// burstSizes gives the errors in an event at each point of a curve. Where there are few events, it is at
// least that of the points before, back to the last that had enough.
func burstSizes(curve []results.Row) []float64 {
	sizes := make([]float64, len(curve))
	largest, measured := 0.0, false
	for i, row := range curve {
		if row.FailedChains >= sim.MinFailedChains {
			largest = 0
			measured = true
		}
		largest = max(largest, ownBurst(row))
		switch {
		case row.Estimated():
			sizes[i] = 1 // an estimate has its interval instead
		case measured:
			sizes[i] = largest
		default:
			sizes[i] = max(largest, row.UnseenBurst())
		}
	}
	return sizes
}
