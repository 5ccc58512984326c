package figure

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas is a page with Unicode text. gonum's own PDF canvas has only the characters of Windows-1252.
// PDF and vg have the same axes and unit, so most methods write one operator of PDF.
type pdfCanvas struct {
	page          *fpdf.Fpdf
	width, height vg.Length
	fonts         map[string]bool
	// lineWidth is set before every stroke. PDF would draw a line of width 0.
	lineWidth vg.Length
}

func newPDF(width, height vg.Length) *pdfCanvas {
	size := fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}
	page := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: size})
	page.SetCatalogSort(true)
	page.AddPage()
	c := &pdfCanvas{page: page, width: width, height: height, fonts: map[string]bool{}}
	c.write("J", 0) // lines end square, at their ends
	vg.Initialize(c)
	return c
}

func numbers(values ...vg.Length) string {
	var text strings.Builder
	for _, value := range values {
		text.WriteString(strconv.FormatFloat(math.Round(float64(value)*1e4)/1e4, 'f', -1, 64) + " ")
	}
	return text.String()
}

func (c *pdfCanvas) write(operator string, operands ...vg.Length) {
	c.page.RawWriteStr(numbers(operands...) + operator)
}

func (c *pdfCanvas) Size() (width, height vg.Length) { return c.width, c.height }
func (c *pdfCanvas) Push()                           { c.write("q") }
func (c *pdfCanvas) Pop()                            { c.write("Q") }
func (c *pdfCanvas) Translate(by vg.Point)           { c.write("cm", 1, 0, 0, 1, by.X, by.Y) }
func (c *pdfCanvas) Scale(x, y float64)              { c.write("cm", vg.Length(x), 0, 0, vg.Length(y), 0, 0) }

func (c *pdfCanvas) Rotate(radians float64) {
	sin, cos := vg.Length(math.Sin(radians)), vg.Length(math.Cos(radians))
	c.write("cm", cos, sin, -sin, cos, 0, 0)
}

func (c *pdfCanvas) SetLineWidth(width vg.Length) {
	c.lineWidth = width
	c.write("w", max(width, 0))
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.write("[" + numbers(pattern...) + "] " + numbers(offset) + "d")
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	rgba := color.NRGBAModel.Convert(cmp.Or[color.Color](colour, color.Black)).(color.NRGBA)
	rgb := numbers(vg.Length(rgba.R)/255, vg.Length(rgba.G)/255, vg.Length(rgba.B)/255)
	c.write(rgb + "rg " + rgb + "RG")
	c.page.SetAlpha(float64(rgba.A)/255, "Normal")
}

func (c *pdfCanvas) Stroke(path vg.Path) {
	if c.lineWidth > 0 {
		c.paint(path, "S")
	}
}

func (c *pdfCanvas) Fill(path vg.Path) { c.paint(path, "f") }

func (c *pdfCanvas) paint(path vg.Path, operator string) {
	for i, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.write("m", part.Pos.X, part.Pos.Y)
		case vg.LineComp:
			c.write("l", part.Pos.X, part.Pos.Y)
		case vg.ArcComp:
			c.arc(part, i == 0)
		case vg.CloseComp:
			c.write("h")
		default:
			c.page.SetErrorf("no picture has Bézier curves")
		}
	}
	if len(path) > 0 {
		c.write(operator)
	}
}

func (c *pdfCanvas) arc(arc vg.PathComp, startsPath bool) {
	const chords = 48
	for i := range chords + 1 {
		operator := "l"
		if i == 0 && startsPath {
			operator = "m"
		}
		sin, cos := math.Sincos(arc.Start + arc.Angle*float64(i)/chords)
		c.write(operator, arc.Pos.X+arc.Radius*vg.Length(cos), arc.Pos.Y+arc.Radius*vg.Length(sin))
	}
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	if name := face.Name(); !c.fonts[name] {
		var file bytes.Buffer
		_, err := face.Face.WriteSourceTo(nil, &file)
		c.page.SetError(err)
		c.page.AddUTF8FontFromBytes(name, "", file.Bytes())
		c.fonts[name] = true
	}
	c.page.SetFont(face.Name(), "", face.Font.Size.Points())
	c.page.Text(at.X.Points(), (c.height - at.Y).Points(), text) // fpdf measures from the top
}

func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) { c.page.SetErrorf("no picture has images") }

func (c *pdfCanvas) WriteTo(w io.Writer) (int64, error) {
	var file bytes.Buffer
	if err := c.page.Output(&file); err != nil {
		return 0, err
	}
	return file.WriteTo(w)
}
