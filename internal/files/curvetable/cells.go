package curvetable

import (
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/files/tablein"
)

// Columns lists those of the curve's rows, as tablein.Normalise spells them.
// A curve's decoder and its name count as the columns decoder and curve, wherever the table gives them.
func (c Curve) Columns() []string {
	var names list
	for i, point := range c.readings {
		if i > 0 && point.row.head == c.readings[i-1].row.head {
			continue
		}
		for _, column := range point.row.head.columns {
			names.add(tablein.Normalise(column.title))
		}
	}
	if c.Decoder != "" {
		names.add("decoder")
	}
	if c.Name != "" {
		names.add("curve")
	}
	names.remove("")
	return names
}

// Cell returns what a column holds at point i of Len. A number gets a decimal point.
func (c Curve) Cell(i int, name string) string {
	row := c.readings[i].row
	switch {
	case name == "decoder":
		return c.Decoder
	case name == "layout" && c.Layout != nil:
		return c.Layout.Name
	case name == "curve" && row.Find(name) == "":
		return c.Name
	}
	number, err := row.Float(name)
	if err == nil && strings.Contains(row.Text(name), ",") && !slices.Contains(namingTitles, name) {
		return strconv.FormatFloat(number, 'g', -1, 64)
	}
	return row.Text(name)
}

// Only returns the curve with those of its points that are marked. That may be none.
func (c Curve) Only(marked []bool) Curve {
	all := c.readings
	c.readings = nil
	for i, point := range all {
		if marked[i] {
			c.readings = append(c.readings, point)
		}
	}
	return c
}
