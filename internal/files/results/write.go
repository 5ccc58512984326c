// Package results reads, writes and merges results files.
package results

import (
	"fmt"
	"math"
	"slices"

	"scc-sim/internal/channel"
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
	failedChains  = counter{"failed_chains", func(r *sim.Result) *uint64 { return &r.FailedChains }}
	rawErrors     = counter{"pre_errors", func(r *sim.Result) *uint64 { return &r.RawErrors }}
	extraBDD      = counter{"extra_bdd_calls", func(r *sim.Result) *uint64 { return &r.ExtraBDD }}
	estimations   = counter{"estimations", func(r *sim.Result) *uint64 { return &r.Estimations }}

	counters = []counter{
		bitErrors, blockErrors, blocks, plannedChains, countedChains, failedChains, rawErrors, extraBDD, estimations,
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

func ofTrace(name string, cell func(r *sim.Result) tableout.Cell) column {
	return whenKnown(func(r *sim.Result) bool { return r.Channel.Trace != nil }, name, cell)
}

// CommandField is blank unless the decoder is external.
func CommandField(p sim.Point) tableout.Field {
	return tableout.Text(p.Decoder.Program.Command).Named(commandColumn)
}

const commandColumn = "decoder_command"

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

var (
	columns      = allColumns()
	columnPlaces = placesOf(columns)
)

// allColumns are in the order of their formats, since no released column may move.
func allColumns() []column {
	return slices.Concat(format1Columns, format2Columns, format3Columns, optionColumns(unplacedOptions()))
}

func placesOf(columns []column) map[string]int {
	places := map[string]int{}
	for i, c := range columns {
		places[c.name] = i
	}
	return places
}

var format1Columns = slices.Concat([]column{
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
	{"interleave", func(r *sim.Result) tableout.Cell { return Flag(r.Channel.Has(channel.Interleave)) }},
}, optionColumns(format1Options), []column{
	ofTrace("trace", func(r *sim.Result) tableout.Cell { return tableout.Text(r.Channel.Trace.ID) }),
	ofTrace("trace_bits", func(r *sim.Result) tableout.Cell { return tableout.Int(r.Channel.Trace.Length) }),
	ofTrace("shuffle_trace", func(r *sim.Result) tableout.Cell { return Flag(r.Channel.Trace.Shuffle) }),
	ofTrace("trace_reuse", func(r *sim.Result) tableout.Cell { return tableout.Digits(r.TraceReuse(), 4) }),
	{"sampling", func(r *sim.Result) tableout.Cell { return tableout.Text(r.Sampling) }},
	whole("warmup_blocks", func(r *sim.Result) int { return r.Chain.WarmUp }),
	whole("chain_blocks", func(r *sim.Result) int { return r.Chain.Counted }),
	{"seed", func(r *sim.Result) tableout.Cell { return tableout.Int(r.ChainIDs.Sources()[0].Seed) }},
	whole("stream_version", func(r *sim.Result) int { return r.ChainIDs.Sources()[0].Version }),
	{"chain_ids", func(r *sim.Result) tableout.Cell { return tableout.Text(formatChainIDs(r.ChainIDs)) }},
	plannedChains.column(),
	{countedChains.name, func(r *sim.Result) tableout.Cell { return tableout.Int(r.Units()) }},
	failedChains.column(),
	{rawErrors.name, preErrorsCell},
	extraBDD.column(),
	estimations.column(),
	{"bit_errors_squared", func(r *sim.Result) tableout.Cell {
		return tableout.Cell{Text: r.Squares.Big().String(), IsNumber: true}
	}},
	whole("format_version", func(*sim.Result) int { return FormatVersion }),
})

var format2Columns = slices.Concat([]column{
	{"layout", func(r *sim.Result) tableout.Cell { return tableout.Text(r.Code.Layout.Name) }},
	{"tile", func(r *sim.Result) tableout.Cell { return TileCell(r.Point) }},
}, notationColumns, ruleColumns, burstColumns, estimateColumns, optionColumns(format2Options))

var format3Columns = slices.Concat(routeColumns, []column{
	fingerprintColumn,
	{commandColumn, func(r *sim.Result) tableout.Cell { return CommandField(r.Point).Cell }},
	{addedOptions, addedOptionsCell},
}, innerColumns, optionColumns(format3Options))

// insideDecoder lists the columns that an external decoder leaves blank, since its work cannot be seen.
var insideDecoder = []string{"extra_bdd", extraBDD.name, estimations.name, "miscorrections"}

// appliesTo reports whether a point's rows fill the column of that name, if it is one of the counts.
func appliesTo(p sim.Point, name string) bool {
	if p.Estimated() {
		return !slices.Contains(countedOnly, name)
	}
	return !p.Decoder.IsExternal() || !slices.Contains(insideDecoder, name)
}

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
		if appliesTo(r.Point, c.name) {
			cells[i] = c.cell(r)
		}
	}
	return cells
}

// Table lays rows out. Labels stand where format 2 had them, after its columns, and users' other columns come last.
func Table(rows []Row) tableout.Table {
	var extra []string
	places := map[string]int{} // "Note" and "note" are one column to a reader
	hasLabels := false
	for _, row := range rows {
		for _, field := range row.Extra {
			name := tablein.Normalise(field.Name)
			hasLabels = hasLabels || isLabel(field)
			if _, known := places[name]; !known && !isLabel(field) {
				places[name] = len(extra)
				extra = append(extra, field.Name)
			}
		}
	}
	table := tableout.Table{Columns: append(Columns(), extra...)}
	if hasLabels {
		table.Columns = slices.Insert(table.Columns, labelPlace, LabelColumn)
	}
	for _, row := range rows {
		cells := append(Cells(&row.Result), make([]tableout.Cell, len(extra))...)
		for _, field := range row.Extra {
			if !isLabel(field) {
				cells[len(columns)+places[tablein.Normalise(field.Name)]] = field.Cell
			}
		}
		if hasLabels {
			cells = slices.Insert(cells, labelPlace, tableout.Text(row.UserLabel()))
		}
		table.Rows = append(table.Rows, cells)
	}
	return table
}

var labelPlace = columnsOfFormat(2)
