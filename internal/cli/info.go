package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
	"scc-sim/internal/study/merit"
	"scc-sim/internal/study/sweep"
)

func infoCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "info",
		Short: "Describe a code and its decoder",
		Long: `Describe a code and its decoder without simulating: the field, the polynomials,
the size of a block and the rate; the decoder's latency and memory; and the Shannon
limits at that rate, for hard decisions and for the LLRs of single bits.

The memory is that of the decisions and the soft information in the window. An
unquantised reliability or message counts as 32 bits.

The latency is the number of bits that fill the window, and with --line-rate the
time that they take to arrive. The time that the decoder computes comes on top.
Both figures include what an interleaver over several blocks holds, at both ends.
--line-rate is the coded rate: a payload of 400G at 20 % overhead needs 480G.`,
		Example: "  scc-sim info --code 254,230,3 --qam 256\n  scc-sim info --line-rate 400G",
		Args:    arguments(0, 0),
	}
	flags := addSweepFlags(command, sweep.OfCode|sweep.OfDecoder|sweep.OfModulation|sweep.OfFormat)
	lineRate := addLineRate(command)
	command.RunE = func(*cobra.Command, []string) error {
		plan, err := flags.plan()
		if err != nil {
			return err
		}
		var table tableout.Table
		for i, curve := range plan.Curves {
			fields, err := describe(curve.Base, *lineRate)
			if err != nil {
				return err
			}
			table.Add(fields...)
			if plan.Format == tableout.Aligned {
				printFields(fields, i > 0)
			}
		}
		switch {
		case plan.Format == tableout.Aligned:
			return nil
		case plan.Format.ForPrograms():
			return table.Write(stdout, plan.Format)
		}
		return sideBySide(table, plan.Curves).Write(stdout, plan.Format)
	}
	return command
}

// sideBySide turns a table with a row for each curve into one with a column for each. It leaves out blank rows.
func sideBySide(table tableout.Table, curves []sweep.Curve) tableout.Table {
	var systems []sim.Point
	for _, curve := range curves {
		systems = append(systems, curve.Base)
	}
	turned := tableout.Table{Columns: append([]string{"quantity"}, curveNames(systems)...)}
	for i, quantity := range table.Columns {
		row := []tableout.Cell{tableout.Text(quantity)}
		for _, cells := range table.Rows {
			row = append(row, cells[i])
		}
		if slices.ContainsFunc(row[1:], func(c tableout.Cell) bool { return c.Text != "" }) {
			turned.Rows = append(turned.Rows, row)
		}
	}
	return turned
}

// printFields prints one to a line, and leaves out blank ones.
func printFields(fields []tableout.Field, afterOthers bool) {
	if afterOthers {
		fmt.Fprintln(stdout)
	}
	fields = slices.DeleteFunc(slices.Clone(fields), func(f tableout.Field) bool { return f.Cell.Text == "" })
	width := 20
	for _, field := range fields {
		width = max(width, len(field.Name))
	}
	for _, field := range fields {
		fmt.Fprintf(stdout, "%-*s %s\n", width, field.Name, field.Cell.Text)
	}
}

