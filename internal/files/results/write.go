// Package results reads, writes and merges results files.
package results

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/tablein"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

// FormatVersion must rise if a file of this release could be misread by an earlier one.
// Read must go on taking every earlier version; testdata/formats holds a file of each.
const FormatVersion = 3

// Row is a point's result.
type Row struct {
	sim.Result
	// Extra keeps the cells of columns that a user has added.
	Extra []tableout.Field
	// Place is where the row was read, for messages.
	Place string

	gaps string // what Merge found missing in the seeds that it pooled
}

type column struct {
	name string
	cell func(r *sim.Result) tableout.Cell
}

// counter is a column that holds one of a result's sums.
type counter struct {
	name  string
	field func(r *sim.Result) *uint64
}

var (
	bitErrors     = counter{"bit_errors", func(r *sim.Result) *uint64 { return &r.BitErrors }}
	blockErrors   = counter{"block_errors", func(r *sim.Result) *uint64 { return &r.BlockErrors }}
	blocks        = counter{"blocks", func(r *sim.Result) *uint64 { return &r.Blocks }}
	plannedChains = counter{"planned_chains", func(r *sim.Result) *uint64 { return &r.PlannedChains }}
	countedChains = counter{"chains", func(r *sim.Result) *uint64 { return &r.Chains }}
	otherCounts   = []counter{
		{"failed_chains", func(r *sim.Result) *uint64 { return &r.FailedChains }},
		{"pre_errors", func(r *sim.Result) *uint64 { return &r.RawErrors }},
		{"extra_bdd_calls", func(r *sim.Result) *uint64 { return &r.ExtraBDD }},
		{"estimations", func(r *sim.Result) *uint64 { return &r.Estimations }},
	}
)

func (c counter) column() column {
	return column{c.name, func(r *sim.Result) tableout.Cell { return tableout.Int(*c.field(r)) }}
}

func rate(name string, value func(r *sim.Result) float64) column {
	return column{name, func(r *sim.Result) tableout.Cell { return tableout.Digits(value(r), 6) }}
}

func whole(name string, value func(r *sim.Result) int) column {
	return column{name, func(r *sim.Result) tableout.Cell { return tableout.Int(value(r)) }}
}

// Flag writes 0 or 1, which no spreadsheet translates.
func Flag(set bool) tableout.Cell {
	if set {
		return tableout.Int(1)
	}
	return tableout.Int(0)
}

func ofTrace(name string, cell func(r *sim.Result, t *channel.Trace) tableout.Cell) column {
	return column{name, func(r *sim.Result) tableout.Cell {
		if r.Channel.Trace == nil {
			return tableout.Cell{}
		}
		return cell(r, r.Channel.Trace)
	}}
}

// OptionColumn is the name of a decoder option's column.
func OptionColumn(o *decoder.Option) string { return strings.ReplaceAll(o.Name, "-", "_") }

// OptionCell is a decoder option's value: blank if it means nothing to the decoder, and a list with spaces.
func OptionCell(c decoder.Config, o *decoder.Option) tableout.Cell {
	return tableout.Cell{Text: c.Value(o).Join(" "), IsNumber: o.Length == 0}
}

// CrossoverCell is blank unless the channel is a BSC.
func CrossoverCell(m channel.Model) tableout.Cell {
	if m.Kind != channel.BSC {
		return tableout.Cell{}
	}
	return tableout.Exact(m.Crossover)
}

// TileCell is blank unless the layout has a tile.
func TileCell(p sim.Point) tableout.Cell { return unlessZero(uint64(p.Code.Tile)) }

// EbN0Cell has a place fewer than an SNR, so that a typed Eb/N0 comes back as typed.
func EbN0Cell(p sim.Point) tableout.Cell { return tableout.Exact(math.Round(p.EbN0()*1e5) / 1e5) }

