package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Chart is curves over one pair of axes.
type Chart struct {
	Title, XLabel, YLabel string
	LogY                  bool
	Series                []Series
}

const (
	axesWidth, axesHeight = 13 * vg.Centimeter, 10 * vg.Centimeter
	fontSize              = 10
)

func newPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, xLabel, yLabel
	p.Title.TextStyle.Font.Size, p.Title.Padding = fontSize, 6
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font.Size, axis.Tick.Label.Font.Size, axis.Padding, axis.Tick.Length = fontSize+1, fontSize, 0, 4
		axis.Label.Padding = 3
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = roundTicks(12), roundTicks(8)
	p.Legend.TextStyle.Font.Size, p.Legend.Top, p.Legend.Padding, p.Legend.ThumbnailWidth = fontSize-1, true, 3, 26
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{225}, color.Gray{225}
	p.Add(grid)
	return p
}

// legend stands beside the axes, where it can hide no curve.
func (c Chart) legend() (legend plot.Legend, width, height vg.Length) {
	legend = newPlot("", "", "").Legend
	legend.Left = true
	add := func(label string, thumbnail plot.Thumbnailer) {
		legend.Add(label, thumbnail)
		width, height = max(width, legend.ThumbnailWidth+legend.TextStyle.Width(label)+20), height+legend.TextStyle.Height(label)+legend.Padding+1
	}
	for _, s := range c.Series {
		if s.Label != "" {
			add(s.Label, s)
		}
	}
	if slices.ContainsFunc(c.Series, func(s Series) bool { return slices.ContainsFunc(s.Marks, func(m Mark) bool { return m.Bound }) }) {
		add("no errors: upper bound", boundKey{})
	}
	return legend, width, height
}

func (c Chart) size() (width, height vg.Length) {
	_, legendWidth, legendHeight := c.legend()
	const largest = 60 * vg.Centimeter
	titleWidth := newPlot("", "", "").Title.TextStyle.Width(c.Title) + 20
	return min(max(axesWidth, titleWidth)+legendWidth, largest), min(max(axesHeight, legendHeight+40), largest)
}

func (c Chart) draw(canvas draw.Canvas) {
	p := newPlot(c.Title, c.XLabel, c.YLabel)
	for _, s := range c.Series {
		p.Add(s)
	}
	c.setRanges(p)
	legend, width, _ := c.legend()
	width = min(width, canvas.Size().X-axesWidth/2)
	p.Draw(draw.Crop(canvas, 0, -width, 0, 0))
	legend.Draw(draw.Crop(canvas, canvas.Size().X-width+10, 0, 0, -20))
}

// extent is the range of some numbers.
type extent struct{ low, high float64 }

func (e *extent) add(x float64) { e.low, e.high = min(e.low, x), max(e.high, x) }

// setRanges fits the axes to the simulated curves if there are any, with a little room for the others.
func (c Chart) setRanges(p *plot.Plot) {
	x := extent{math.Inf(1), math.Inf(-1)}
	y, theory := x, x
	for _, s := range c.Series {
		for _, m := range s.Marks {
			if x.add(m.X); s.Kind == Theory {
				theory.add(m.Y)
				continue
			}
			if y.add(m.Y); !c.LogY {
				continue
			}
			y.add(min(max(m.High, m.Y), 3*m.Y))
			if y.add(m.Y / 1.5); m.Bound {
				y.add(m.Y / 4) // room for the arrow
			}
		}
	}
	if deepest := min(y.low/1e3, 1e-15); theory.low <= theory.high {
		if y.low <= y.high {
			deepest = y.low / 1e3
		}
		y.add(max(theory.low, deepest))
		y.add(max(theory.high, deepest))
	}
	if x.low > x.high {
		x, y = extent{0, 1}, extent{1e-6, 1e-2}
	}
	pad := (x.high - x.low) / 25
	if pad == 0 {
		pad = max(math.Abs(x.low)/50, 1e-12)
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = x.low-pad, x.high+pad, min(y.low*1.1, 0), max(y.high*1.05, 1e-9)
	if c.LogY {
		low := math.Floor(math.Log10(max(y.low, 1e-300)))
		p.Y.Min, p.Y.Max = math.Pow(10, low), math.Pow(10, max(math.Ceil(math.Log10(y.high)), low+1))
		p.Y.Scale, p.Y.Tick.Marker, p.Y.Tick.Label.Handler = plot.LogScale{}, plot.TickerFunc(decadeTicks), exponents{p.Y.Tick.Label.Handler}
	}
}
