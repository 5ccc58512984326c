package curvetable

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// This file turns the error bars of a pgfplots figure into two more cells of each point.

// The cells of a plot's point.
const (
	xCell = iota
	yCell
	belowCell
	aboveCell
)

type figurePoint [4]string

// coordinateOrBar matches a point, or with +-, += or -= before it, the errors of the point before.
var coordinateOrBar = regexp.MustCompile(`([+-][-=])?\s*\(\s*([^(),]*?)\s*,\s*([^(),]*?)\s*\)`)

func pointsOfCoordinates(text string) (points []figurePoint) {
	for _, found := range coordinateOrBar.FindAllStringSubmatch(text, -1) {
		sign, x, y := found[1], found[2], found[3]
		if sign == "" {
			points = append(points, figurePoint{xCell: x, yCell: y})
			continue
		}
		if len(points) > 0 && sign != "+=" {
			points[len(points)-1][belowCell] = y
		}
		if len(points) > 0 && sign != "-=" {
			points[len(points)-1][aboveCell] = y
		}
	}
	return points
}

// barCell returns a cell of a table's row that holds one half of its error bar, or "".
func barCell(row, titles []string, options, half string) string {
	both := columnOption(options, "y error", titles, -1)
	if i := columnOption(options, "y error "+half, titles, both); i >= 0 && i < len(row) {
		return row[i]
	}
	return ""
}

var fixedBar = regexp.MustCompile(`\by fixed( relative)?\s*=\s*\{?([^,{}\s]+)`)

// settleBars gives the two cells their titles. The options of an axis may make the bars of its plots relative,
// so a plot that does not say is read only if the figure has no such option.
func (p *plot) settleBars(figureHasRelative bool) {
	relative := strings.Contains(p.options, "y explicit relative")
	isSaid := strings.Contains(p.options, "y explicit")
	if fixed := fixedBar.FindStringSubmatch(p.options); fixed != nil {
		relative, isSaid = fixed[1] != "", true
		for i := range p.points {
			p.points[i][belowCell], p.points[i][aboveCell] = fixed[2], fixed[2]
		}
	}
	hasBar := func(point figurePoint) bool { return point[belowCell]+point[aboveCell] != "" }
	isComputed := strings.Contains(p.options, "y error") && strings.Contains(p.options, " expr")
	switch {
	case isComputed:
		p.hasUnclearBars = true
	case !slices.ContainsFunc(p.points, hasBar):
	case !isSaid && figureHasRelative:
		p.hasUnclearBars = true
	case relative:
		p.barTitles = []string{"relative y error minus", "relative y error plus"}
	default:
		p.barTitles = []string{"y error minus", "y error plus"}
	}
}

// takeOurBars gives the markers of one of our own figures the intervals that are drawn through them, each of which
// is a plot of two points under the same comment. One that was cut off above the axes is lost, and below, it is open.
func (p *plot) takeOurBars(all []plot) {
	const samePlace = 1e-6 // relative, as seven digits hold it
	number := func(text string) float64 {
		x, _ := strconv.ParseFloat(text, 64)
		return x
	}
	p.barTitles = []string{"lower 95", "upper 95"}
	for _, bar := range all {
		if bar.commentAt != p.commentAt || len(bar.points) != 2 || !strings.Contains(bar.options, "mark=-,") {
			continue
		}
		x, low, high := number(bar.points[0][xCell]), bar.points[0][yCell], bar.points[1][yCell]
		if number(low) < number(p.yMin) {
			low = "0"
		}
		isFree := func(point figurePoint) bool {
			return point[aboveCell] == "" && math.Abs(number(point[xCell])-x) <= samePlace*math.Abs(x)
		}
		if i := slices.IndexFunc(p.points, isFree); i >= 0 && number(high) <= number(cmp.Or(p.yMax, "1")) {
			p.points[i][belowCell], p.points[i][aboveCell] = low, high
		}
	}
}

// addBars adds the columns of a plot's error bars to its header.
func (h *head) addBars(p plot) {
	if p.hasUnclearBars {
		h.doubts.add("error bars that are computed or may be relative are not used (a plain table can give them)")
	}
	for _, title := range p.barTitles {
		h.Titles = append(slices.Clip(h.Titles), title)
		h.Names = append(h.Names, title)
		h.columns = append(h.columns, column{meaning: meaning{role: skipped}, title: title, key: title})
	}
}
