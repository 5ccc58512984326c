package figure

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"scc-sim/internal/files/markup"
)

// The legend's keys to the marks that are not plain counts.
const (
	estimateKeyLabel = "estimate, not counted"
	boundKeyLabel    = "no errors: upper bound"
)

// Relabel gives the first curves the labels, in order. An empty label leaves its curve out of the legend.
func (c *Chart) Relabel(labels []string) error {
	if len(labels) > len(c.Series) {
		return fmt.Errorf("--label is given %d times, but the number of curves is %d; give it once for each curve",
			len(labels), len(c.Series))
	}
	for i, label := range labels {
		c.Series[i].Label = label
	}
	return nil
}

// keys lists the legend's entries, each as a series.
func (c Chart) keys() (keys []Series) {
	if c.legendPlace() == NoLegend {
		return nil
	}
	for _, s := range c.styledSeries() {
		s.Label = markup.Printable(s.Label)
		if s.Label != "" {
			keys = append(keys, s)
		}
	}
	if c.hasMark(func(m Mark) bool { return m.Estimate && c.shows(m) }) {
		keys = append(keys, Series{Label: estimateKeyLabel, Marks: []Mark{{Estimate: true}}, small: c.isSmall()})
	}
	if c.hasMark(func(m Mark) bool { return m.Bound && c.shows(m) }) {
		keys = append(keys, Series{Label: boundKeyLabel, Kind: boundKey})
	}
	return keys
}

// legendBox is a legend with its size.
type legendBox struct {
	plot.Legend
	size vg.Point
}

const (
	legendPadding = 3 // between the entries and their frame
	legendGap     = 4 // between that and the axes
)

func (c Chart) legend() legendBox {
	legend := c.emptyPlot().Legend
	keys := c.keys()
	legend.Left = true
	for _, key := range keys {
		legend.Add(key.Label, key)
	}
	if len(keys) == 0 {
		return legendBox{Legend: legend}
	}
	entries := legend.Rectangle(draw.Canvas{}).Size()
	if c.inTeX {
		const wider = 1.2 // the text, in axes that are a little narrower
		entries = vg.Point{X: wider * entries.X, Y: entries.Y + texExtraHeight}
	}
	padding := vg.Point{X: 2 * legendPadding, Y: 2*legendPadding + legend.TextStyle.FontExtents().Descent}
	return legendBox{legend, entries.Add(padding)}
}

// inCorner returns the legend's place in a corner of an area.
func (l legendBox) inCorner(area vg.Rectangle, corner LegendPlace) vg.Rectangle {
	at := area.Min.Add(vg.Point{X: legendGap, Y: legendGap})
	if corner == TopRight || corner == BottomRight {
		at.X = area.Max.X - legendGap - l.size.X
	}
	if corner == TopRight || corner == TopLeft {
		at.Y = area.Max.Y - legendGap - l.size.Y
	}
	return vg.Rectangle{Min: at, Max: at.Add(l.size)}
}

func (l legendBox) draw(canvas draw.Canvas, place vg.Rectangle, framed bool) {
	if l.size == (vg.Point{}) {
		return
	}
	if framed {
		outline := frame(place.Min, place.Max)
		canvas.FillPolygon(color.White, outline)
		canvas.StrokeLines(draw.LineStyle{Color: color.Gray{130}, Width: 0.4}, outline)
	}
	canvas.Rectangle = place
	l.Draw(draw.Crop(canvas, legendPadding, -legendPadding, legendPadding, -legendPadding))
}

// hiddenBy counts the marks that a legend would hide, and a little for each line that passes under it.
func (c Chart) hiddenBy(place vg.Rectangle, axes draw.Canvas, p *plot.Plot) (hidden float64) {
	const markerRadius, shareOfALine = 3, 1e-3
	cover := draw.Crop(draw.Canvas{Rectangle: place}, -markerRadius, markerRadius, -markerRadius, markerRadius)
	at := placer(axes, p)
	for _, s := range c.styledSeries() {
		for _, m := range s.Marks {
			if s.Kind != Theory && cover.Contains(at(m.X, m.Y)) {
				hidden++
			}
		}
		for _, stretch := range s.stretches() {
			hidden += shareOfALine * float64(len(cover.ClipLinesXY(stretch.path(at))))
		}
	}
	return hidden
}

// corner settles which corner of the axes a legend stands in, and counts the marks that it hides there.
func (c Chart) corner(axes draw.Canvas, p *plot.Plot) (best LegendPlace, hidden int) {
	corners := []LegendPlace{BottomLeft, TopRight, BottomRight, TopLeft}
	if c.legendPlace() != Inside {
		corners = []LegendPlace{c.legendPlace()}
	}
	legend := c.legend()
	least := math.Inf(1)
	for _, corner := range corners {
		if cost := c.hiddenBy(legend.inCorner(axes.Rectangle, corner), axes, p); cost < least {
			best, least = corner, cost
		}
	}
	return best, int(least)
}