func describe(p sim.Point, lineRate float64) ([]tableout.Field, error) {
	whole, err := staircase.New(p.Code)
	if err != nil {
		return nil, err
	}
	code, shape := whole.Component, whole.Shape
	generator := tableout.Text(fmt.Sprintf("0x%X", code.Generator()))
	shortening := tableout.Int(code.Shortening())
	if p.Code.Layout.Checks != nil { // such a code is not cyclic
		generator, shortening = tableout.Cell{}, tableout.Cell{}
	}
	lineRate = cmp.Or(lineRate, math.NaN()) // without one, the times stay blank
	cost := merit.CostOf(p)
	timing := merit.TimingOf(p, lineRate)
	limits := merit.LimitsOf(p)
	hard, soft := limits.Hard, limits.Soft
	fields := append(systemFields(p),
		tableout.Int(code.Distance()).Named("d0"),
		tableout.Text(fmt.Sprintf("GF(2^%d)", code.Degree())).Named("field"),
		tableout.Text(fmt.Sprintf("0x%X", code.Primitive)).Named("primitive"),
		generator.Named("generator"),
		tableout.Int(code.Extension).Named("extension_bits"),
		shortening.Named("shortened_bits"),
		tableout.Int(shape.Columns).Named("block_width"),
		tableout.Int(shape.BlockBits()).Named("block_bits"),
		tableout.Int(shape.InfoBits()).Named("info_bits"),
		tableout.Decimals(p.Rate(), 6).Named("rate"),
		tableout.Decimals(cost.OverheadPercent, 2).Named("overhead_percent"),
		results.OptionField(p, decoder.WindowBlocks),
		tableout.Int(uint64(cost.LatencyBits)).Named("latency_bits"),
		tableout.Int(uint64(cost.MemoryBits)).Named("memory_bits"),
		tableout.Decimals(hard, 3).Named("hard_limit_snr_db"),
		tableout.Decimals(hard-p.Offset(sim.EbN0), 3).Named("hard_limit_ebn0_db"),
		tableout.Decimals(soft, 3).Named("soft_limit_snr_db"),
		tableout.Decimals(soft-p.Offset(sim.EbN0), 3).Named("soft_limit_ebn0_db"),
	)
	fields = append(fields, layoutFields(p)...)
	fields = append(fields,
		tableout.Int(shape.Words).Named("block_rows"),
		tableout.Int(shape.Reach).Named("reach_blocks"),
		tableout.Int(shape.Span).Named("span_blocks"),
		results.OptionField(p, decoder.Iterations),
		results.QAMCell(p).Named("qam"),
		tableout.Decimals(hard-p.Offset(sim.EsN0), 3).Named("hard_limit_esn0_db"),
		tableout.Decimals(soft-p.Offset(sim.EsN0), 3).Named("soft_limit_esn0_db"),
		tableout.Digits(lineRate/1e9, 6).Named("line_rate_gbps"),
		tableout.Digits(timing.InfoBitsPerSecond/1e9, 6).Named("info_rate_gbps"),
		tableout.Digits(timing.BlockSeconds*1e9, 6).Named("block_time_ns"),
		tableout.Digits(timing.LatencySeconds*1e6, 6).Named("latency_us"),
	)
	fields = append(fields, stageFields(p)...)
	fields = append(fields, linkFields(p, cost)...)
	return fields, checkDistinct(fields)
}

// linkFields give what a point's stages make of the rate, and what they cost. They are blank where there is none.
func linkFields(p sim.Point, cost merit.Cost) []tableout.Field {
	when := func(applies bool, cell tableout.Cell) tableout.Cell {
		if !applies {
			return tableout.Cell{}
		}
		return cell
	}
	changesRate := p.Channel.Has(channel.Inner) || p.Channel.Has(channel.Shaping)
	holdsBlocks := p.Channel.FrameBlocks() > 1
	return []tableout.Field{
		when(changesRate, tableout.Decimals(p.Shape().Rate(), 6)).Named("outer_rate"),
		when(changesRate, tableout.Decimals(p.Rate()*math.Log2(float64(p.Channel.PAM)), 6)).Named("pam_info_bits"),
		when(holdsBlocks, tableout.Int(uint64(cost.InterleaverLatencyBits))).Named("interleaver_latency_bits"),
		when(holdsBlocks, tableout.Int(uint64(cost.InterleaverMemoryBits))).Named("interleaver_memory_bits"),
	}
}

// checkDistinct reports a new option whose column has the name of one of a table's own.
func checkDistinct(fields []tableout.Field) error {
	for i, field := range fields {
		if slices.ContainsFunc(fields[:i], func(f tableout.Field) bool { return f.Name == field.Name }) {
			return fmt.Errorf("an option would get the column %s, which this table has already; rename it", field.Name)
		}
	}
	return nil
}

// stageFields give the options of a point's stages, but for --interleave. They come last in a table.
func stageFields(p sim.Point) (fields []tableout.Field) {
	for _, option := range results.LaterOptions() {
		if channel.Defaults().Has(option) {
			fields = append(fields, results.OptionField(p, option))
		}
	}
	return fields
}

// notationFields give a point's QAM and Es/N0. They come after a table's older columns.
func notationFields(p sim.Point) []tableout.Field {
	return []tableout.Field{results.QAMCell(p).Named("qam"), tableout.Exact(p.On(sim.EsN0)).Named(sim.EsN0.Column())}
}

// layoutFields name a point's layout. They come after a table's older columns.
func layoutFields(p sim.Point) []tableout.Field {
	return []tableout.Field{tableout.Text(p.Code.Layout.Name).Named("layout"), results.TileCell(p).Named("tile")}
}

// systemFields are the first columns of a results file.
func systemFields(p sim.Point) []tableout.Field {
	return []tableout.Field{
		tableout.Text(p.Decoder.Kind.Name).Named("decoder"),
		tableout.Int(p.Code.N).Named("n"),
		tableout.Int(p.Code.K).Named("k"),
		tableout.Int(p.Code.T).Named("t"),
		tableout.Int(p.Channel.PAM).Named("pam"),
	}
}
