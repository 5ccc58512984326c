package failure

import (
	"fmt"
	"image"

	"scc-sim/internal/files/figure"
)

// Picture draws the failure's blocks as their layout arranges them.
func (f Failure) Picture(title string) figure.BitMap {
	picture := figure.BitMap{Title: title}
	place := f.inSpans
	switch code := f.Code; {
	case !code.Windowed():
		picture.Caption = "Every row and every column is a word."
	case code.Square:
		place = f.onStairs
		picture.Caption = "Every second block is transposed, " +
			"so that each row and each column through two blocks is a word."
	default:
		picture.Caption = "Each row is the new part of a word. The old part lies in earlier blocks."
	}
	for i, block := range f.Blocks {
		tile, transposed := place(i)
		cells := func(bits []uint32) (points []image.Point) {
			for _, bit := range bits {
				row, column := f.Code.Cell(bit)
				points = append(points, tile.Area.Min.Add(cell(row, column, transposed)))
			}
			return points
		}
		infoSize := cell(f.Code.InfoRows, f.Code.InfoColumns, transposed)
		tile.Information = image.Rectangle{tile.Area.Min, tile.Area.Min.Add(infoSize)}
		picture.Tiles = append(picture.Tiles, tile)
		picture.Corrected = append(picture.Corrected, cells(block.Corrected)...)
		picture.Uncorrected = append(picture.Uncorrected, cells(block.Uncorrected)...)
		picture.Undone = append(picture.Undone, cells(block.Undone)...)
		picture.Miscorrected = append(picture.Miscorrected, cells(block.Miscorrected)...)
		picture.WrongHRBs = append(picture.WrongHRBs, cells(block.WrongHRBs)...)
	}
	return picture
}

func cell(row, column int, transposed bool) image.Point {
	if transposed {
		return image.Pt(row, column)
	}
	return image.Pt(column, row)
}

// onStairs puts each block beside or below the one before.
// A block below has its words in columns, and so is transposed.
func (f Failure) onStairs(i int) (tile figure.Tile, transposed bool) {
	w := f.Code.Words
	corner := image.Pt((i+1)/2, i/2).Mul(w)
	tile = figure.Tile{Area: image.Rect(0, 0, w, w).Add(corner), Label: fmt.Sprint("block ", f.Blocks[i].Number)}
	transposed = i%2 == 0
	tile.LabelBelow = transposed
	return tile, transposed
}

// inSpans stacks the blocks of each span, which makes a square, and puts three squares in a row.
func (f Failure) inSpans(i int) (tile figure.Tile, transposed bool) {
	const across = 3
	code := f.Code
	span, inSpan := i/code.Span, i%code.Span
	gap := code.Columns/8 + 1
	x := span % across * (code.Columns + gap/2)
	y := span/across*(code.Span*code.Words+gap) + inSpan*code.Words
	tile.Area = image.Rect(0, 0, code.Columns, code.Words).Add(image.Pt(x, y))
	if inSpan > 0 { // a span's first block has the label
		return tile, false
	}
	if last := min(i+code.Span, len(f.Blocks)) - 1; last > i {
		tile.Label = fmt.Sprintf("blocks %d to %d", f.Blocks[i].Number, f.Blocks[last].Number)
	} else {
		tile.Label = fmt.Sprint("block ", f.Blocks[i].Number)
	}
	return tile, false
}