var columns = func() []column {
	all := []column{
		{"decoder", func(r *sim.Result) tableout.Cell { return tableout.Text(r.Decoder.Kind.Name) }},
		whole("n", func(r *sim.Result) int { return r.Code.N }),
		whole("k", func(r *sim.Result) int { return r.Code.K }),
		whole("t", func(r *sim.Result) int { return r.Code.T }),
		whole("pam", func(r *sim.Result) int { return r.Channel.PAM }),
		{"snr_db", func(r *sim.Result) tableout.Cell { return tableout.Exact(r.Channel.SNR) }},
		{"ebn0_db", func(r *sim.Result) tableout.Cell { return EbN0Cell(r.Point) }},
		rate("pre_ber", (*sim.Result).PreBER),
		rate("ber", (*sim.Result).BER),
		rate("ber_low", func(r *sim.Result) float64 { low, _ := r.Interval(); return low }),
		rate("ber_high", func(r *sim.Result) float64 { _, high := r.Interval(); return high }),
		rate("fer", (*sim.Result).FER),
		bitErrors.column(),
		{"bits", func(r *sim.Result) tableout.Cell { return tableout.Int(r.Bits()) }},
		blockErrors.column(),
		blocks.column(),
		rate("extra_bdd", (*sim.Result).ExtraBDDShare),
		{"seconds", func(r *sim.Result) tableout.Cell { return tableout.Decimals(r.Seconds, 2) }},
		{"status", func(r *sim.Result) tableout.Cell { return tableout.Text(r.ShownStatus()) }},
		{"channel", func(r *sim.Result) tableout.Cell { return tableout.Text(r.Channel.Kind) }},
		{"crossover", func(r *sim.Result) tableout.Cell { return CrossoverCell(r.Channel) }},
		{"primitive", func(r *sim.Result) tableout.Cell { return tableout.Text(fmt.Sprintf("0x%X", r.Code.Primitive)) }},
		{"interleave", func(r *sim.Result) tableout.Cell { return Flag(r.Channel.Interleave) }},
	}
	// The options that came after format 1 stand at the end, so that no column has moved.
	var options []column
	for _, o := range decoder.AllOptions() {
		options = append(options, column{OptionColumn(o), func(r *sim.Result) tableout.Cell { return OptionCell(r.Decoder, o) }})
	}
	firstOptions := slices.Index(decoder.AllOptions(), decoder.Trials) + 1
	all = append(all, options[:firstOptions]...)
	all = append(all,
		ofTrace("trace", func(_ *sim.Result, t *channel.Trace) tableout.Cell { return tableout.Text(t.ID) }),
		ofTrace("trace_bits", func(_ *sim.Result, t *channel.Trace) tableout.Cell { return tableout.Int(t.Length) }),
		ofTrace("shuffle_trace", func(_ *sim.Result, t *channel.Trace) tableout.Cell { return Flag(t.Shuffle) }),
		ofTrace("trace_reuse", func(r *sim.Result, _ *channel.Trace) tableout.Cell { return tableout.Digits(r.TraceReuse(), 4) }),
		column{"sampling", func(r *sim.Result) tableout.Cell { return tableout.Text(r.Sampling) }},
		whole("warmup_blocks", func(r *sim.Result) int { return r.Chain.WarmUp }),
		whole("chain_blocks", func(r *sim.Result) int { return r.Chain.Counted }),
		column{"seed", func(r *sim.Result) tableout.Cell { return tableout.Int(r.ChainIDs.Sources()[0].Seed) }},
		whole("stream_version", func(r *sim.Result) int { return r.ChainIDs.Sources()[0].Version }),
		column{"chain_ids", func(r *sim.Result) tableout.Cell { return tableout.Text(formatChainIDs(r.ChainIDs)) }},
		plannedChains.column(),
		column{countedChains.name, func(r *sim.Result) tableout.Cell { return tableout.Int(r.Units()) }},
	)
	for _, c := range otherCounts {
		all = append(all, c.column())
	}
	all = append(all,
		column{"bit_errors_squared", func(r *sim.Result) tableout.Cell {
			return tableout.Cell{Text: r.Squares.Big().String(), IsNumber: true}
		}},
		whole("format_version", func(*sim.Result) int { return FormatVersion }),
		column{"layout", func(r *sim.Result) tableout.Cell { return tableout.Text(r.Code.Layout.Name) }},
		column{"tile", func(r *sim.Result) tableout.Cell { return TileCell(r.Point) }},
	)
	return slices.Concat(all, notationColumns, ruleColumns, burstColumns, estimateColumns, options[firstOptions:], routeColumns, []column{fingerprintColumn})
}()

// Columns lists the names of the columns.
func Columns() []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.name
	}
	return names
}

// Cells returns the row for a result with at least one unit.
func Cells(r *sim.Result) []tableout.Cell {
	cells := make([]tableout.Cell, len(columns))
	for i, c := range columns {
		cells[i] = c.cellOf(r)
	}
	return cells
}

// Table lays rows out, with the users' own columns last.
func Table(rows []Row) tableout.Table {
	var extra []string
	places := map[string]int{} // "Label" and "label" are one column to a reader
	for _, row := range rows {
		for _, field := range row.Extra {
			name := tablein.Normalise(field.Name)
			if _, known := places[name]; !known {
				places[name], extra = len(extra), append(extra, field.Name)
			}
		}
	}
	table := tableout.Table{Columns: append(Columns(), extra...)}
	for _, row := range rows {
		own := make([]tableout.Cell, len(extra))
		for _, field := range row.Extra {
			own[places[tablein.Normalise(field.Name)]] = field.Cell
		}
		table.Rows = append(table.Rows, append(Cells(&row.Result), own...))
	}
	return table
}
