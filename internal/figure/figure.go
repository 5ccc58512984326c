// Package figure draws curves as pictures fit for a paper.
package figure

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"scc-sim/internal/safefile"
)

// Picture is something that can be drawn.
type Picture interface {
	size() (width, height vg.Length)
	draw(c draw.Canvas)
}

// CheckEnding reports a path whose ending names no picture format.
func CheckEnding(path string) error {
	if !slices.Contains([]string{".png", ".svg", ".pdf"}, strings.ToLower(filepath.Ext(path))) {
		return fmt.Errorf("%s: the ending says the picture's format; use .png, .svg or .pdf", path)
	}
	return nil
}

// Save draws a picture into a file whose ending has passed CheckEnding.
func Save(target *safefile.Target, picture Picture) error {
	const dotsPerInch = 200
	var canvas vg.CanvasWriterTo
	switch width, height := picture.size(); strings.ToLower(filepath.Ext(target.Name)) {
	case ".svg":
		canvas = vgsvg.New(width, height)
	case ".pdf":
		canvas = pdfCanvas{vgpdf.New(width, height)}
	default:
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
	}
	const margin = 6
	picture.draw(draw.Crop(draw.New(canvas), margin, -margin, margin, -margin))
	return target.Write(func(w io.Writer) error {
		_, err := canvas.WriteTo(w)
		return err
	})
}

// pdfCanvas gives text in Windows-1252, the only encoding that vgpdf's fonts have.
type pdfCanvas struct{ *vgpdf.Canvas }

func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	var encoded []byte
	for _, r := range strings.ReplaceAll(text, "\u2212", "\u2013") { // a dash stands in for the minus sign
		b, known := charmap.Windows1252.EncodeRune(r)
		if !known {
			b = '?'
		}
		encoded = append(encoded, b)
	}
	c.Canvas.FillString(face, at, string(encoded))
}

// Stack is charts, one above the other.
type Stack []Chart

func (s Stack) size() (width, height vg.Length) {
	for _, chart := range s {
		w, h := chart.size()
		width, height = max(width, w), max(height, h)
	}
	return width, height * vg.Length(len(s))
}

func (s Stack) draw(canvas draw.Canvas) {
	for row, chart := range s {
		chart.draw(draw.Tiles{Rows: len(s), Cols: 1, PadY: 10}.At(canvas, 0, row))
	}
}
