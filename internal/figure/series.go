package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Kind says how a series is drawn.
type Kind int

// The kinds of series.
const (
	Simulated Kind = iota // a line through filled markers, with intervals
	Reference             // open markers
	Theory                // a thin line
)

// Mark is a point with its interval.
type Mark struct {
	X, Y, Low, High float64
	// XLow and XHigh, if they differ, are an interval along the other axis.
	XLow, XHigh float64
	// Bound says that Y is only an upper bound.
	Bound bool
}

// At returns a mark without an interval.
func At(x, y float64) Mark { return Mark{X: x, Y: y, Low: y, High: y} }

// Series is a curve.
type Series struct {
	Label string
	Kind  Kind
	// Style picks a colour, a marker and a dash pattern, all of which differ between neighbours.
	Style int
	Marks []Mark
}

// palette is from Okabe and Ito's set for colour-blind readers.
var palette = []color.RGBA{
	{0, 0, 0, 255}, {213, 94, 0, 255}, {0, 114, 178, 255}, {204, 121, 167, 255}, {0, 158, 115, 255}, {230, 159, 0, 255}, {86, 180, 233, 255},
}

var dashes = [][]vg.Length{nil, {5, 2}, {1.2, 1.6}, {6, 2, 1.2, 2}}

// markers are polygons: their corners, their turn in degrees, and how deep every second corner lies.
var markers = []struct {
	corners     int
	turn, notch float64
}{{24, 0, 1}, {4, 45, 1}, {3, 90, 1}, {4, 0, 1}, {10, 90, 0.45}, {3, 180, 1}, {8, 45, 0.35}, {3, 0, 1}}

func (s Series) line() draw.LineStyle {
	style := draw.LineStyle{Color: palette[s.Style%len(palette)], Width: 1.1, Dashes: dashes[s.Style%len(dashes)]}
	if s.Kind == Theory {
		style.Width = 0.7
	}
	return style
}

func (s Series) thin() draw.LineStyle { return draw.LineStyle{Color: s.line().Color, Width: 0.6} }

func (s Series) marker(c *draw.Canvas, at vg.Point) {
	shape := markers[s.Style%len(markers)]
	radius := 2.4 + 3.6/float64(shape.corners) + 1.5*(1-shape.notch)
	if s.Kind == Reference {
		radius *= 1.4
	}
	var corners []vg.Point
	for i := range shape.corners + 1 {
		sin, cos := math.Sincos((shape.turn/180 + 2*float64(i)/float64(shape.corners)) * math.Pi)
		r := radius * math.Pow(shape.notch, float64(i%2))
		corners = append(corners, at.Add(vg.Point{X: vg.Length(r * cos), Y: vg.Length(r * sin)}))
	}
	if s.Kind == Reference {
		c.StrokeLines(s.thin(), corners)
	} else {
		c.FillPolygon(s.line().Color, corners)
	}
}

// drawBound draws a bar with an arrow that points down from it.
func drawBound(c *draw.Canvas, style draw.LineStyle, at vg.Point, length vg.Length) {
	offset := func(x, y vg.Length) vg.Point { return at.Add(vg.Point{X: x, Y: y}) }
	style.Width = 0.9
	c.StrokeLines(style, []vg.Point{offset(-3.5, 0), offset(3.5, 0)}, []vg.Point{at, offset(0, -length)},
		[]vg.Point{offset(-2.3, 3.5-length), offset(0, -length), offset(2.3, 3.5-length)})
}

// Plot draws the series.
func (s Series) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	at := func(x, y float64) vg.Point {
		if _, isLog := p.Y.Scale.(plot.LogScale); isLog {
			y = max(y, p.Y.Min*1e-30)
		}
		return vg.Point{X: toX(x), Y: toY(y)}
	}
	var path []vg.Point
	for _, m := range s.Marks {
		if !m.Bound {
			path = append(path, at(m.X, m.Y))
		}
	}
	if s.Kind != Reference && len(path) > 1 {
		c.StrokeLines(s.line(), c.ClipLinesXY(path)...)
	}
	bar := func(from, to, serif vg.Point) {
		if from != to {
			c.StrokeLines(s.thin(), c.ClipLinesXY([]vg.Point{from, to}, []vg.Point{from.Sub(serif), from.Add(serif)}, []vg.Point{to.Sub(serif), to.Add(serif)})...)
		}
	}
	for _, m := range s.Marks {
		switch {
		case s.Kind == Theory && len(path) > 1:
		case m.Bound:
			drawBound(&c, s.thin(), at(m.X, m.Y), vg.Length(8+3*(s.Style%4))) // curves often share a bound
		default:
			bar(at(m.X, m.Low), at(m.X, m.High), vg.Point{X: 2})
			bar(at(m.XLow, m.Y), at(m.XHigh, m.Y), vg.Point{Y: 2})
			s.marker(&c, at(m.X, m.Y))
		}
	}
}

// Thumbnail draws the series' key in a legend.
func (s Series) Thumbnail(c *draw.Canvas) {
	if s.Kind != Reference {
		c.StrokeLine2(s.line(), c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
	}
	if s.Kind != Theory {
		s.marker(c, c.Center())
	}
}

type boundKey struct{}

func (boundKey) Thumbnail(c *draw.Canvas) {
	drawBound(c, draw.LineStyle{Color: color.Gray{90}}, c.Center().Add(vg.Point{Y: 4}), 8)
}
