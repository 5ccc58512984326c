package compare

import (
	"cmp"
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
// One without errors says little, so it counts only if one of ours lies at it.
func WithTable(ours []results.Row, table []curvetable.Curve, o Options) (Comparison, error) {
	var c Comparison
	curves := results.Curves(sound(ours))
	for _, theirs := range table {
		if theirs.Theory {
			continue
		}
		matches, err := c.matchesOf(theirs, table, curves, o)
		if err != nil {
			return c, err
		}
		used, usedBounds := map[int]bool{}, map[int]bool{}
		for _, curve := range matches {
			ref, err := c.referenceFor(theirs, curve, o)
			if err != nil {
				return c, err
			}
			c.Pairs = append(c.Pairs, ref.pair(curve, used, usedBounds, o)...)
		}
		c.Reference.Points += theirs.Len() - theirs.ErrorFree() + len(usedBounds)
		c.Reference.Compared += len(used) + len(usedBounds)
	}
	paired := map[string]bool{}
	for _, pair := range c.Pairs {
		paired[pair.ID()] = true
	}
	c.Ours = sideOf(ours, len(paired))
	if own := len(those(c.Pairs, func(p Pair) bool { return p.OwnError })); own > 0 {
		c.Notes = append(c.Notes, fmt.Sprintf("the table's own uncertainty is used at %d of %d points, "+
			"in place of the assumed %.3g %% (--table-error overrides it)", own, len(c.Pairs), 100*o.TableError))
	}
	return c, nil
}

// pair pairs one of our curves with the reference, and marks the points and the bounds that it uses.
func (r reference) pair(curve []results.Row, used, usedBounds map[int]bool, o Options) (pairs []Pair) {
	bursts := burstSizes(curve)
	slopes := r.shape
	if len(slopes) < 2 {
		slopes = points(curve)
	}
	for i, row := range curve {
		near := neighbours(r.shape, row.Channel.SNR)
		bound := r.boundAt(row.Channel.SNR)
		for _, j := range near {
			used[j] = true
		}
		switch {
		case bound >= 0 && len(near) != 1:
			usedBounds[bound] = true
			pairs = append(pairs, pairWithBound(row, bursts[i], r.bounds[bound].High, slopes, o))
		case len(near) > 0:
			pairs = append(pairs, r.pairWithShape(row, bursts[i], near, slopes, o))
		}
	}
	return pairs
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
			return nil, fmt.Errorf("the table fits %s, "+
				"or give the table decoder, layout, n, k, t or pam columns",
				choiceBetween(matches[0][0].Point, curve[0].Point, "--where"))
		}
		rivals := referencesFor(curve[0], table, o)
		if slices.ContainsFunc(rivals, hasOtherName) {
			return nil, fmt.Errorf("the table's curves %s all fit %s; "+
				"choose one with --table-curve or --reference-where",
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

// referenceFor places a table's curve beside one of ours, if it is fit to be interpolated.
func (c *Comparison) referenceFor(theirs curvetable.Curve, ours []results.Row, o Options) (reference, error) {
	like := ours[0].Point
	if err := theirs.CheckAxis(like); err != nil {
		return reference{}, err
	}
	measured, assumed := theirs.Measurements(curvetable.SNR, like, ours)
	ref := newReference(measured, !o.IgnoreOwnErrors)
	if err := curvetable.CheckSingle(ref.shape); err != nil {
		return ref, fmt.Errorf("the table's %s is not one curve: %w; "+
			"remove a row, or add a column label that tells the curves apart",
			curvetable.Names([]curvetable.Curve{theirs}), err)
	}
	if theirs.Axis.For(like) != curvetable.PreBER {
		c.Notes = append(c.Notes, theirs.Conversion(curvetable.SNR, like))
	}
	if !o.IgnoreOwnErrors {
		c.Notes = append(c.Notes, assumed)
	}
	return ref, nil
}

// neighbours returns the point of a shape at an SNR, or else the two around it, if there are any.
func neighbours(shape []curvetable.Point, snr float64) []int {
	if len(shape) == 0 {
		return nil
	}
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

// pairWithShape pairs a row with a table's curve, of which some points are near it.
// A tolerance acts through the slopes.
func (r reference) pairWithShape(
	row results.Row, burst float64, near []int, slopes []curvetable.Point, o Options,
) Pair {
	snr := row.Channel.SNR
	ber := math.Exp(logBER(r.shape, snr))
	relativeError, own := r.relativeError(row, ber, near, o.TableError)
	pair := Pair{
		Row:          row,
		ReferenceBER: ber,
		OwnError:     own,
		ours:         evidenceOf(row, burst),
		theirs:       tableEvidence(ber, math.Hypot(relativeError, chordError(r.shape, snr))),
		tally:        row.Tally,
	}
	if own {
		byDistance := func(i, j int) int { return cmp.Compare(math.Abs(r.shape[i].X-snr), math.Abs(r.shape[j].X-snr)) }
		pair.restsOn = &r.shape[slices.MinFunc(near, byDistance)]
	}
	pair.score(allowedFactor(row, ber, slopes, o.ToleranceDB), len(slopes) < 2)
	return pair
}
