package curvetable

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
)

// curves returns what was gathered. Points that cannot be one curve are parted, if something in the table tells them apart.
func (g *gatherer) curves() (curves []Curve) {
	for _, curve := range g.all {
		curves = append(curves, g.separate(curve)...)
	}
	return curves
}

// separate tries each column of unknown meaning, and then the gaps between the rows. Points
// that could be one curve are parted only by a column that changes just where the axis starts again.
func (g *gatherer) separate(curve Curve) []Curve {
	if curve.Theory {
		return []Curve{curve}
	}
	single := curve.isSingle()
	for _, c := range curve.readings[0].row.head.columns {
		if c.role != unknown || single && !curve.restartsWith(c) {
			continue
		}
		parts := curve.partedBy(func(r *row) string {
			if isNumber(r.Text(c.key)) {
				return c.title + " " + r.Text(c.key)
			}
			return r.Text(c.key)
		})
		if parts != nil {
			g.account.naming.add(tablein.Quote(c.title))
			g.account.leftOut.remove(tablein.Quote(c.title))
			return parts
		}
	}
	if single {
		return []Curve{curve}
	}
	names := map[*section]string{}
	taken := map[string]bool{"": true}
	parts := curve.partedBy(func(r *row) string {
		if names[r.section] == "" {
			if names[r.section] = r.section.heading; taken[r.section.heading] {
				names[r.section] = fmt.Sprint("curve ", len(names))
			}
			taken[names[r.section]] = true
		}
		return names[r.section]
	})
	if parts == nil {
		return []Curve{curve}
	}
	return parts
}

// restartsWith reports whether the rows turn back along the axis, and do so exactly where a column changes.
func (c Curve) restartsWith(col column) (restarts bool) {
	rising := func(i int) bool { return c.readings[i].places[c.Axis] > c.readings[i-1].places[c.Axis] }
	for i := 1; i < c.Len(); i++ {
		changes := c.readings[i].row.Text(col.key) != c.readings[i-1].row.Text(col.key)
		if changes != (rising(i) != rising(1)) {
			return false
		}
		restarts = restarts || changes
	}
	return restarts
}

// partedBy parts the points by a name. It returns nil unless that gives true curves, each of several points.
func (c Curve) partedBy(name func(*row) string) (parts []Curve) {
	places := map[string]int{}
	for _, point := range c.readings {
		own := name(point.row)
		place, known := places[own]
		if !known {
			part := c
			part.Name, part.readings = strings.Trim(c.Name+", "+own, ", "), nil
			part.Decoder = cmp.Or(c.Decoder, decoderCalled(own))
			place, parts = len(parts), append(parts, part)
			places[own] = place
		}
		parts[place].readings = append(parts[place].readings, point)
	}
	if len(parts) > maxCurves || slices.ContainsFunc(parts, func(part Curve) bool { return part.Len() < 2 || !part.isSingle() }) {
		return nil
	}
	return parts
}
