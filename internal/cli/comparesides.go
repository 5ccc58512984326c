package cli

import (
	"cmp"
	"fmt"
	"slices"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/choose"
	"scc-sim/internal/study/compare"
)

// sides are the chosen points of the two files of compare, with their rows merged.
type sides struct {
	ours, theirs choose.File
	// chosenApart says that the reference had a choice of its own, and so may be of another system.
	chosenApart bool
}

func readSides(ourPath, theirPath string, tables *tableFlags, where, referenceWhere []string) (s sides, err error) {
	general, generalErr := choose.ParseConditions("where", where)
	ofReference, referenceErr := choose.ParseConditions("reference-where", referenceWhere)
	if err := cmp.Or(generalErr, referenceErr); err != nil {
		return s, err
	}
	ours, err := readResults(ourPath)
	if err != nil {
		return s, err
	}
	files, err := tables.readAll([]string{theirPath}, curvetable.BER)
	if err != nil {
		return s, err
	}
	ofBoth := general.Without(ofReference)
	files, err = tables.narrow([]choose.File{{Name: ourPath, Rows: ours}, files[0]}, ofBoth)
	if err != nil {
		return s, err
	}
	for i, own := range []choose.Conditions{general.Without(ofBoth), ofReference} {
		chosen, err := tables.narrow(files[i:i+1], own)
		if err != nil {
			return s, fmt.Errorf("%s: %w", files[i].Name, err)
		}
		files[i] = chosen[0]
		files[i].Rows, err = mergeOneVersion(files[i].Rows, files[i].Name)
		if err != nil {
			return s, err
		}
	}
	return sides{ours: files[0], theirs: files[1], chosenApart: len(ofReference) > 0}, nil
}

// mergeOneVersion merges a side's rows.
// The two sides may differ in their fingerprints, but each must have one for a system.
func mergeOneVersion(rows []results.Row, path string) ([]results.Row, error) {
	rows, err := results.Merge(rows)
	if mixed := results.MixedSystems(rows); mixed != nil {
		return nil, fmt.Errorf("%s has %v; keep the rows of one fingerprint in each file, or choose one with --where",
			path, mixed[0])
	}
	return rows, err
}

func (s sides) pairUp(tables *tableFlags, options compare.Options) (c compare.Comparison, err error) {
	if len(s.theirs.Curves) > 0 {
		c, err = s.pairWithTable(tables, options)
	} else {
		c, err = s.pairWithResults(options)
	}
	for _, text := range c.Notes {
		tables.note(text)
	}
	return c, err
}

func (s sides) pairWithResults(options compare.Options) (compare.Comparison, error) {
	compare.MatchLonePrograms(s.ours.Rows, s.theirs.Rows)
	if s.chosenApart {
		return compare.AcrossSystems(s.ours.Rows, s.theirs.Rows, options)
	}
	return compare.WithResults(s.ours.Rows, s.theirs.Rows, options), nil
}

func (s sides) pairWithTable(tables *tableFlags, options compare.Options) (compare.Comparison, error) {
	ours, curves := s.ours.Rows, s.theirs.Curves
	for i := range curves {
		curve := &curves[i]
		switch {
		case curve.Decoder == "" || decoder.Lookup(curve.Decoder) != nil:
		case len(*tables.curves) > 0 || s.chosenApart:
			curve.Decoder = "" // the user has said that this is the curve, whatever the table calls its decoder
		default:
			tables.note(fmt.Sprintf("%s: the rows of decoder %s are left out, as scc-sim has none of that name "+
				"(--table-curve takes them)", s.theirs.Name, tablein.Quote(curve.Decoder)))
		}
	}
	hasReference := func(r results.Row) bool {
		return slices.ContainsFunc(curves, func(c curvetable.Curve) bool { return c.Fits(r.Point) })
	}
	options.AnySystem = s.chosenApart && !slices.ContainsFunc(ours, hasReference)
	c, err := compare.WithTable(ours, curves, options)
	if options.AnySystem && len(c.Pairs) > 0 {
		tables.note(fmt.Sprintf("%s is held against another system: the table's %s",
			sim.Label(c.Pairs[0].Point), curvetable.Names(curves)))
	}
	return c, err
}
