package figure

import (
	"fmt"
	"slices"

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
func (c Curves) SystemOf(table curvetable.Curve) sim.Point {
	if len(c.Rows) == 0 {
		return curvetable.DefaultSystem()
	}
	return c.Rows[max(slices.IndexFunc(c.Rows, func(r results.Row) bool { return table.Fits(r.Point) }), 0)].Point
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
		for _, point := range table.Along(x, c.SystemOf(table)) {
			series.Marks = append(series.Marks, At(point.X, point.Rate))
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
	if mark.Y == 0 {
		return Mark{Y: mark.High, Bound: true}
	}
	return mark
}
