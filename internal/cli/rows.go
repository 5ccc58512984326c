package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/files/terminal"
	"scc-sim/internal/sim"
)

// rowPrinter prints results as they come, if the format is aligned or CSV. The others wait for the end.
type rowPrinter struct {
	format tableout.Format
	labels results.UserLabels
	rows   []results.Row
	// columns are those of the aligned table under the latest heading.
	columns []liveColumn
}

func (p *rowPrinter) print(r sim.Result) {
	first := len(p.rows) == 0
	switch p.format {
	case tableout.CSV:
		row := results.Row{Result: r}
		if len(p.labels) > 0 { // then every row needs the cell, if only a blank one
			row.Extra = []tableout.Field{tableout.Text(p.labels.Of(r.Point)).Named(results.LabelColumn)}
		}
		table := results.Table([]results.Row{row})
		lines := [][]string{table.Columns, tableout.Texts(table.Rows[0])}
		if !first {
			lines = lines[1:]
		}
		tableout.WriteCSV(stdout, lines)
	case tableout.Aligned:
		if first || !sameHeading(p.rows[len(p.rows)-1].Point, r.Point) {
			p.printHeading(&r, first)
		}
		fmt.Fprintln(stdout, liveLine(p.columns, func(c liveColumn) string { return cmp.Or(c.cell(&r).Text, "-") }))
	}
	p.rows = append(p.rows, results.Row{Result: r}.WithLabel(p.labels.Of(r.Point)))
}

func sameHeading(a, b sim.Point) bool {
	return a.Curve() == b.Curve() && a.TypedAxis() == b.TypedAxis() && a.QAM() == b.QAM()
}

func (p *rowPrinter) printHeading(r *sim.Result, first bool) {
	if !first {
		fmt.Fprintln(stdout)
	}
	width := terminal.Width(stdout)
	p.columns = columnsFor(r.Point, width)
	fmt.Fprintln(stdout, terminal.Wrap("# ", "# ", sim.Label(r.Point), width))
	fmt.Fprintln(stdout, liveLine(p.columns, func(c liveColumn) string { return c.name }))
}

func (p *rowPrinter) finish() error {
	printed := p.format == tableout.Aligned || p.format == tableout.CSV && len(p.rows) > 0
	if printed {
		return stdout.err
	}
	return tableOfRows(p.rows, p.format).Write(stdout, p.format)
}

// liveColumn is a column of the table that grows while points finish, and so has its width fixed beforehand.
type liveColumn struct {
	name string
	// width is negative for a column that is aligned to the left.
	width int
	cell  func(r *sim.Result) tableout.Cell
}

func numberCell(format string, arguments ...any) tableout.Cell {
	return tableout.Cell{Text: fmt.Sprintf(format, arguments...), IsNumber: true}
}

func scientific(x float64, places int) tableout.Cell { return numberCell("%.*e", places, x) }

// liveColumns follow the channel's quality.
var liveColumns = []liveColumn{
	{"pre_ber", 8, func(r *sim.Result) tableout.Cell { return scientific(r.PreBER(), 2) }},
	{"ber", 9, func(r *sim.Result) tableout.Cell {
		if r.BER() == 0 {
			_, high := r.Interval()
			return tableout.Below(scientific(high, 2))
		}
		return scientific(r.BER(), 3)
	}},
	{"ber_low", 8, func(r *sim.Result) tableout.Cell {
		low, _ := r.Interval()
		return scientific(low, 2)
	}},
	{"ber_high", 8, func(r *sim.Result) tableout.Cell {
		_, high := r.Interval()
		return scientific(high, 2)
	}},
	{"fer", 8, func(r *sim.Result) tableout.Cell { return scientific(r.FER(), 2) }},
	{"bit_errors", 10, func(r *sim.Result) tableout.Cell { return tableout.Int(r.BitErrors) }},
	{"bits", 7, func(r *sim.Result) tableout.Cell { return scientific(float64(r.Bits()), 1) }},
	{"extra_bdd", 9, func(r *sim.Result) tableout.Cell {
		return insideDecoder(r, numberCell("%.4f", r.ExtraBDDShare()))
	}},
	{"seconds", 7, func(r *sim.Result) tableout.Cell { return numberCell("%.2f", r.Seconds) }},
	{"status", -len(sim.Interrupted), func(r *sim.Result) tableout.Cell { return tableout.Text(r.ShownStatus()) }},
}

var innerColumn = liveColumn{"inner_ber", 9, func(r *sim.Result) tableout.Cell {
	if math.IsNaN(r.InnerBER()) {
		return tableout.Cell{}
	}
	return scientific(r.InnerBER(), 2)
}}

// wideColumns come before the status on a terminal that has room for them.
// Piped output keeps to the columns that scripts know.
var wideColumns = []liveColumn{
	{"bursts", 7, func(r *sim.Result) tableout.Cell { return countIfKnown(r, r.Bursts.Count()) }},
	{"miscorrections", 14, func(r *sim.Result) tableout.Cell {
		return insideDecoder(r, countIfKnown(r, r.Miscorrections))
	}},
}

// insideDecoder hides a figure that cannot be seen in an external decoder.
func insideDecoder(r *sim.Result, cell tableout.Cell) tableout.Cell {
	if r.Decoder.IsExternal() {
		return tableout.Cell{}
	}
	return cell
}

func countIfKnown(r *sim.Result, count uint64) tableout.Cell {
	if !r.KnowsBursts() {
		return tableout.Cell{}
	}
	return tableout.Int(count)
}

// dispensable lists the columns that a narrow terminal does without, in the order in which they go.
var dispensable = []string{
	"miscorrections", "bursts", "extra_bdd", "bits", "fer", "seconds", "inner_ber", "pre_ber", "walkers", "bit_errors",
	"waterfall_ber", "floor_ber", "floor_pattern", "route", "ber_low", "ber_high", "failure_kind",
}

func qualityColumn(p sim.Point) liveColumn {
	if p.Channel.Kind == channel.BSC {
		return liveColumn{"crossover", 12, func(r *sim.Result) tableout.Cell { return results.CrossoverCell(r.Channel) }}
	}
	axis := p.TypedAxis()
	if axis == sim.PreBER { // which the next column has
		axis = sim.SNR
	}
	return liveColumn{axis.Column(), 7, func(r *sim.Result) tableout.Cell { return numberCell("%.6g", r.On(axis)) }}
}

// columnsFor returns the columns of a curve that fit a terminal's width. A width of 0 stands for a file or a pipe.
func columnsFor(p sim.Point, width int) []liveColumn {
	columns := append([]liveColumn{qualityColumn(p)}, liveColumns...)
	if p.Channel.Has(channel.Inner) {
		const afterPreBER = 2
		columns = slices.Insert(columns, afterPreBER, innerColumn)
	}
	if p.Estimated() {
		columns = withEstimateColumns(columns)
	} else if width > 0 {
		columns = slices.Insert(columns, len(columns)-1, wideColumns...)
	}
	if width == 0 {
		return columns
	}
	widest := func(c liveColumn) string { return strings.Repeat("x", max(c.width, -c.width)) }
	for _, name := range dispensable {
		if len(liveLine(columns, widest)) > width {
			columns = slices.DeleteFunc(columns, func(c liveColumn) bool { return c.name == name })
		}
	}
	return columns
}

func liveLine(columns []liveColumn, text func(liveColumn) string) string {
	cells := make([]string, len(columns))
	for i, column := range columns {
		cells[i] = fmt.Sprintf("%*s", column.width, text(column))
	}
	return strings.TrimRight(strings.Join(cells, " "), " ")
}
