package figure

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"scc-sim/internal/files/markup"
)

// texOpening starts a document only if there is none yet, which the lack of a document class shows.
const texOpening = `% A pgfplots picture. Put \usepackage{pgfplots} in your preamble, and \input this file in a figure.
% To preview it, run pdflatex on this file alone.
\expandafter\ifx\csname @classoptionslist\endcsname\relax
  \documentclass{article}\usepackage[a4paper, landscape, margin=1cm]{geometry}` +
	`\usepackage{pgfplots}\pgfplotsset{compat=newest}
  \pagestyle{empty}\begin{document}\def\endpreview{\end{document}}
\fi
\begin{tikzpicture}
`

const texClosing = `\end{axis}
\end{tikzpicture}%
\ifdefined\endpreview\expandafter\endpreview\fi
`

var texCorners = map[LegendPlace]string{
	Outside:    "outer north east",
	BottomLeft: "south west", TopRight: "north east", BottomRight: "south east", TopLeft: "north west",
}

// The labels around the axes take so much more room in TeX.
const texExtraWidth, texExtraHeight = 14, 8

// texWriter writes a chart for pgfplots. The axes, and the legend's corner, are those of the drawn chart.
type texWriter struct {
	strings.Builder
	plot *plot.Plot
	axes draw.Canvas
}

func (t *texWriter) printf(format string, arguments ...any) {
	fmt.Fprintf(t, format+"\n", arguments...)
}

func (c Chart) writeTeX(w io.Writer) error {
	var t texWriter
	c.inTeX = true
	t.plot, t.axes = c.measure()
	t.WriteString(texOpening)
	drawn := slices.Concat(c.Series, c.keys())
	for i, colour := range palette {
		if slices.ContainsFunc(drawn, func(s Series) bool { return s.colour() == colour }) {
			t.printf(`\definecolor{curve%d}{RGB}{%d,%d,%d}`, i, colour.R, colour.G, colour.B)
		}
	}
	t.axis(c)
	for _, key := range c.keys() {
		t.printf(`\addlegendimage{%s}`+"\n"+`\addlegendentry{%s}`, texKey(key), markup.LaTeX(key.Label))
	}
	for _, s := range c.styledSeries() {
		t.printf("%% %s", markup.Printable(s.Label))
		t.series(s)
	}
	t.WriteString(texClosing)
	_, err := io.WriteString(w, t.String())
	return err
}

func (t *texWriter) axis(c Chart) {
	x, y := t.plot.X, t.plot.Y
	font, legendFont := `\small`, `\footnotesize`
	if c.isSmall() {
		font, legendFont = `\footnotesize`, `\scriptsize`
	}
	width := max((t.axes.Size().X-texExtraWidth)/vg.Centimeter, 1)
	height := max((t.axes.Size().Y-texExtraHeight)/vg.Centimeter, 1)
	t.printf(`\begin{axis}[`)
	t.printf(`  scale only axis, width=%.2fcm, height=%.2fcm, font=%s,`, width, height, font)
	t.printf(`  xmin=%.7g, xmax=%.7g, ymin=%.7g, ymax=%.7g,`, x.Min, x.Max, y.Min, y.Max)
	t.printf(`  xlabel={%s}, ylabel={%s}, xlabel near ticks, ylabel near ticks,`,
		texLabel(c.XLabel), texLabel(c.YLabel))
	if c.LogY {
		t.printf(`  ymode=log,`)
	}
	t.ticks("x", x)
	t.ticks("y", y)
	if c.Title != "" {
		t.printf(`  title={%s}, title style={align=flush center, text width=%.2fcm, inner xsep=0pt, yshift=-1ex},`,
			markup.LaTeX(c.Title), width)
	}
	if corner := c.legendPlace(); corner != NoLegend {
		if corner != Outside {
			corner, _ = c.corner(t.axes, t.plot)
		}
		t.printf(`  legend pos=%s, legend cell align=left, `+
			`legend style={font=%s, draw=black!50, row sep=-2pt, inner sep=2pt},`, texCorners[corner], legendFont)
	}
	t.printf(`  scaled ticks=false, grid=major, grid style={black!12}, clip mode=individual,` + "\n]")
}

// ticks gives pgfplots our ticks, since its own are hard to read for small numbers and for a part of a decade.
func (t *texWriter) ticks(name string, axis plot.Axis) {
	var major, labels, minor []string
	for _, tick := range axis.Tick.Marker.Ticks(axis.Min, axis.Max) {
		value := fmt.Sprintf("%.7g", tick.Value)
		if tick.IsMinor() {
			minor = append(minor, value)
			continue
		}
		label := strings.NewReplacer("\u2212", "-", "\u00D7", `{\times}`).Replace(tick.Label)
		if base, exponent, isPower := strings.Cut(label, "^"); isPower {
			label = base + "^{" + exponent + "}"
		}
		major = append(major, value)
		labels = append(labels, "$"+label+"$")
	}
	t.printf(`  %stick={%s},`, name, strings.Join(major, ","))
	t.printf(`  %sticklabels={%s},`, name, strings.Join(labels, ","))
	if len(minor) > 0 {
		t.printf(`  minor %stick={%s},`, name, strings.Join(minor, ","))
	}
}

