package figure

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

// Curves is results and plain tables that go into one chart.
type Curves struct {
	Rows   []results.Row
	Labels results.UserLabels
	Tables []curvetable.Curve
	// X may be left out, for the axis of the first curve.
	X curvetable.Axis
	Y curvetable.Measure
}

// Axis returns the horizontal axis.
func (c Curves) Axis() curvetable.Axis {
	switch {
	case len(c.Rows) > 0 && c.X == curvetable.Unnamed && c.Rows[0].TypedAxis() != sim.SNR:
		return curvetable.Axis(c.Rows[0].TypedAxis())
	case len(c.Rows) > 0:
		return c.X.For(c.Rows[0].Point)
	case c.X == curvetable.Unnamed && len(c.Tables) > 0:
		return c.Tables[0].Axis.For(curvetable.DefaultSystem())
	}
	return c.X.For(curvetable.DefaultSystem())
}

// SystemOf returns the system that a table is taken to be of: that of the first results it fits, or the first of all.
// A table cannot name stages, so results without them come first.
func (c Curves) SystemOf(table curvetable.Curve) sim.Point {
	if len(c.Rows) == 0 {
		return curvetable.DefaultSystem()
	}
	fits := func(r results.Row) bool { return table.Fits(r.Point) }
	fitsPlainly := func(r results.Row) bool { return fits(r) && r.Channel.BeyondInterleaver() == nil }
	if i := slices.IndexFunc(c.Rows, fitsPlainly); i >= 0 {
		return c.Rows[i].Point
	}
	return c.Rows[max(slices.IndexFunc(c.Rows, fits), 0)].Point
}

// Measurements returns a table's points as they are drawn, and a note of what their intervals assume.
func (c Curves) Measurements(table curvetable.Curve) ([]curvetable.Measurement, string) {
	return table.Measurements(c.Axis(), c.SystemOf(table), c.Rows)
}

// Chart draws the results, and overlays the tables.
func (c Curves) Chart() Chart {
	x := c.Axis()
	chart := Chart{LogY: true, XLabel: x.Title() + " (dB)", YLabel: "Post-FEC " + c.Y.Title()}
	if x == curvetable.PreBER {
		chart.XLabel = "Pre-FEC BER"
	}
	var systems []sim.Point
	leftOut := 0
	for i, curve := range results.DrawnCurves(c.Rows) {
		series := Series{Style: i}
		for _, row := range curve {
			if row.Estimated() && (c.Y != curvetable.BER || !row.Sound()) {
				leftOut++
				continue
			}
			mark := rateMark(&row.Result, c.Y)
			mark.X = x.Place(row.Point)
			if math.IsNaN(mark.X) { // a pre-FEC BER that no formula gives
				mark.X = row.PreBER()
			}
			series.Marks = append(series.Marks, mark)
		}
		// The word "rare" stays out of a curve's label, since its marks show which points are estimates.
		system := curve[0].Counted()
		system.Superseded = slices.ContainsFunc(curve, func(r results.Row) bool { return r.Superseded })
		chart.Series = append(chart.Series, series)
		systems = append(systems, system)
	}
	if len(systems) > 0 {
		labels, common := c.resultLabels(systems)
		chart.Title = common
		chart.Relabel(labels) // of which there is one for each curve
	}
	if leftOut > 0 && c.Y == curvetable.BER {
		chart.LeftOut = fmt.Sprint("unsound estimates left out: ", leftOut)
	} else if leftOut > 0 {
		chart.LeftOut = "estimates have no FER"
	}
	if chart.LeftOut != "" {
		chart.Title += " (" + chart.LeftOut + ")"
	}
	for _, table := range c.Tables {
		series := Series{Kind: Reference, Label: tableLabel(table, c.Tables), Style: len(chart.Series)}
		if table.Theory {
			series.Kind = Theory
		}
		if i := slices.IndexFunc(systems, table.Fits); i >= 0 && table.Decoder != "" {
			series.Style = i
		}
		points, _ := c.Measurements(table)
		for _, point := range points {
			mark := Mark{Y: point.Rate, Low: point.Low, High: point.High}.orBound()
			mark.X = point.X
			series.Marks = append(series.Marks, mark)
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}

// rateMark is a rate with its interval, or the upper bound of an error-free point.
func rateMark(r *sim.Result, y curvetable.Measure) Mark {
	mark := Mark{Y: r.BER(), Estimate: r.Estimated()}
	mark.Low, mark.High = r.Interval()
	if y != curvetable.BER {
		mark.Y = r.FER()
		mark.Low, mark.High = r.FERInterval()
	}
	return mark.orBound()
}

// orBound turns a rate of zero into its upper bound.
func (m Mark) orBound() Mark {
	if m.Y == 0 {
		return Mark{Y: m.High, Bound: true}
	}
	return m
}

// resultLabels names each curve of results by its user's label, or else by what sets it apart, and says what all
// have in common. Curves that share a label get what sets them apart after it.
func (c Curves) resultLabels(systems []sim.Point) (labels []string, common string) {
	labels, common = sim.Labels(systems)
	namesakes := map[string][]int{}
	for i, system := range systems {
		if own := c.Labels.Of(system); own != "" {
			namesakes[own] = append(namesakes[own], i)
		} else if labels[i] == "" && len(systems)+len(c.Tables) > 1 {
			labels[i] = system.Decoder.Kind.Title()
		}
	}
	for own, places := range namesakes {
		var sharing []sim.Point
		for _, i := range places {
			sharing = append(sharing, systems[i])
		}
		differences, _ := sim.Labels(sharing)
		for j, i := range places {
			labels[i] = joined(own, differences[j])
		}
	}
	return labels, common
}

// traitsOf names the things in which tables' curves may differ. Each is empty where a table does not say it.
func traitsOf(c curvetable.Curve) []string {
	layout := ""
	if c.Layout != nil {
		layout = c.Layout.Name + unlessZero(c.Tile, fmt.Sprint(" T = ", c.Tile))
	}
	code := cmp.Or(unlessZero(c.T, fmt.Sprintf("BCH(%d,%d,%d)", c.N, c.K, c.T)), fmt.Sprintf("(%d,%d)", c.N, c.K))
	return []string{
		layout,
		unlessZero(c.N, code),
		unlessZero(c.Rate, fmt.Sprintf("rate %.3g", c.Rate)),
		unlessZero(c.PAM, sim.Notation{QAM: c.QAM}.Modulation(c.PAM)),
		unlessZero(c.Window, fmt.Sprint("L = ", c.Window)),
		unlessZero(c.Iterations, fmt.Sprint("iterations ", c.Iterations)),
	}
}

func unlessZero[N int | float64](trait N, text string) string {
	if trait == 0 {
		return ""
	}
	return text
}

// tableLabel names a table's curve by its file, its name there, and the traits that set it apart.
// A label stands alone, if it can.
func tableLabel(table curvetable.Curve, all []curvetable.Curve) string {
	names := []string{table.File, table.Name}
	if table.Theory || table.Labelled {
		names = names[1:]
	}
	own := traitsOf(table)
	differences := make([]string, len(own))
	for _, other := range all {
		for i, trait := range traitsOf(other) {
			if trait != "" && trait != own[i] && (!table.Labelled || other.Name == table.Name) {
				differences[i] = own[i]
			}
		}
	}
	return joined(append(names, differences...)...)
}

func joined(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}
