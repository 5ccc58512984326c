// Package figure draws curves as pictures fit for a paper.
package figure

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"scc-sim/internal/files/safefile"
)

// Picture is something that can be drawn.
type Picture interface {
	size() (width, height vg.Length)
	draw(c draw.Canvas)
}

var imageEndings = []string{".png", ".svg", ".pdf"}

const texEnding = ".tex"

func endingOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// CheckEnding reports a path whose ending names no format for a Chart.
func CheckEnding(path string) error {
	if endingOf(path) != texEnding && CheckImageEnding(path) != nil {
		return fmt.Errorf("%s: the ending says the picture's format; use .png, .svg, .pdf or .tex", path)
	}
	return nil
}

// CheckImageEnding is CheckEnding for the other pictures, which cannot be written for pgfplots.
func CheckImageEnding(path string) error {
	if !slices.Contains(imageEndings, endingOf(path)) {
		return fmt.Errorf("%s: the ending says the picture's format; use .png, .svg or .pdf", path)
	}
	return nil
}

// margin is the space around a picture.
const margin = 4

// Save draws a picture into a file, in the format that its ending names.
func Save(target *safefile.Target, picture Picture) error {
	if chart, isChart := picture.(Chart); isChart && endingOf(target.Name) == texEnding {
		return target.Write(chart.writeTeX)
	}
	if err := CheckImageEnding(target.Name); err != nil {
		return err
	}
	var canvas vg.CanvasWriterTo
	text := &textCanvas{}
	width, height := picture.size()
	switch endingOf(target.Name) {
	case ".svg":
		canvas = vgsvg.New(width, height)
		text.anyCharacter = true
	case ".pdf":
		canvas = newPDF(width, height)
	default:
		canvas = newPNG(width, height)
	}
	text.CanvasSizer = canvas
	picture.draw(draw.Crop(draw.New(text), margin, -margin, margin, -margin))
	if len(text.lacking) > 0 {
		safefile.Warn(fmt.Sprintf("%s: the font has no %q, so boxes stand in; an .svg or .tex picture keeps them",
			target.Name, string(text.lacking)))
	}
	return target.Write(func(w io.Writer) error {
		_, err := canvas.WriteTo(w)
		return err
	})
}

// frame is the closed outline of a rectangle.
func frame(from, to vg.Point) []vg.Point {
	return []vg.Point{from, {X: to.X, Y: from.Y}, to, {X: from.X, Y: to.Y}, from}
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

// pngCanvas writes a PNG that says its resolution, so that a word processor shows it at its true size.
type pngCanvas struct{ *vgimg.Canvas }

func newPNG(width, height vg.Length) pngCanvas {
	dotsPerInch := 200 // enough for a screen
	if isSmall(max(width, height)) {
		dotsPerInch = 600 // what journals ask of line art
	}
	return pngCanvas{vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
}

func (c pngCanvas) WriteTo(w io.Writer) (int64, error) {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, c.Image()); err != nil {
		return 0, err
	}
	const headerEnd = 8 + 25 // the signature, and the chunk IHDR
	n, err := w.Write(slices.Insert(encoded.Bytes(), headerEnd, resolutionChunk(c.DPI())...))
	return int64(n), err
}

// resolutionChunk is the chunk pHYs: length, name, dots per metre across and down, unit and checksum.
func resolutionChunk(dotsPerInch float64) []byte {
	const dataLength, metresPerInch, unitMetre = 9, 0.0254, 1
	dots := uint32(math.Round(dotsPerInch / metresPerInch))
	chunk := append(binary.BigEndian.AppendUint32(nil, dataLength), "pHYs"...)
	chunk = binary.BigEndian.AppendUint32(chunk, dots)
	chunk = binary.BigEndian.AppendUint32(chunk, dots)
	chunk = append(chunk, unitMetre)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}
