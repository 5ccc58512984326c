package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Kind says how a series is drawn.
type Kind int

// The kinds of series.
const (
	Simulated Kind = iota // a line through filled markers, with intervals
	Reference             // open markers, with intervals if there are any
	Theory                // a thin line
	boundKey              // no curve, but the legend's key to upper bounds
)

// Mark is a point with its interval.
type Mark struct {
	X, Y, Low, High float64
	// XLow and XHigh, if they differ, are an interval along the other axis.
	XLow, XHigh float64
	// Bound says that Y is only an upper bound.
	Bound bool
	// Estimate says that Y was not counted. The marker is hollow, and the line to it is dashed.
	Estimate bool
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

	// besideEstimates keeps a line solid where it was counted, so that dashes mean an estimate and nothing else.
	besideEstimates bool
	// small shrinks the markers and lines for a small picture.
	small bool
}

// Reordered returns the series from some places, with styles in that order. Those that shared a style still do.
func Reordered(series []Series, places []int) (ordered []Series) {
	var styles []int
	for _, place := range places {
		s := series[place]
		if !slices.Contains(styles, s.Style) {
			styles = append(styles, s.Style)
		}
		s.Style = slices.Index(styles, s.Style)
		ordered = append(ordered, s)
	}
	return ordered
}

func isBound(m Mark) bool    { return m.Bound }
func isEstimate(m Mark) bool { return m.Estimate }

// stretch is a part of a curve's line that is drawn in one way.
type stretch struct {
	marks     []Mark
	estimated bool
}

func (s stretch) path(at func(x, y float64) vg.Point) (path []vg.Point) {
	for _, m := range s.marks {
		path = append(path, at(m.X, m.Y))
	}
	return path
}

// stretches cuts the line through the marks where it passes between counts and estimates. Bounds are not on the line.
func (s Series) stretches() (all []stretch) {
	marks := slices.DeleteFunc(slices.Clone(s.Marks), isBound)
	for i := 1; i < len(marks) && s.Kind != Reference; i++ {
		estimated := marks[i-1].Estimate || marks[i].Estimate
		if len(all) == 0 || all[len(all)-1].estimated != estimated {
			all = append(all, stretch{[]Mark{marks[i-1]}, estimated})
		}
		last := &all[len(all)-1]
		last.marks = append(last.marks, marks[i])
	}
	return all
}

// allEstimated reports whether the series has estimates and no count.
func (s Series) allEstimated() bool {
	return len(s.Marks) > 0 && !slices.ContainsFunc(s.Marks, func(m Mark) bool { return !m.Estimate })
}

// palette is from Okabe and Ito's set for colour-blind readers.
var palette = []color.RGBA{
	{0, 0, 0, 255}, {213, 94, 0, 255}, {0, 114, 178, 255}, {204, 121, 167, 255},
	{0, 158, 115, 255}, {230, 159, 0, 255}, {86, 180, 233, 255},
}

var dashes = [][]vg.Length{nil, {5, 2}, {1.2, 1.6}, {6, 2, 1.2, 2}}

// markers are polygons: their corners, their turn in degrees, and how deep every second corner lies.
// Each has the name and the turn of its like in pgfplots.
var markers = []struct {
	corners     int
	turn, notch float64
	texName     string
	texTurn     int
}{
	{24, 0, 1, "", 0}, {4, 45, 1, "square", 0}, {3, 90, 1, "triangle", 0}, {4, 0, 1, "square", 45},
	{10, 90, 0.45, "pentagon", 0}, {3, 180, 1, "triangle", 90}, {8, 45, 0.35, "diamond", 0}, {3, 0, 1, "triangle", -90},
}

func (s Series) colour() color.RGBA { return palette[s.Style%len(palette)] }

func (s Series) line(estimated bool) draw.LineStyle {
	style := draw.LineStyle{Color: s.colour(), Width: 1.1, Dashes: dashes[s.Style%len(dashes)]}
	switch {
	case s.Kind == Theory:
		style.Width = 0.7
	case estimated:
		style.Dashes = []vg.Length{3.5, 2.5}
	case s.besideEstimates:
		style.Dashes = nil
	}
	style.Width *= vg.Length(s.scale())
	return style
}

func (s Series) scale() float64 {
	if s.small {
		return 0.68
	}
	return 1
}

func (s Series) thin() draw.LineStyle { return draw.LineStyle{Color: s.colour(), Width: 0.6} }

