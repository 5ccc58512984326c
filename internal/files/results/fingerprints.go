package results

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"scc-sim/internal/files/safefile"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

// This file keeps the results of an edited decoder apart from those before the edit.

var fingerprintColumn = column{"fingerprint", func(r *sim.Result) tableout.Cell { return tableout.Text(r.Fingerprint) }}

var fingerprintSyntax = regexp.MustCompile(`^(fp-[0-9a-f]{10})?$`)

func (p *rowParser) fingerprint() sim.Fingerprint {
	if p.version < 3 {
		return ""
	}
	text := p.text(fingerprintColumn.name)
	if !fingerprintSyntax.MatchString(text) {
		p.fail(fingerprintColumn.name, errors.New("this should be fp- and ten hexadecimal digits; restore the cell"))
	}
	return sim.Fingerprint(text)
}

// Versions are the fingerprints that some rows have of one system.
type Versions struct {
	System       sim.Point
	Fingerprints []sim.Fingerprint
}

func versionsOf(rows []Row) Versions {
	v := Versions{System: rows[0].Point}
	for _, row := range rows {
		if !slices.Contains(v.Fingerprints, row.Fingerprint) {
			v.Fingerprints = append(v.Fingerprints, row.Fingerprint)
		}
	}
	return v
}

func (v Versions) titles() string {
	var titles []string
	for _, fingerprint := range v.Fingerprints {
		titles = append(titles, fingerprint.Title())
	}
	return strings.Join(titles, ", ")
}

func (v Versions) String() string {
	return fmt.Sprintf("rows of %s from decoders that behave differently (%s)", sim.Label(v.System), v.titles())
}

// MixedSystems returns the systems whose rows have several fingerprints.
func MixedSystems(rows []Row) (mixed []Versions) {
	for _, same := range groupBy(rows, func(r Row) string { return r.System() }) {
		if v := versionsOf(same); len(v.Fingerprints) > 1 {
			mixed = append(mixed, v)
		}
	}
	return mixed
}

// adopt gives this program's fingerprint to a row that has none, if its decoder has not changed since.
func (r *Row) adopt() {
	if r.Fingerprint == "" && r.BehavesAsReleased() {
		r.Point = r.Fingerprinted()
	}
}

// Reconciled returns the rows so that those without a fingerprint can be pooled with newer ones of the same behaviour.
func Reconciled(rows []Row) []Row {
	isMixed := map[string]bool{}
	for _, mixed := range MixedSystems(rows) {
		isMixed[mixed.System.System()] = true
	}
	rows = slices.Clone(rows)
	for i := range rows {
		if isMixed[rows[i].System()] {
			rows[i].adopt()
		}
	}
	return rows
}

// Current returns a point with this program's fingerprint, which is the one under which the file keeps and resumes it.
// It warns, once for each system, of rows that have another.
func (f *File) Current(p sim.Point) sim.Point {
	if f.scratch {
		return p
	}
	p = p.Fingerprinted()
	var others []Row
	for _, i := range f.unchecked[p.System()] {
		row := &f.rows[i]
		row.adopt()
		if row.Fingerprint != p.Fingerprint {
			others = append(others, *row)
		}
	}
	delete(f.unchecked, p.System())
	if others != nil {
		safefile.Warn(fmt.Sprintf("%s has rows of %s from a decoder that behaved differently (%s; it is now %s). "+
			"They are kept but not used, and new results get rows of their own. "+
			"Tell the curves apart with --label, or start afresh with another --out",
			f.name, sim.Label(p), versionsOf(others).titles(), p.Fingerprint))
	}
	return p
}
