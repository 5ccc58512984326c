package curvetable

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/combin"

	"scc-sim/internal/files/tablein"
)

// curves returns what was gathered. Points that cannot be one curve are parted, if something in the table tells them apart.
func (g *gatherer) curves() (curves []Curve) {
	for _, curve := range g.all {
		curves = append(curves, g.separate(curve)...)
	}
	return curves
}

// separate tries the columns of unknown meaning, first each alone and then together, and then the gaps between the rows.
// Points that could be one curve are parted only by columns that change just where the axis starts again.
func (g *gatherer) separate(curve Curve) []Curve {
	if curve.Theory {
		return []Curve{curve}
	}
	single := curve.isSingle()
	for _, keys := range curve.keySets() {
		name := func(r *row) string { return r.nameBy(keys) }
		if single && !curve.restartsWith(name) {
			continue
		}
		if parts := curve.partedBy(name); parts != nil {
			for _, key := range keys {
				g.account.naming.add(tablein.Quote(key.title))
				g.account.leftOut.remove(tablein.Quote(key.title))
				g.account.remarks.remove(couldBeACurve(tablein.Quote(key.title)))
			}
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
		g.account.remarks.add(fmt.Sprintf("the points of %s do not lie on one curve, and no column tells them apart", Names([]Curve{curve})))
		return []Curve{curve}
	}
	return parts
}

// keySets lists the sets of columns that might name curves, the smallest first. Such a column has the same value in several rows.
func (c Curve) keySets() (sets [][]column) {
	const mostTogether = 6
	var keys []column
	for _, candidate := range c.readings[0].row.head.columns {
		if candidate.role != unknown {
			continue
		}
		values := map[string]bool{}
		for _, point := range c.readings {
			values[point.row.Text(candidate.key)] = true
		}
		if len(values) > 1 && len(values) < c.Len() {
			keys, sets = append(keys, candidate), append(sets, []column{candidate})
		}
	}
	keys = keys[:min(len(keys), mostTogether)]
	for size := 2; size <= len(keys); size++ {
		for _, places := range combin.Combinations(len(keys), size) {
			var set []column
			for _, place := range places {
				set = append(set, keys[place])
			}
			sets = append(sets, set)
		}
	}
	return sets
}

// nameBy gives a name such as "alpha 0.5, fast".
func (r *row) nameBy(keys []column) string {
	parts := make([]string, len(keys))
	for i, key := range keys {
		if parts[i] = r.Text(key.key); isNumber(parts[i]) {
			parts[i] = key.title + " " + parts[i]
		}
	}
	return strings.Join(parts, ", ")
}

// restartsWith reports whether the rows turn back along the axis, and do so exactly where a name changes.
func (c Curve) restartsWith(name func(*row) string) (restarts bool) {
	rising := func(i int) bool { return c.readings[i].places[c.Axis] > c.readings[i-1].places[c.Axis] }
	for i := 1; i < c.Len(); i++ {
		changes := name(c.readings[i].row) != name(c.readings[i-1].row)
		if changes != (rising(i) != rising(1)) {
			return false
		}
		restarts = restarts || changes
	}
	return restarts
}

// partedBy parts the points by a name. It returns nil unless that gives true curves, nearly all of several points.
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
	lone := count(parts, func(part Curve) bool { return part.Len() < 2 })
	if len(parts) > maxCurves || 4*lone > len(parts) || slices.ContainsFunc(parts, func(part Curve) bool { return !part.isSingle() }) {
		return nil
	}
	return parts
}
