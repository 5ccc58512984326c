package figure

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Densities is panels, one above the other, that show how a density of reliabilities is split into marks.
type Densities struct {
	// X holds evenly spaced reliabilities from zero. All and Wrong are the densities there of all bits and of the wrong ones.
	X, All, Wrong []float64
	Measured      []Mark
	Panels        []Panel
}

// Panel is one way of marking.
type Panel struct {
	Title string
	// HUBBelow and HRBFrom are reliabilities.
	HUBBelow, HRBFrom  float64
	HUBLabel, HRBLabel string
}

func (d Densities) size() (width, height vg.Length) {
	return 16 * vg.Centimeter, vg.Length(len(d.Panels)) * 5.2 * vg.Centimeter
}

func (d Densities) draw(canvas draw.Canvas) {
	end, top := d.X[len(d.X)-1], 0.0
	curve := Series{Kind: Theory}
	for i, x := range d.X {
		curve.Marks, top = append(curve.Marks, Mark{X: x, Y: d.All[i]}), max(top, d.All[i])
	}
	measured := Series{Kind: Reference, Marks: d.Measured}
	tiles := draw.Tiles{Rows: len(d.Panels), Cols: 1, PadY: 8}
	for row, panel := range d.Panels {
		p := newPlot(panel.Title, "Reliability", "Density")
		hrbs := area{d.X, d.All, panel.HRBFrom, end, color.RGBA{200, 232, 220, 255}}
		hubs := area{d.X, d.All, 0, panel.HUBBelow, color.RGBA{240, 190, 70, 255}}
		wrong := area{d.X, d.Wrong, 0, panel.HUBBelow, color.RGBA{150, 40, 0, 255}}
		p.Add(hrbs, hubs, wrong, curve, measured)
		p.Legend.Add(panel.HRBLabel, hrbs)
		p.Legend.Add(panel.HUBLabel, hubs)
		p.Legend.Add("wrong HUBs", wrong)
		p.Legend.Add("closed form", curve)
		p.Legend.Add("simulated", measured)
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, end, 0, top*1.08
		p.Draw(tiles.At(canvas, 0, row))
	}
}

// area shades the part under a curve between two places.
type area struct {
	x, y     []float64
	from, to float64
	fill     color.Color
}

func (a area) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	outline := []vg.Point{{X: toX(a.to), Y: toY(0)}, {X: toX(a.from), Y: toY(0)}}
	for i, x := range a.x {
		if step := a.x[1]; x > a.from-step && x < a.to+step {
			outline = append(outline, vg.Point{X: toX(min(max(x, a.from), a.to)), Y: toY(a.y[i])})
		}
	}
	c.FillPolygon(a.fill, c.ClipPolygonXY(outline))
}

func (a area) Thumbnail(c *draw.Canvas) {
	c.FillPolygon(a.fill, []vg.Point{c.Min, {X: c.Max.X, Y: c.Min.Y}, c.Max, {X: c.Min.X, Y: c.Max.Y}})
}
