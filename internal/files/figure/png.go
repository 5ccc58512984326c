package figure

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image/png"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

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
