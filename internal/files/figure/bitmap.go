package figure

import (
	"fmt"
	"image"
	"image/color"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// BitMap shows blocks, and what became of each bit that was ever wrong. Places count bits from the top left.
type BitMap struct {
	Title, Caption string
	Tiles          []Tile
	// Channel errors were Corrected or Uncorrected. Miscorrections were Undone, or stayed Miscorrected.
	Corrected, Uncorrected, Undone, Miscorrected []image.Point
	// WrongHRBs are those of the channel errors that the decoder took for highly reliable.
	WrongHRBs []image.Point
}

// Tile is a block in a BitMap. What is not information is shaded as parity.
type Tile struct {
	Area, Information image.Rectangle
	// Label stands above the tile, unless LabelBelow is set.
	Label      string
	LabelBelow bool
}

const (
	bitMapWidth = 20 * vg.Centimeter
	// The title stands above the tiles, and the caption below. Each row of the key adds a line.
	bitMapHead, bitMapFoot = 50, 40
	bitMapLine             = 14
)

var parityShade = color.Gray{232}

// bitKind is one of the kinds of bits. They differ in shape too, for print in grey.
type bitKind struct {
	name   string
	points []image.Point
	glyph  draw.GlyphDrawer
	colour color.Color
	// size is the least radius in points.
	size vg.Length
}

// kinds lists the kinds in the order in which they are drawn.
func (b BitMap) kinds() []bitKind {
	kinds := []bitKind{
		{"channel error, corrected", b.Corrected, draw.BoxGlyph{}, color.Gray{140}, 0.6},
		{"miscorrection, undone", b.Undone, draw.RingGlyph{}, color.RGBA{0, 114, 178, 255}, 1},
		{"channel error that remained", b.Uncorrected, draw.CircleGlyph{}, color.Black, 1.3},
		{"miscorrection that remained", b.Miscorrected, draw.PyramidGlyph{}, color.RGBA{213, 64, 0, 255}, 1.9},
	}
	if len(b.WrongHRBs) > 0 {
		green := color.RGBA{0, 130, 90, 255}
		kinds = append(kinds, bitKind{"channel error marked HRB", b.WrongHRBs, draw.CrossGlyph{}, green, 2})
	}
	return kinds
}

// keyRows is the number of rows in the key, which has two columns.
func (b BitMap) keyRows() int { return (len(b.kinds()) + 1) / 2 }

// extent returns the tiles' extent, and the side of one bit.
func (b BitMap) extent() (all image.Rectangle, side vg.Length) {
	for _, tile := range b.Tiles {
		all = all.Union(tile.Area)
	}
	// A single block would be needlessly large at the full width.
	return all, min(bitMapWidth/vg.Length(all.Dx()), 0.75*bitMapWidth/vg.Length(all.Dy()))
}

func (b BitMap) size() (width, height vg.Length) {
	all, side := b.extent()
	const margins = 16
	width = max(bitMapWidth, usualLettering.title().Width(b.Title))
	height = side*vg.Length(all.Dy()) + bitMapHead + bitMapFoot + vg.Length(b.keyRows())*bitMapLine
	return width + margins, height + margins
}

func (b BitMap) draw(canvas draw.Canvas) {
	all, side := b.extent()
	left, top := canvas.Center().X-side*vg.Length(all.Dx())/2, canvas.Max.Y-bitMapHead
	at := func(p image.Point) vg.Point {
		return vg.Point{X: left + side*vg.Length(p.X), Y: top - side*vg.Length(p.Y)}
	}
	outline := func(r image.Rectangle) []vg.Point { return frame(at(r.Min), at(r.Max)) }
	style := usualLettering.title()
	canvas.FillText(style, vg.Point{X: canvas.Center().X, Y: canvas.Max.Y}, b.Title)
	style.Font.Size--

	for _, tile := range b.Tiles {
		canvas.FillPolygon(parityShade, outline(tile.Area))
		canvas.FillPolygon(color.White, outline(tile.Information))
	}
	for _, tile := range b.Tiles {
		// Blocks of a row or two get faint borders, which would else hide the bits.
		border := draw.LineStyle{Color: color.Gray{90}, Width: min(0.5, side*vg.Length(tile.Area.Dy())/30)}
		canvas.StrokeLines(border, outline(tile.Area))
		corner := at(tile.Area.Min).Add(vg.Point{X: side * vg.Length(tile.Area.Dx()) / 2, Y: bitMapLine - 2})
		if tile.LabelBelow {
			corner.Y = at(tile.Area.Max).Y - 2
		}
		canvas.FillText(style, corner, tile.Label)
	}
	scale := min(max(side*0.7, 0.7), 2.5) // glyphs grow with the bits, but stay visible and apart
	for _, kind := range b.kinds() {
		glyph := draw.GlyphStyle{Color: kind.colour, Shape: kind.glyph, Radius: kind.size * scale}
		for _, point := range kind.points {
			canvas.DrawGlyph(glyph, at(point).Add(vg.Point{X: side / 2, Y: -side / 2}))
		}
	}
	b.drawKey(canvas, style)
}

func (b BitMap) drawKey(canvas draw.Canvas, style text.Style) {
	foot := vg.Point{X: canvas.Center().X, Y: canvas.Min.Y}
	canvas.FillText(style, foot.Add(vg.Point{Y: bitMapLine}), b.Caption+" Parity is shaded.")
	style.XAlign, style.YAlign = text.XLeft, text.YCenter
	for i, kind := range b.kinds() {
		column, row := i/b.keyRows(), i%b.keyRows()
		place := foot.Add(vg.Point{X: vg.Length(170*column - 160), Y: vg.Length(b.keyRows()+1-row) * bitMapLine})
		canvas.DrawGlyph(draw.GlyphStyle{Color: kind.colour, Shape: kind.glyph, Radius: 1 + 1.3*kind.size}, place)
		canvas.FillText(style, place.Add(vg.Point{X: 8, Y: 1}), fmt.Sprintf("%s (%d)", kind.name, len(kind.points)))
	}
}
