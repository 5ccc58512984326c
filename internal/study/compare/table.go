package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
)

// rounding is how far, in dB, a table with two decimals may misplace a point. Ours count as at such a point.
const rounding = 0.005

// WithTable pairs our points that lie within the range of a table's curves, which it interpolates.
// A point of the table counts as compared if one of ours lies at it, or between it and the next.
func WithTable(ours []results.Row, table []curvetable.Curve, o Options) (Comparison, error) {
	var c Comparison
	curves := results.Curves(sound(ours))
	paired := map[string]bool{}
	for _, theirs := range table {
		if theirs.Theory {
			continue
		}
		matches, err := c.matchesOf(theirs, table, curves, o)
		if err != nil {
			return c, err
		}
		used := map[int]bool{}
		for _, curve := range matches {
			shape, err := shapeFor(theirs, curve[0])
			if err != nil {
				return c, err
			}
			if theirs.Axis.For(curve[0].Point) != curvetable.PreBER {
				c.Notes = append(c.Notes, theirs.Conversion(curvetable.SNR, curve[0].Point))
			}
			bursts := burstSizes(curve)
			slopes := shape
			if len(shape) < 2 {
				slopes = points(curve)
			}
			for i, row := range curve {
				near := neighbours(shape, row.Channel.SNR)
				for _, j := range near {
					used[j] = true
				}
				if len(near) > 0 {
					c.Pairs = append(c.Pairs, pairWithShape(row, bursts[i], shape, slopes, o))
					paired[row.ID()] = true
				}
			}
		}
		c.Reference.Points += theirs.Len()
		c.Reference.Compared += len(used)
	}
	c.Ours = sideOf(ours, len(paired))
	return c, nil
}

// matchesOf returns our curves that a curve of the table is the reference for. They are all of one system.
func (c *Comparison) matchesOf(
	theirs curvetable.Curve, table []curvetable.Curve, ours [][]results.Row, o Options,
) ([][]results.Row, error) {
	fitting := those(ours, func(curve []results.Row) bool {
		return slices.ContainsFunc(referencesFor(curve[0], table, o), theirs.Is)
	})
	matches := withoutStages(fitting, theirs)
	if len(matches) < len(fitting) {
		c.Notes = append(c.Notes, theirs.File+" names no stage of the channel, "+
			"so it is compared with your results that have none (--where chooses others)")
	}
	hasOtherName := func(rival curvetable.Curve) bool { return !strings.EqualFold(rival.Name, theirs.Name) }
	for _, curve := range matches {
		if curve[0].System() != matches[0][0].System() {
			return nil, fmt.Errorf("the table fits %s, or give the table decoder, layout, n, k, t or pam columns",
				choiceBetween(matches[0][0].Point, curve[0].Point, "--where"))
		}
		rivals := referencesFor(curve[0], table, o)
		if slices.ContainsFunc(rivals, hasOtherName) {
			return nil, fmt.Errorf("the table's curves %s all fit %s; choose one with --table-curve or --reference-where",
				curvetable.Names(rivals), sim.Label(curve[0].Point))
		}
	}
	return matches, nil
}

// referencesFor returns the table's curves that fit one of ours.
// Those that name its decoder come before those that name none.
func referencesFor(ours results.Row, table []curvetable.Curve, o Options) []curvetable.Curve {
	fitting := those(table, func(c curvetable.Curve) bool { return !c.Theory && (o.AnySystem || c.Fits(ours.Point)) })
	named := those(fitting, func(c curvetable.Curve) bool { return c.Decoder != "" })
	if len(named) > 0 {
		return named
	}
	return fitting
}

// those returns a copy of the items that pass a test.
func those[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

// shapeFor returns a table's curve by rising SNR, if it is fit to be interpolated.
func shapeFor(theirs curvetable.Curve, like results.Row) ([]curvetable.Point, error) {
	if err := theirs.CheckAxis(like.Point); err != nil {
		return nil, err
	}
	shape := theirs.Along(curvetable.SNR, like.Point)
	if err := curvetable.CheckSingle(shape); err != nil {
		return nil, fmt.Errorf("the table's %s is not one curve: %w; "+
			"remove a row, or add a column label that tells the curves apart",
			curvetable.Names([]curvetable.Curve{theirs}), err)
	}
	return slices.Compact(shape), nil
}

// neighbours returns the point of a shape at an SNR, or else the two around it, if there are any.
func neighbours(shape []curvetable.Point, snr float64) []int {
	i := segment(shape, snr)
	within := rounding
	if len(shape) == 1 {
		within = sameSNR // there is no slope to bridge a gap with
	}
	nearest := i
	if i > 0 && snr-shape[i-1].X < shape[i].X-snr {
		nearest = i - 1
	}
	switch {
	case math.Abs(shape[nearest].X-snr) <= within:
		return []int{nearest}
	case i > 0 && shape[i-1].X < snr && snr < shape[i].X:
		return []int{i - 1, i}
	}
	return nil
}

// pairWithShape pairs a row with a table's curve. A tolerance acts through the slopes.
func pairWithShape(row results.Row, burst float64, shape, slopes []curvetable.Point, o Options) Pair {
	ber := math.Exp(logBER(shape, row.Channel.SNR))
	relativeError := math.Hypot(o.TableError, chordError(shape, row.Channel.SNR))
	pair := Pair{
		Row:          row,
		ReferenceBER: ber,
		ours:         evidenceOf(row, burst),
		theirs:       tableEvidence(ber, relativeError),
		tally:        row.Tally,
	}
	pair.score(allowedFactor(row, ber, slopes, o.ToleranceDB), len(slopes) < 2)
	return pair
}
