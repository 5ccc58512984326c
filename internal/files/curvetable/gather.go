package curvetable

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gonum.org/v1/gonum/stat/combin"

	"scc-sim/internal/files/tablein"
)

// gatherer sorts the points of rows into curves.
type gatherer struct {
	options Options
	file    string
	account account
	// met has every curve, and all those with an error rate above zero.
	met, all []*Curve
	byKey    map[curveKey]*Curve
}

type curveKey struct {
	Traits
	name    string
	measure Measure
	axis    Axis
}

func (g *gatherer) addAll(rows []*row) error {
	for len(rows) > 0 {
		h := rows[0].head
		end := 1
		for end < len(rows) && rows[end].head == h {
			end++
		}
		if err := cmp.Or(settleUnknown(h, rows[:end]), settleUnnamed(h, rows[:end])); err != nil {
			return err
		}
		settleQualifiers(h, rows[:end], g.options)
		g.account.addHead(h, rows[:end])
		for _, row := range rows[:end] {
			if err := g.add(row); err != nil {
				return err
			}
		}
		rows = rows[end:]
	}
	return nil
}

// looksLikeRates reports whether a column's numbers all lie from 0 to 1, and mostly differ, as a setting's do not.
func looksLikeRates(c column, rows []*row) bool {
	between := 0
	different := map[float64]bool{}
	for _, row := range rows {
		if isMissing(row.Text(c.key)) {
			continue
		}
		x, err := row.Float(c.key)
		if err != nil || x < 0 || x > 1 {
			return false
		}
		if x > 0 && x < 1 {
			between++
			different[x] = true
		}
	}
	return 2*len(different) > between
}

// settleUnknown takes columns of error rates as BERs, if they are named after decoders or no title names a BER.
func settleUnknown(h *head, rows []*row) error {
	noneNamed := !h.has(column.isRate)
	for i := range h.columns {
		c := &h.columns[i]
		isY := noneNamed && strings.EqualFold(c.title, "y")
		mayNameCurve := c.title != "" && !otherRate.MatchString(c.title) && (noneNamed || decoderCalled(c.title) != "")
		if c.role == unknown && (isY || mayNameCurve && looksLikeRates(*c, rows)) {
			c.meaning = meaning{role: errorRate, measure: BER, unit: c.unit}
			c.guessed = true
			if !isY {
				c.name = c.title
			}
		}
	}
	if !h.has(column.isRate) {
		h.ratesFromCounts()
	}
	if !h.has(column.isRate) {
		return fmt.Errorf("%s: no column is a BER or a FER; %s", h.place, nameTheColumns)
	}
	return nil
}

// settleUnnamed looks at an axis without a name along which the error rate rises, as it does along no SNR.
// That is a crossover if a code can work at such values, and is else refused.
func settleUnnamed(h *head, rows []*row) error {
	const highestCrossover = 0.25
	for i := range h.columns {
		axis := &h.columns[i]
		rates := slices.IndexFunc(h.columns, func(c column) bool { return c.isRate() && c.group == axis.group })
		if !axis.isAxis() || axis.axis != Unnamed || rates < 0 {
			continue
		}
		var points []Point // without the rows that lack one or have a fault, which add reports
		for _, row := range rows {
			x, xFault := row.value(*axis)
			rate, rateFault := row.value(h.columns[rates])
			if xFault == nil && rateFault == nil && rate > 0 {
				points = append(points, Point{x, rate})
			}
		}
		switch {
		case !mostlyRise(points):
		case slices.ContainsFunc(points, func(p Point) bool { return p.X <= 0 || p.X > highestCrossover }):
			return fmt.Errorf("%s: the error rate rises along the axis, so that is no SNR; "+
				"say what it is with --table-axis, or %s", h.place, nameTheColumns)
		default:
			axis.axis = PreBER
			axis.guessed = true
		}
	}
	return nil
}

// mostlyRise allows for scatter, and for the step from one curve to the next.
func mostlyRise(points []Point) bool {
	const risesPerFall = 3
	rises, falls := 0, 0
	for i := 1; i < len(points); i++ {
		slope := (points[i].X - points[i-1].X) * (points[i].Rate - points[i-1].Rate)
		if slope > 0 {
			rises++
		} else if slope < 0 {
			falls++
		}
	}
	return rises > risesPerFall*falls
}

// add adds the point that a row has for each column of error rates.
func (g *gatherer) add(row *row) error {
	traits, err := readTraits(row)
	if err != nil {
		return err
	}
	traits.Rate = cmp.Or(traits.Rate, g.options.Rate)
	for _, c := range row.head.columns {
		text := row.Text(c.key)
		if !c.isRate() || text == "" {
			continue
		}
		curve := &Curve{Traits: traits, File: g.file, Theory: c.theory, Measure: c.measure, burst: g.options.Burst}
		point, err := curve.read(row, c)
		if err != nil && !isMissing(text) {
			return err
		}
		if err != nil || point.rate == 0 && !point.hasBound() {
			g.account.withoutValue++
			continue
		}
		curve.takeName(row, c)
		g.put(curve, point)
		if len(g.byKey) > maxCurves {
			return fmt.Errorf("%s: more than the limit of %d curves; split the table", row.Place, maxCurves)
		}
	}
	return nil
}

// hasBound reports whether a rate of zero says anything, which takes an upper bound or a number of trials.
func (r reading) hasBound() bool {
	return r.interval.high > 0 || r.counts.errorFree() && r.counts[bits]+r.counts[frames] > 0
}

