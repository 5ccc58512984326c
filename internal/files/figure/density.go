package figure

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Densities is panels, one above the other, that show how a density of reliabilities is split into marks.
type Densities struct {
	// X holds evenly spaced reliabilities from zero. All and Wrong are the densities of all bits and of the wrong ones.
	X, All, Wrong []float64
	Measured      []Mark
	Panels        []Panel
	// Size, unless zero, is that of each panel.
	Size Size
}

// Panel is one way of marking.
type Panel struct {
	Title string
	// HUBBelow and HRBFrom are reliabilities.
	HUBBelow, HRBFrom  float64
	HUBLabel, HRBLabel string
}

func (d Densities) size() (width, height vg.Length) {
	panel := cmp.Or(d.Size, Size{16 * vg.Centimeter, 5.2 * vg.Centimeter})
	return panel.Width, vg.Length(len(d.Panels)) * panel.Height
}

func (d Densities) draw(canvas draw.Canvas) {
	curve := Series{Kind: Theory}
	for i, x := range d.X {
		curve.Marks = append(curve.Marks, Mark{X: x, Y: d.All[i]})
	}
	measured := Series{Kind: Reference, Marks: d.Measured}
	end := d.X[len(d.X)-1]
	tiles := draw.Tiles{Rows: len(d.Panels), Cols: 1, PadY: 8}
	for row, panel := range d.Panels {
		p := Chart{Title: panel.Title, XLabel: "Reliability", YLabel: "Density", Look: Look{Size: d.Size}}.emptyPlot()
		hrbs := d.area(d.All, panel.HRBFrom, end, color.RGBA{200, 232, 220, 255})
		hubs := d.area(d.All, 0, panel.HUBBelow, color.RGBA{240, 190, 70, 255})
		wrong := d.area(d.Wrong, 0, panel.HUBBelow, color.RGBA{150, 40, 0, 255})
		p.Add(hrbs, hubs, wrong, curve, measured)
		p.Legend.Add(panel.HRBLabel, hrbs)
		p.Legend.Add(panel.HUBLabel, hubs)
		p.Legend.Add("wrong HUBs", wrong)
		p.Legend.Add("closed form", curve)
		p.Legend.Add("simulated", measured)
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, end, 0, slices.Max(d.All)*1.08
		p.Draw(tiles.At(canvas, 0, row))
	}
}

// area shades the part under a density between two places.
func (d Densities) area(density []float64, from, to float64, fill color.Color) *plotter.Polygon {
	outline := plotter.XYs{{X: to}, {X: from}}
	for i, x := range d.X {
		if step := d.X[1]; x > from-step && x < to+step {
			outline = append(outline, plotter.XY{X: min(max(x, from), to), Y: density[i]})
		}
	}
	return &plotter.Polygon{XYs: []plotter.XYs{outline}, Color: fill}
}
