// Package choose picks points from results and plain tables by what their columns hold, and orders curves by that.
package choose

import (
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/study/sweep"
)

// File is what a file holds: rows of results, or the curves of a plain table.
type File struct {
	Name   string
	Rows   []results.Row
	Curves []curvetable.Curve
}

// codeColumn stands for n, k and t together, as the option --code does.
const codeColumn = "code"

var codeParts = []string{"n", "k", "t"}

// points counts the rows, and the points of the curves.
func (f File) points() int {
	count := len(f.Rows)
	for _, curve := range f.Curves {
		count += curve.Len()
	}
	return count
}

// columns are sorted. Results of any format have all of today's columns, and those that their user has added.
func (f File) columns() (names []string) {
	if len(f.Rows) > 0 {
		names = results.Columns()
	}
	for _, row := range f.Rows {
		for _, field := range row.Extra {
			names = append(names, tablein.Normalise(field.Name))
		}
	}
	for _, curve := range f.Curves {
		names = append(names, curve.Columns()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// cells returns what a column holds at each point, or nil if the file has no such column.
func (f File) cells(column string) []string {
	names := f.columns()
	lacks := func(name string) bool { return !slices.Contains(names, name) }
	switch {
	case !lacks(column):
		return append(rowCells(f.Rows, column), curveCells(f.Curves, column)...)
	case !lacks(column + "_db"): // the option --snr fills snr_db
		return f.cells(column + "_db")
	case column == codeColumn && !slices.ContainsFunc(codeParts, lacks):
		n, k, t := f.cells("n"), f.cells("k"), f.cells("t")
		for i := range n {
			n[i] = strings.Join([]string{n[i], k[i], t[i]}, ",")
		}
		return n
	}
	return nil
}

func rowCells(rows []results.Row, column string) []string {
	place := slices.Index(results.Columns(), column)
	isOwn := func(field tableout.Field) bool { return tablein.Normalise(field.Name) == column }
	labels := results.LabelsOf(rows)
	cells := make([]string, len(rows))
	for i, row := range rows {
		own := slices.IndexFunc(row.Extra, isOwn)
		switch {
		case column == results.LabelColumn: // which names a whole curve, though only some rows may have it
			cells[i] = labels.Of(row.Point)
		case place >= 0:
			cells[i] = results.Cells(&row.Result)[place].Text
		case own >= 0:
			cells[i] = row.Extra[own].Cell.Text
		}
	}
	return cells
}

func curveCells(curves []curvetable.Curve, column string) (cells []string) {
	for _, curve := range curves {
		for i := range curve.Len() {
			cells = append(cells, curve.Cell(i, column))
		}
	}
	return cells
}

// only returns the file with the points that are marked, in the order of cells.
func (f File) only(marked []bool) File {
	kept := File{Name: f.Name}
	for i, row := range f.Rows {
		if marked[i] {
			kept.Rows = append(kept.Rows, row)
		}
	}
	marked = marked[len(f.Rows):]
	for _, curve := range f.Curves {
		if slices.Contains(marked[:curve.Len()], true) {
			kept.Curves = append(kept.Curves, curve.Only(marked))
		}
		marked = marked[curve.Len():]
	}
	return kept
}

// cellsOf returns a column's cells, file by file. It refuses a column that none of them has.
func cellsOf(files []File, column string) ([][]string, error) {
	cells := make([][]string, len(files))
	var names []string
	for i, file := range files {
		cells[i] = file.cells(column)
		names = append(names, file.columns()...)
	}
	if len(slices.Concat(cells...)) == 0 && len(names) > 0 {
		return nil, fmt.Errorf("there is no column %s; did you mean %s?",
			tablein.Quote(column), sweep.Nearest(column, names))
	}
	return cells, nil
}