// put adds a point to the curve that is like the given one. Curves come in the order of their first error rates.
func (g *gatherer) put(like *Curve, point reading) {
	key := curveKey{like.Traits, like.Name, like.Measure, like.Axis}
	if g.byKey[key] == nil {
		g.byKey[key] = like
		g.met = append(g.met, like)
	}
	curve := g.byKey[key]
	if point.rate == 0 {
		curve.errorFree = append(curve.errorFree, point)
		return
	}
	if len(curve.readings) == 0 {
		g.all = append(g.all, curve)
	}
	curve.readings = append(curve.readings, point)
}

// curves returns what was gathered. Points without errors make curves of their own only in a table with no others.
func (g *gatherer) curves() (curves []Curve) {
	for _, curve := range g.all {
		curves = append(curves, g.separate(*curve)...)
	}
	for _, curve := range g.met {
		g.account.withoutValue += len(curve.errorFree)
		if len(g.all) == 0 {
			curves = append(curves, *curve)
		}
	}
	for i := range curves {
		curve := &curves[i]
		g.account.withoutValue -= len(curve.errorFree)
		curve.readings = slices.Concat(curve.readings, curve.errorFree)
		curve.errorFree = nil
		for j, point := range curve.readings {
			if point.counts.errorFree() && point.hasBound() { // where AFF3CT prints the rate of one error
				curve.readings[j].rate = 0
			}
		}
	}
	return curves
}

const maxCurves = 1000

var (
	errOutOfRange = errors.New("this is out of range; give SNRs in dB, and probabilities between 0 and 0.5")
	errNoPlace    = errors.New("an error rate needs its place on the axis; restore the cell")
)

// read reads a row's point in a column of error rates, and sets the curve's axis to the best that the row fills.
func (c *Curve) read(row *row, rates column) (point reading, err error) {
	point = reading{places: map[Axis]float64{}, row: row}
	axes := row.head.axesOf(rates.group)
	for _, axis := range axes {
		first := len(point.places) == 0
		_, known := point.places[axis.axis]
		if isMissing(row.Text(axis.key)) || known || !first && axis.rank == rankBareSNR {
			continue
		}
		if first {
			c.Axis = axis.axis
		}
		x, err := row.value(axis)
		if err == nil && axis.axis.holds(x) {
			point.places[axis.axis] = x
		} else if first {
			return point, cmp.Or(err, row.Fault(axis.key, errOutOfRange))
		}
	}
	if len(point.places) == 0 {
		return point, row.Fault(axes[0].key, errNoPlace)
	}
	// settleQualifiers has seen that these have no faults.
	point.counts, _ = row.counts(row.head.qualifiers[rates.key])
	point.interval, _ = row.interval(row.head.qualifiers[rates.key], rates)
	if isMissing(row.Text(rates.key)) {
		return point, nil
	}
	point.rate, err = row.value(rates)
	if err == nil && !(point.rate >= 0 && point.rate <= 1) {
		const format = "a %[1]s lies between 0 and 1; give the %[1]s itself, or title its logarithm log10(%[1]s)"
		err = row.Fault(rates.key, fmt.Errorf(format, rates.measure.Title()))
	}
	return point, err
}

// value reads a cell, in dB or as a plain share.
func (r *row) value(c column) (float64, error) {
	if c.total != "" {
		return r.ratio(c.key, c.total)
	}
	x, err := r.Float(c.key)
	inDecibels := c.isAxis() && c.axis != PreBER
	switch {
	case c.unit == linear && inDecibels:
		x = 10 * math.Log10(x)
	case c.unit == percent && !strings.HasSuffix(r.Text(c.key), "%"):
		x /= 100
	case c.unit == logarithmic && !inDecibels:
		x = math.Pow(10, x)
	}
	return x, err
}

// takeName names the curve from the row's naming columns and its own column's title, either of which may be a decoder.
func (c *Curve) takeName(row *row, rates column) {
	h := row.head
	var parts []string
	for _, other := range h.columns {
		if other.role == naming {
			parts = append(parts, row.Text(other.key))
		}
	}
	own := cmp.Or(rates.name, h.groupNames[rates.group], h.axesOf(rates.group)[0].name)
	if own == "" && h.groups() > 1 {
		own = fmt.Sprint("curve ", rates.group+1)
	}
	parts = append(parts, own)
	for _, part := range parts {
		c.Decoder = cmp.Or(c.Decoder, decoderCalled(part))
	}
	if label := row.Text("label"); label != "" {
		parts = []string{label, own}
		c.Labelled = true
	}
	// Names that look the same are one curve. Letter case does tell curves apart, as in "L = 7" and "l = 7".
	c.Name = norm.NFC.String(joinNames(parts...))
}

func joinNames(parts ...string) string {
	return strings.Join(where(parts, func(part string) bool { return part != "" }), ", ")
}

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
		g.account.remarks.add("the points of " + tablein.Quote(curve.ShortName()) +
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
			part.readings, part.errorFree = nil, nil
			places[own] = len(parts)
			parts = append(parts, part)
		}
		part := &parts[places[own]]
		part.readings = append(part.readings, point)
	}
	for _, point := range c.errorFree {
		if i, known := places[name(point.row)]; known {
			parts[i].errorFree = append(parts[i].errorFree, point)
		}
	}
	const partsPerLonePoint = 4
	lone := where(parts, func(part Curve) bool { return part.Len() < 2 })
	if len(parts) > maxCurves || partsPerLonePoint*len(lone) > len(parts) || !every(parts, Curve.isSingle) {
		return nil
	}
	return parts
}
