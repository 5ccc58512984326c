package figure

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Chart is curves over one pair of axes.
type Chart struct {
	Title, XLabel, YLabel string
	LogY                  bool
	Series                []Series
	Look
	// LeftOut says which points of the results are not drawn, if any. The default title ends with it.
	LeftOut string

	// inTeX says that TeX will set the text, in fonts that are wider than ours.
	inTeX bool
}

const axesWidth, axesHeight = 13 * vg.Centimeter, 10 * vg.Centimeter

// lettering is the sizes of a plot's text and of the gaps around it, in points.
type lettering struct {
	font, titleGap, tick, labelGap  vg.Length
	legendFont, legendRow, keyWidth vg.Length
}

var (
	usualLettering = lettering{font: 10, titleGap: 6, tick: 4, labelGap: 3, legendFont: 9, legendRow: 3, keyWidth: 26}
	smallLettering = lettering{font: 8, titleGap: 3, tick: 3, labelGap: 1, legendFont: 7.5, legendRow: 2, keyWidth: 20}
)

func (l lettering) newPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	p.Title.TextStyle.Font.Size = l.font
	p.Title.Padding = l.titleGap
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Padding = 0
		axis.Label.TextStyle.Font.Size = l.font + 1
		axis.Label.Padding = l.labelGap
		axis.Tick.Label.Font.Size = l.font
		axis.Tick.Length = l.tick
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks(12), roundTicks(8)
	p.Legend.Top = true
	p.Legend.TextStyle.Font.Size = l.legendFont
	p.Legend.Padding = l.legendRow
	p.Legend.ThumbnailWidth = l.keyWidth
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{225}, color.Gray{225}
	p.Add(grid)
	return p
}

func (l lettering) title() text.Style { return l.newPlot("", "", "").Title.TextStyle }

func (c Chart) isSmall() bool { return isSmall(c.Size.Width) }

func (c Chart) emptyPlot() *plot.Plot {
	if c.isSmall() {
		return smallLettering.newPlot(c.Title, c.XLabel, c.YLabel)
	}
	return usualLettering.newPlot(c.Title, c.XLabel, c.YLabel)
}

func (c Chart) hasMark(is func(Mark) bool) bool {
	return slices.ContainsFunc(c.Series, func(s Series) bool { return slices.ContainsFunc(s.Marks, is) })
}

// styledSeries returns copies of the series as they are drawn together, without marks that have no value.
func (c Chart) styledSeries() (series []Series) {
	hasEstimates := c.hasMark(isEstimate)
	for _, s := range c.Series {
		s.besideEstimates = hasEstimates
		s.small = c.isSmall()
		s.Marks = slices.DeleteFunc(slices.Clone(s.Marks), func(m Mark) bool { return math.IsNaN(m.Y) })
		series = append(series, s)
	}
	return series
}

func (c Chart) size() (width, height vg.Length) {
	if c.Size != (Size{}) {
		return c.Size.Width, c.Size.Height
	}
	const largest = 60 * vg.Centimeter
	width, height = max(axesWidth, usualLettering.title().Width(c.Title)+20), axesHeight
	if c.legendPlace() == Outside {
		legend := c.legend().size
		width, height = width+legend.X+2*legendGap, max(height, legend.Y+40)
	}
	return min(width, largest), min(height, largest)
}

// layOut returns the plot, and the part of a canvas that a legend outside the axes leaves to it.
func (c Chart) layOut(canvas draw.Canvas) (*plot.Plot, draw.Canvas) {
	if c.legendPlace() == Outside {
		canvas = draw.Crop(canvas, 0, -min(c.legend().size.X+2*legendGap, canvas.Size().X*2/3), 0, 0)
	}
	p := c.emptyPlot()
	for _, s := range c.styledSeries() {
		p.Add(s)
	}
	p.Title.Text = wrapped(c.Title, p.Title.TextStyle, canvas.Size().X)
	p.Y.Label.Text = " " // for drawYLabel
	x, y := c.ranges()
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = x.low, x.high, y.low, y.high
	p.X.Tick.Marker = fittingTicks(x, p.X.Tick.Label, canvas.Size().X*0.85)
	if c.LogY {
		mostLabels := int(canvas.Size().Y / (2 * p.Y.Tick.Label.Font.Size))
		p.Y.Scale = plot.LogScale{}
		p.Y.Tick.Marker = decadeTicks(max(mostLabels, 4))
		p.Y.Tick.Label.Handler = exponents{p.Y.Tick.Label.Handler}
	}
	return p, canvas
}

func (c Chart) draw(canvas draw.Canvas) {
	p, area := c.layOut(canvas)
	p.Draw(area)
	axes := p.DataCanvas(area)
	c.drawYLabel(canvas, p, axes.Center().Y)
	legend := c.legend()
	if c.legendPlace() == Outside {
		beside := vg.Rectangle{Min: vg.Point{X: area.Max.X + legendGap}, Max: vg.Point{Y: axes.Max.Y + legendGap}}
		legend.draw(canvas, legend.inCorner(beside, TopLeft), false)
		return
	}
	corner, _ := c.corner(axes, p)
	legend.draw(canvas, legend.inCorner(axes.Rectangle, corner), true)
}

// drawYLabel stands in for gonum, which makes room for the label as if it were near the top of a logarithmic axis.
func (c Chart) drawYLabel(canvas draw.Canvas, p *plot.Plot, middle vg.Length) {
	style := p.Y.Label.TextStyle
	style.Rotation = math.Pi / 2
	style.XAlign, style.YAlign = draw.XCenter, draw.YTop
	canvas.FillText(style, vg.Point{X: canvas.Min.X, Y: middle}, c.YLabel)
}

// measure lays the chart out without drawing it. It returns the plot, and the area within its axes.
func (c Chart) measure() (*plot.Plot, draw.Canvas) {
	width, height := c.size()
	inside := vg.Rectangle{Max: vg.Point{X: width - 2*margin, Y: height - 2*margin}}
	p, area := c.layOut(draw.Canvas{Rectangle: inside})
	return p, p.DataCanvas(area)
}

// Crowding says if the legend does not fit, or hides points, in a file of that name. Otherwise it is empty.
func (c Chart) Crowding(path string) string {
	c.inTeX = endingOf(path) == texEnding
	p, axes := c.measure()
	legend := c.legend().size
	room := axes.Size()
	if c.legendPlace() == Outside {
		width, _ := c.size()
		room.X = width*2/3 - 2*legendGap
	}
	switch {
	case legend == vg.Point{}:
	case legend.X > room.X || legend.Y > room.Y:
		return "the legend does not fit; shorten it with --label, or change --size"
	case c.legendPlace() != Outside:
		if _, hidden := c.corner(axes, p); hidden > 0 {
			return fmt.Sprintf("the legend hides points (%d); "+
				"make room with --x-limits, --y-limits or --label, or move it with --legend", hidden)
		}
	}
	return ""
}
