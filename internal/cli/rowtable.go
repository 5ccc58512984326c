package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

// tableOfRows puts the results of all curves in one table.
// People get each row's aligned columns, after one that names its curve.
func tableOfRows(rows []results.Row, format tableout.Format) (table tableout.Table) {
	if format.ForPrograms() {
		return results.Table(rows)
	}
	columns := columnsOfAll(rows)
	for i, name := range rowNames(rows) {
		cells := map[string]tableout.Cell{}
		for _, column := range columnsFor(rows[i].Point, 0) {
			cells[column.name] = column.cell(&rows[i].Result)
		}
		fields := []tableout.Field{tableout.Text(name).Named("curve")}
		for _, column := range columns {
			fields = append(fields, cells[column].Named(column))
		}
		table.Add(fields...)
	}
	return table
}

// columnsOfAll names the columns that any row has, in an order that keeps each row's own.
func columnsOfAll(rows []results.Row) (names []string) {
	for _, row := range rows {
		next := len(names) // the place of the column that follows in this row
		for _, column := range slices.Backward(columnsFor(row.Point, 0)) {
			if !slices.Contains(names, column.name) {
				names = slices.Insert(names, next, column.name)
			}
			next = slices.Index(names, column.name)
		}
	}
	return names
}

// rowNames names each row's curve by the user's label, if it has one. Only rows of one curve share a name.
func rowNames(rows []results.Row) []string {
	var points []sim.Point
	for _, row := range rows {
		points = append(points, row.Point)
	}
	names := curveNames(points)
	namesByLabel := map[string][]string{}
	rowsByPoint := map[string]int{}
	for i, row := range rows {
		namesByLabel[row.UserLabel()] = append(namesByLabel[row.UserLabel()], names[i])
		rowsByPoint[names[i]+row.ID()]++
	}
	for label, shared := range namesByLabel {
		namesByLabel[label] = slices.Compact(shared)
	}
	for i, row := range rows {
		isRepeated := rowsByPoint[names[i]+row.ID()] > 1 // as a config can make it, with a seed for each curve
		switch label := row.UserLabel(); {
		case label == "":
		case len(namesByLabel[label]) == 1:
			names[i] = label
		default:
			names[i] = label + " (" + names[i] + ")"
		}
		if isRepeated {
			names[i] += fmt.Sprint(", seed ", row.ChainIDs.Sources()[0].Seed)
		}
	}
	return names
}

// curveNames names each point's curve: in full if there is only one, and else by its decoder and what sets it apart.
func curveNames(points []sim.Point) []string {
	if len(points) == 0 {
		return nil
	}
	var curves []sim.Point
	places := map[string]int{}
	key := func(p sim.Point) string { return p.Curve() + p.Modulation() }
	for _, p := range points {
		if _, known := places[key(p)]; !known {
			places[key(p)] = len(curves)
			curves = append(curves, p)
		}
	}
	differences, common := sim.Labels(curves)
	names := make([]string, len(points))
	for i, p := range points {
		decoder := p.Decoder.Kind.Title()
		own := differences[places[key(p)]]
		switch {
		case len(curves) == 1:
			names[i] = common
		case own == "" || strings.HasPrefix(own, decoder):
			names[i] = cmp.Or(own, decoder)
		default:
			names[i] = decoder + ", " + own
		}
	}
	return names
}