func (t *texWriter) series(s Series) {
	at := placer(t.axes, t.plot)
	for _, stretch := range s.stretches() {
		t.lines(texLine(s, stretch.estimated)+", no marks", stretch.path(at))
	}
	points := map[bool][]string{} // by whether they are estimates
	for _, m := range s.markedIn(t.axes, at) {
		place := fmt.Sprintf("%.7g,%.6g", m.X, m.Y)
		if m.Bound {
			t.printf(`\draw[%s, semithick, |->] (axis cs:%s) -- ++(0pt,-%.3gpt);`, texColour(s), place, s.arrowLength())
			continue
		}
		points[m.Estimate] = append(points[m.Estimate], "("+place+")")
		t.bar(s, "-", at(m.X, m.Low), at(m.X, m.High))
		t.bar(s, "|", at(m.XLow, m.Y), at(m.XHigh, m.Y))
	}
	for _, estimated := range []bool{false, true} {
		if len(points[estimated]) > 0 {
			t.addPlot(texColour(s)+", only marks, "+texMarker(s, estimated), points[estimated])
		}
	}
}

func (t *texWriter) addPlot(style string, places []string) {
	t.printf(`\addplot[%s, forget plot] coordinates {%s};`, style, strings.Join(places, " "))
}

// bar draws an interval, with a cross-stroke at each end that lies within the axes.
func (t *texWriter) bar(s Series, stroke string, from, to vg.Point) {
	if from != to {
		t.lines(fmt.Sprintf("%s, thin, mark=%s, mark size=2pt", texColour(s), stroke), []vg.Point{from, to})
	}
}

// lines writes the parts of a path that lie in or near the axes. TeX cannot hold the distance to a point far outside.
func (t *texWriter) lines(style string, path []vg.Point) {
	const near = 20
	around := draw.Crop(t.axes, -near, near, -near, near)
	for _, part := range around.ClipLinesXY(path) {
		var places []string
		for _, point := range part {
			x := valueAt(t.plot.X, (point.X-t.axes.Min.X)/t.axes.Size().X)
			y := valueAt(t.plot.Y, (point.Y-t.axes.Min.Y)/t.axes.Size().Y)
			places = append(places, fmt.Sprintf("(%.7g,%.6g)", x, y))
		}
		t.addPlot(style, places)
	}
}

// valueAt returns the value that lies a share of the way along an axis.
func valueAt(axis plot.Axis, share vg.Length) float64 {
	if _, isLog := axis.Scale.(plot.LogScale); isLog {
		return axis.Min * math.Pow(axis.Max/axis.Min, float64(share))
	}
	return axis.Min + (axis.Max-axis.Min)*float64(share)
}

func texColour(s Series) string { return fmt.Sprint("curve", s.Style%len(palette)) }

func texLine(s Series, estimated bool) string {
	line := s.line(estimated)
	style := fmt.Sprintf("%s, line width=%.2gpt", texColour(s), line.Width)
	if len(line.Dashes) > 0 {
		style += ", dash pattern="
	}
	for i := 0; i < len(line.Dashes); i += 2 {
		style += fmt.Sprintf("on %gpt off %gpt ", line.Dashes[i], line.Dashes[i+1])
	}
	return strings.TrimSpace(style)
}

func texMarker(s Series, estimated bool) string {
	shape := markers[s.Style%len(markers)]
	name, fill := shape.texName+"*", texColour(s)
	size := 0.85 * s.markerRadius()
	if shape.texName == "square" {
		size *= 0.75 // pgfplots measures to a square's side, and not to its corner
	}
	switch {
	case s.Kind == Reference && shape.texName == "":
		name = "o"
	case s.Kind == Reference:
		name = shape.texName
	case estimated:
		fill = "white"
	}
	return fmt.Sprintf("mark=%s, mark size=%.2gpt, mark options={solid, line width=0.6pt, fill=%s, rotate=%d}",
		name, size, fill, shape.texTurn)
}

// texKey is the style of a series' key in the legend.
func texKey(s Series) string {
	switch s.Kind {
	case boundKey:
		return `legend image code/.code={\draw[black!65, semithick, |->] (0.3cm,3.5pt) -- (0.3cm,-3.5pt);}`
	case Theory:
		return texLine(s, false) + ", no marks"
	case Reference:
		return texColour(s) + ", only marks, " + texMarker(s, false)
	}
	return texLine(s, s.allEstimated()) + ", " + texMarker(s, s.allEstimated())
}

// texLabel sets Eb/N0 and Es/N0 as formulas.
func texLabel(label string) string {
	return strings.NewReplacer("Eb/N0", `$E_\mathrm{b}/N_0$`, "Es/N0", `$E_\mathrm{s}/N_0$`).Replace(markup.LaTeX(label))
}
