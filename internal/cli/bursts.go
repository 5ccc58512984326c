package cli

import (
	"cmp"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/files/terminal"
	"scc-sim/internal/sim"
)

func burstsCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "bursts FILE...",
		Short: "Show how long the bursts of errors were",
		Long: `Show how long the bursts of errors were at each point of some results. A burst
is a run of blocks that leave the decoder with wrong information bits. Its length
decides how deep an interleaver after the decoder has to be.

The files are added up first, as merge does. A FILE of - is standard input.`,
		Example: "  scc-sim run --decoder standard --snr 7.25,7.3 --out hard.csv\n  scc-sim bursts hard.csv",
		Args:    arguments(1, math.MaxInt),
	}
	format := addFormat(command, tableout.Aligned)
	command.RunE = func(_ *cobra.Command, paths []string) error {
		rows, err := readAllResults(paths)
		if err != nil {
			return err
		}
		rows, err = results.Merge(rows)
		if err != nil {
			return badInput(err)
		}
		var all tableout.Table
		for i, row := range rows {
			label := sim.PointLabel(row.Point)
			switch {
			case row.Estimated():
				notef("note: %s: an estimate has no bursts to show; "+
					"count them with --sampling direct, at an SNR where errors are frequent enough", label)
			case !row.KnowsBursts():
				notef("note: %s: its bursts were not counted; to count them, run it again with run --config FILE",
					label)
			case *format == tableout.Aligned:
				printBursts(&row.Result, i > 0)
			case format.ForPrograms():
				addBursts(&all, &row.Result, pointFields(row.Point)...)
			default:
				addBursts(&all, &row.Result, tableout.Text(label).Named("point"))
			}
		}
		if *format == tableout.Aligned {
			return nil
		}
		return all.Write(stdout, *format)
	}
	return command
}

func pointFields(p sim.Point) []tableout.Field {
	return append(systemFields(p),
		tableout.Exact(p.Channel.SNR).Named("snr_db"),
		results.CrossoverCell(p.Channel).Named("crossover"),
		tableout.Text(sim.PointLabel(p)).Named("point"),
	)
}

// addBursts adds a row for each class of lengths, up to that of the longest burst.
// An error-free point gets one row, with no bursts.
func addBursts(table *tableout.Table, r *sim.Result, point ...tableout.Field) {
	total := r.Bursts.Count()
	asLong := total
	longest := max(r.Bursts.Longest, 1)
	for class, count := range r.Bursts.ByLength[:sim.LengthClass(longest)+1] {
		from, to := sim.ClassLengths(class)
		table.Add(append(point,
			tableout.Int(from).Named("from_blocks"),
			tableout.Int(min(to, longest)).Named("to_blocks"),
			tableout.Int(count).Named("bursts"),
			tableout.Digits(float64(count)/float64(total), 3).Named("share"),
			tableout.Digits(float64(asLong)/float64(total), 3).Named("this_or_longer"),
		)...)
		asLong -= count
	}
}

func printBursts(r *sim.Result, afterOthers bool) {
	if afterOthers {
		fmt.Fprintln(stdout)
	}
	bursts := r.Bursts.Count()
	summary := sim.PointLabel(r.Point) + "\n"
	summary += fmt.Sprintf("bursts: %d in %d blocks of %d information bits", bursts, r.Blocks, r.Shape().InfoBits())
	if r.BitErrors > 0 {
		summary += fmt.Sprintf("; wrong bits in each: %.0f on average", float64(r.BitErrors)/float64(bursts))
	}
	width := cmp.Or(terminal.Width(stdout), math.MaxInt32)
	fmt.Fprintln(stdout, terminal.Wrap("# ", "# ", summary, width))
	if r.BitErrors > 0 {
		var table tableout.Table
		addBursts(&table, r)
		table.Write(stdout, tableout.Aligned)
	}
}

// warnOfShortChains tells the user what to type if a point's bursts outlast its chains.
func warnOfShortChains(r *sim.Result) {
	if chain, needed := r.LongerChain(); needed {
		notef("warning: %s: the bursts are too long for the chains, which start clean, "+
			"so the true BER may be above the interval; use --warmup-blocks %d --chain-blocks %d",
			sim.PointLabel(r.Point), chain.WarmUp, chain.Counted)
	}
}
