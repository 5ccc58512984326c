package results

import (
	"slices"

	"scc-sim/internal/files/tablein"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

// LabelColumn holds a user's own name for a curve. Like any column of a user's, a file has it only if some row does.
const LabelColumn = "label"

func isLabel(field tableout.Field) bool { return tablein.Normalise(field.Name) == LabelColumn }

// UserLabel returns the row's label, or "".
func (r Row) UserLabel() string {
	if i := slices.IndexFunc(r.Extra, isLabel); i >= 0 {
		return r.Extra[i].Cell.Text
	}
	return ""
}

// WithLabel returns the row with a label. An empty label changes nothing.
func (r Row) WithLabel(label string) Row {
	if label != "" && label != r.UserLabel() {
		r.Extra = append(slices.DeleteFunc(slices.Clone(r.Extra), isLabel), tableout.Text(label).Named(LabelColumn))
	}
	return r
}

// UserLabels are users' names for curves. The counts and the estimates that are drawn as one curve share one.
type UserLabels map[string]string

func labelKey(p sim.Point) string { return p.Counted().Curve() }

// Set names a point's curve.
func (l UserLabels) Set(p sim.Point, label string) { l[labelKey(p)] = label }

// Has reports whether a point's curve has a name, if only an empty one.
func (l UserLabels) Has(p sim.Point) bool {
	_, has := l[labelKey(p)]
	return has
}

// Of returns the name of a point's curve, or "". An external decoder's is a part of its identity.
func (l UserLabels) Of(p sim.Point) string {
	if len(l) == 0 || p.Decoder.IsExternal() {
		return p.Decoder.Program.Label
	}
	return l.Given(p)
}

// Given returns the name that Set gave a point's curve, or "".
func (l UserLabels) Given(p sim.Point) string { return l[labelKey(p)] }

// LabelsOf collects the labels of rows. Where a curve's rows differ, the last counts.
func LabelsOf(rows []Row) UserLabels {
	labels := UserLabels{}
	for _, row := range rows {
		if label := row.UserLabel(); label != "" {
			labels.Set(row.Point, label)
		}
	}
	return labels
}

// Label names curves of the file: the rows that it has of them, and those to come.
func (f *File) Label(labels UserLabels) {
	f.labels = labels
	for i, row := range f.rows {
		f.rows[i] = row.WithLabel(labels.Of(row.Point))
		f.unsaved = f.unsaved || f.rows[i].UserLabel() != row.UserLabel()
	}
}
