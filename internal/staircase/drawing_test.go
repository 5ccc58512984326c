package staircase

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"scc-sim/internal/testenv"
)

var update = flag.Bool("update", false, "rewrite the drawings in docs/figures")

// drawing shows blocks one below the other, as SVG. A bit is a square of the given size.
type drawing struct {
	strings.Builder
	code   *Code
	blocks int
	size   float64
}

const (
	leftMargin, topMargin, blockGap = 44.0, 26.0, 5.0
	wordColour, crossingColour      = "#d55e00", "#0072b2"
)

func (d *drawing) top(block int) float64 {
	return topMargin + float64(block)*(float64(d.code.Words)*d.size+blockGap)
}

func (d *drawing) box(block, row, column, rows, columns int, colour string) {
	const thinnest = 1.6
	x := leftMargin + float64(column)*d.size
	y := d.top(block) + float64(row)*d.size
	width := max(float64(columns)*d.size, thinnest)
	height := max(float64(rows)*d.size, thinnest)
	fmt.Fprintf(d, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>`+"\n", x, y, width, height, colour)
}

// word colours a word of a group, which lies so many groups before the last block's.
func (d *drawing) word(back, word int, colour string) {
	group := 101 - back
	for position := range d.code.Component.N {
		link := d.code.Link(int64(group), word, position)
		block := d.blocks - 1
		if d.code.Windowed() {
			block += min(link.Ahead, 0) - back
		}
		if row, column := d.code.Cell(uint32(link.Bit)); block >= 0 && (d.size > 1 || position%4 == 0) {
			d.box(block, row, column, 1, 1, colour)
		}
	}
}

func draw(code *Code, title string, blocks int, size float64) string {
	d := &drawing{code: code, blocks: blocks, size: size}
	fmt.Fprintf(d, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" `+
		`font-family="sans-serif" font-size="12">`+"\n",
		leftMargin+float64(code.Columns)*size+8, d.top(blocks))
	fmt.Fprintf(d, `<rect width="100%%" height="100%%" fill="white"/><text x="%g" y="16">%s</text>`+"\n",
		leftMargin, title)
	for block := range blocks {
		d.box(block, 0, 0, code.Words, code.Columns, "#bbb")
		d.box(block, 0, 0, code.InfoRows, code.InfoColumns, "#e8e8e8")
		name := strings.TrimSuffix(fmt.Sprint("i−", blocks-1-block), "−0")
		fmt.Fprintf(d, `<text x="6" y="%.1f">%s</text>`+"\n", d.top(block)+float64(code.Words)*size/2+4, name)
	}
	word := code.Words * 3 / 8
	crossing := code.Link(101, word, max(code.Old-code.Columns/6, 4))
	d.word(max(-crossing.Ahead, crossing.Ahead), crossing.Word, crossingColour)
	d.word(0, word, wordColour)
	return d.String() + "</svg>\n"
}

func TestDrawingsAreUpToDate(t *testing.T) {
	for name, svg := range map[string]string{
		"staircase": draw(mustCode(t, Staircase, 32, 26, 1, 0), "staircase, n = 32", 3, 8),
		"zipper":    draw(mustCode(t, Zipper, 32, 26, 1, 4), "zipper, n = 32, T = 4", 9, 8),
		"ofec":      draw(mustCode(t, OFEC, 256, 239, 2, 0), "ofec", 14, 1.25),
		"g709":      draw(mustCode(t, G709, 1022, 990, 3, 0), "g709", 3, 0.25),
		"product":   draw(mustCode(t, Product, 16, 11, 1, 0), "product, n = 16", 1, 8),
	} {
		path := filepath.Join(testenv.Root(), "docs", "figures", "layout-"+name+".svg")
		if *update {
			if err := os.WriteFile(path, []byte(svg), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if saved, _ := os.ReadFile(path); strings.ReplaceAll(string(saved), "\r", "") != svg {
			t.Errorf("%s is out of date; run make generate", path)
		}
	}
}
