package decoder

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"scc-sim/internal/testenv"
)

var update = flag.Bool("update", false, "redraw docs/figures/decoders.png from the table in docs/decoders.md")

// tableRow is what docs/decoders.md says of a decoder on the default code.
type tableRow struct {
	kind                             *Kind
	gainDB, calls, quantBits, memory float64
}

// tableLine matches: name, what it reads, SNR, gain, the result at 1e-15, BDD calls, any quantiser, and kbit of memory.
var tableLine = regexp.MustCompile("(?m)^\\| `([a-z-]+)`[^|]*\\|[^|]*\\| [\\d.]+ \\| ([\\d.]+) \\|[^|]*\\| (\\d+) \\| ?(\\d*) \\| (\\d+) \\|\r?$")

func readTable(t *testing.T) (rows []tableRow) {
	page, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "decoders.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, cells := range tableLine.FindAllStringSubmatch(string(page), -1) {
		row := tableRow{kind: Lookup(cells[1])}
		for i, number := range []*float64{&row.gainDB, &row.calls, &row.quantBits, &row.memory} {
			if *number, err = strconv.ParseFloat("0"+cells[2+i], 64); err != nil || row.kind == nil {
				t.Fatalf("cannot read the row %s", cells[0])
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func TestTheDocsTableHasTheRightCosts(t *testing.T) {
	rows := readTable(t)
	if len(rows) < 13 {
		t.Fatalf("found only %d rows", len(rows))
	}
	for _, row := range rows {
		config := row.kind.Config().With(QuantBits, row.quantBits)
		if kbit := (config.MemoryBits(128*128) + 500) / 1000; row.memory != float64(kbit) || row.calls < float64(config.Passes()) {
			t.Errorf("%s has %d kbit and %d passes, but the table says %g kbit and %g calls", row.kind.Name, kbit, config.Passes(), row.memory, row.calls)
		}
	}
	if *update {
		drawGains(t, rows)
	}
}

func drawGains(t *testing.T, rows []tableRow) {
	byMemory := gainPanel(t, rows, "Memory (kbit)", func(r tableRow) float64 { return r.memory })
	byMemory.X.Scale, byMemory.X.Min, byMemory.X.Max = plot.LogScale{}, 100, 30_000
	byMemory.X.Tick.Marker = plot.ConstantTicks{{Value: 100, Label: "100"}, {Value: 1000, Label: "1000"}, {Value: 10_000, Label: "10,000"}}
	byCalls := gainPanel(t, rows, "BDD calls for each word", func(r tableRow) float64 { return r.calls })
	byCalls.X.Min, byCalls.X.Max = 50, 120

	image := vgimg.NewWith(vgimg.UseWH(24*vg.Centimeter, 13*vg.Centimeter), vgimg.UseDPI(130))
	tiles := draw.Tiles{Rows: 1, Cols: 2, PadX: 20, PadTop: 8, PadLeft: 8, PadRight: 8, PadBottom: 8}
	byMemory.Draw(tiles.At(draw.New(image), 0, 0))
	byCalls.Draw(tiles.At(draw.New(image), 1, 0))
	file, err := os.Create(filepath.Join(testenv.Root(), "docs", "figures", "decoders.png"))
	if err == nil {
		defer file.Close()
		_, err = vgimg.PngCanvas{Canvas: image}.WriteTo(file)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func gainPanel(t *testing.T, rows []tableRow, costName string, cost func(tableRow) float64) *plot.Plot {
	var points plotter.XYLabels
	for _, row := range rows {
		if row.kind != Genie { // it is a bound, and cannot be built
			points.XYs, points.Labels = append(points.XYs, plotter.XY{X: cost(row), Y: row.gainDB}), append(points.Labels, row.kind.Title())
		}
	}
	marks, err := plotter.NewScatter(points)
	names, namesErr := plotter.NewLabels(points)
	if err != nil || namesErr != nil {
		t.Fatal(err, namesErr)
	}
	marks.Shape, names.Offset = draw.CircleGlyph{}, vg.Point{X: 5, Y: -3}
	names.TextStyle[slices.Index(points.Labels, ISABM.Title())].YAlign = 0.5 // clear of sabm-sr
	panel, grid := plot.New(), plotter.NewGrid()
	panel.Add(grid, marks, names)
	panel.X.Label.Text, panel.Y.Label.Text = costName, "Gain over standard at BER 1e-6 (dB)"
	panel.Y.Min, panel.Y.Max = -0.05, 1.5
	return panel
}