func (s Series) markerRadius() float64 {
	shape := markers[s.Style%len(markers)]
	radius := s.scale() * (2.4 + 3.6/float64(shape.corners) + 1.5*(1-shape.notch))
	if s.Kind == Reference {
		return 1.4 * radius
	}
	return radius
}

// arrowLength differs between neighbours, since curves often share a bound.
func (s Series) arrowLength() vg.Length { return vg.Length(s.scale() * float64(8+3*(s.Style%4))) }

func (s Series) marker(c *draw.Canvas, at vg.Point, estimated bool) {
	shape := markers[s.Style%len(markers)]
	var corners []vg.Point
	for i := range shape.corners + 1 {
		sin, cos := math.Sincos((shape.turn/180 + 2*float64(i)/float64(shape.corners)) * math.Pi)
		r := s.markerRadius() * math.Pow(shape.notch, float64(i%2))
		corners = append(corners, at.Add(vg.Point{X: vg.Length(r * cos), Y: vg.Length(r * sin)}))
	}
	switch {
	case s.Kind == Reference:
		c.StrokeLines(s.thin(), corners)
	case estimated:
		c.FillPolygon(color.White, corners)
		c.StrokeLines(draw.LineStyle{Color: s.colour(), Width: 0.9}, corners)
	default:
		c.FillPolygon(s.colour(), corners)
	}
}

// drawBound draws a bar with an arrow that points down from it.
func drawBound(c *draw.Canvas, style draw.LineStyle, at vg.Point, length vg.Length) {
	offset := func(x, y vg.Length) vg.Point { return at.Add(vg.Point{X: x, Y: y}) }
	style.Width = 0.9
	c.StrokeLines(style, []vg.Point{offset(-3.5, 0), offset(3.5, 0)}, []vg.Point{at, offset(0, -length)},
		[]vg.Point{offset(-2.3, 3.5-length), offset(0, -length), offset(2.3, 3.5-length)})
}

// placer returns where values lie on a plot's canvas.
func placer(c draw.Canvas, p *plot.Plot) func(x, y float64) vg.Point {
	toX, toY := p.Transforms(&c)
	return func(x, y float64) vg.Point {
		if _, isLog := p.Y.Scale.(plot.LogScale); isLog {
			y = max(y, p.Y.Min*1e-30)
		}
		return vg.Point{X: toX(x), Y: toY(y)}
	}
}

// Plot draws the series.
func (s Series) Plot(c draw.Canvas, p *plot.Plot) {
	at := placer(c, p)
	for _, stretch := range s.stretches() {
		c.StrokeLines(s.line(stretch.estimated), c.ClipLinesXY(stretch.path(at))...)
	}
	bar := func(from, to, half vg.Point) {
		serif := func(end vg.Point) []vg.Point { return []vg.Point{end.Sub(half), end.Add(half)} }
		if from != to {
			c.StrokeLines(s.thin(), c.ClipLinesXY([]vg.Point{from, to}, serif(from), serif(to))...)
		}
	}
	for _, m := range s.markedIn(c, at) {
		if m.Bound {
			drawBound(&c, s.thin(), at(m.X, m.Y), s.arrowLength())
			continue
		}
		bar(at(m.X, m.Low), at(m.X, m.High), vg.Point{X: 2})
		bar(at(m.XLow, m.Y), at(m.XHigh, m.Y), vg.Point{Y: 2})
		s.marker(&c, at(m.X, m.Y), m.Estimate)
	}
}

// markedIn returns the marks that get a symbol within the axes. A prediction has none, if it has a line.
func (s Series) markedIn(axes draw.Canvas, at func(x, y float64) vg.Point) []Mark {
	isLine := s.Kind == Theory && len(s.stretches()) > 0
	return slices.DeleteFunc(slices.Clone(s.Marks), func(m Mark) bool { return isLine || !axes.Contains(at(m.X, m.Y)) })
}

// Thumbnail draws the series' key in a legend.
func (s Series) Thumbnail(c *draw.Canvas) {
	if s.Kind == boundKey {
		drawBound(c, draw.LineStyle{Color: color.Gray{90}}, c.Center().Add(vg.Point{Y: 3.5}), 7)
		return
	}
	if s.Kind != Reference {
		c.StrokeLine2(s.line(s.allEstimated()), c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
	}
	if s.Kind != Theory {
		s.marker(c, c.Center(), s.allEstimated())
	}
}
