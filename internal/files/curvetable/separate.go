package curvetable

import (
	"cmp"
	"fmt"
	"strings"

	"gonum.org/v1/gonum/stat/combin"

	"scc-sim/internal/files/tablein"
)

// separate parts points that cannot be one curve, if something in the table tells them apart. It tries
// the columns of unknown meaning, first each alone and then together, and then the gaps between the rows.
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
				title := tablein.Quote(key.title)
				g.account.naming.add(title)
				g.account.leftOut.remove(title)
				g.account.remarks.remove(couldBeACurve(title))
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
			names[r.section] = r.section.heading
			if taken[r.section.heading] {
				names[r.section] = fmt.Sprint("curve ", len(names))
			}
			taken[names[r.section]] = true
		}
		return names[r.section]
	})
	if parts == nil {
		g.account.remarks.add("the points of " + tablein.Quote(curve.shortName()) +
			" do not lie on one curve, and no column tells them apart")
		return []Curve{curve}
	}
	return parts
}

// keySets lists the sets of columns that might name curves, the smallest first.
func (c Curve) keySets() (sets [][]column) {
	const mostTogether = 6
	keys := where(c.readings[0].row.head.columns, c.mayBePartedBy)
	for size := 1; size <= len(keys); size++ {
		for _, places := range combin.Combinations(len(keys), size) {
			var set []column
			for _, place := range places {
				set = append(set, keys[place])
			}
			sets = append(sets, set)
		}
		keys = keys[:min(len(keys), mostTogether)]
	}
	return sets
}

// mayBePartedBy reports whether a column of unknown meaning has several values, of which some come again.
func (c Curve) mayBePartedBy(key column) bool {
	values := map[string]bool{}
	for i := 0; i < c.Len() && key.role == unknown; i++ {
		values[c.readings[i].row.Text(key.key)] = true
	}
	return len(values) > 1 && len(values) < c.Len()
}

// nameBy gives a name such as "alpha 0.5, fast".
func (r *row) nameBy(keys []column) string {
	parts := make([]string, len(keys))
	for i, key := range keys {
		parts[i] = r.Text(key.key)
		if isNumber(parts[i]) {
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
		if _, known := places[own]; !known {
			part := c
			part.Name = strings.Trim(c.Name+", "+own, ", ")
			part.Decoder = cmp.Or(c.Decoder, decoderCalled(own))
			part.readings = nil
			places[own] = len(parts)
			parts = append(parts, part)
		}
		part := &parts[places[own]]
		part.readings = append(part.readings, point)
	}
	const partsPerLonePoint = 4
	lone := where(parts, func(part Curve) bool { return part.Len() < 2 })
	if len(parts) > maxCurves || partsPerLonePoint*len(lone) > len(parts) || !every(parts, Curve.isSingle) {
		return nil
	}
	return parts
}
