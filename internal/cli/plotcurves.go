package cli

import (
	"slices"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/figure"
	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/choose"
)

// chartOfFiles draws the chosen curves on the axes of an empty figure.Curves.
// Where the order leaves it open, they come as they first appear in the files.
func chartOfFiles(
	paths []string, tables *tableFlags, curves figure.Curves, where choose.Conditions, order choose.Order,
) (chart figure.Chart, err error) {
	files, err := tables.readAll(paths, curves.Y)
	if err != nil {
		return chart, err
	}
	var allRows []results.Row
	for _, file := range files {
		allRows = append(allRows, file.Rows...)
	}
	curves.Labels = results.LabelsOf(results.Reconciled(allRows))
	files, err = tables.narrow(files, where)
	if err != nil {
		return chart, err
	}
	var rowsBefore []int // by table: how many rows of results came before it
	for _, file := range files {
		curves.Rows = append(curves.Rows, file.Rows...)
		curves.Tables = append(curves.Tables, file.Curves...)
		rowsBefore = append(rowsBefore, slices.Repeat([]int{len(curves.Rows)}, len(file.Curves))...)
	}
	curves.Rows = results.Reconciled(curves.Rows)
	if len(curves.Rows)+len(curves.Tables) == 0 {
		return chart, badInputf("the files have no rows; give one that run --out wrote")
	}
	places := make([]int, len(curves.Tables))
	for i, table := range curves.Tables {
		if err := table.CheckAxis(curves.SystemOf(table)); err != nil {
			return chart, badInput(err)
		}
		tables.note(table.Conversion(curves.Axis(), curves.SystemOf(table)))
		places[i] = i + len(results.DrawnCurves(curves.Rows[:rowsBefore[i]]))
	}
	// Rows that overlap in part cannot be added up, but can still be drawn.
	if merged, err := results.Merge(curves.Rows); err == nil {
		curves.Rows = merged
	}
	for _, table := range curves.Tables {
		_, assumed := curves.Measurements(table)
		tables.note(assumed)
	}
	chart = curves.Chart()
	chart.Series = withTablesAt(places, chart.Series)
	if len(order) == 0 {
		return chart, nil
	}
	sorted, err := order.Sort(withTablesAt(places, eachCurve(curves)))
	if err != nil {
		return chart, badInput(err)
	}
	chart.Series = figure.Reordered(chart.Series, sorted)
	return chart, nil
}

// withTablesAt moves the last items, which are those of tables, to some places among the others.
func withTablesAt[T any](places []int, items []T) []T {
	ofResults := len(items) - len(places)
	moved := slices.Clone(items[:ofResults])
	for i, place := range places {
		moved = slices.Insert(moved, min(place, len(moved)), items[ofResults+i])
	}
	return moved
}

// eachCurve returns the curves one by one, in the order of their chart's series.
func eachCurve(curves figure.Curves) (each []choose.File) {
	for _, rows := range results.DrawnCurves(curves.Rows) {
		rows[len(rows)-1] = rows[len(rows)-1].WithLabel(curves.Labels.Of(rows[0].Point))
		each = append(each, choose.File{Name: sim.Label(rows[0].Point), Rows: rows})
	}
	for _, table := range curves.Tables {
		each = append(each, choose.File{Name: table.ShortName(), Curves: []curvetable.Curve{table}})
	}
	return each
}
