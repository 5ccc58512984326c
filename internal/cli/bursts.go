package cli

import (
	"cmp"
	"fmt"
	"math"
	"strings"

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
		if rows, err = results.Merge(rows); err != nil {
			return badInput(err)
		}
		var all tableout.Table
		for i, row := range rows {
			if row.Estimated() {
				notef("note: %s: an estimate has no bursts to show; count them with --sampling direct, at an SNR where errors are frequent enough", results.PointLabel(row.Point))
			} else if !row.KnowsBursts() {
				notef("note: %s: its bursts were not counted; to count them, run it again with run --config FILE", results.PointLabel(row.Point))
			} else if *format == tableout.Aligned {
				printBursts(&row.Result, i > 0)
			} else {
				addBursts(&all, &row.Result, pointFields(row.Point)...)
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
	return append(systemFields(p), tableout.Exact(p.Channel.SNR).Named("snr_db"), results.CrossoverCell(p.Channel).Named("crossover"),
		tableout.Text(results.PointLabel(p)).Named("point"))
}

// addBursts adds a row for each class of lengths, up to that of the longest burst. An error-free point gets one row, with no bursts.
func addBursts(table *tableout.Table, r *sim.Result, point ...tableout.Field) {
	total := r.Bursts.Count()
	asLong, longest := total, max(r.Bursts.Longest, 1)
	for class, count := range r.Bursts.ByLength[:sim.LengthClass(longest)+1] {
		from, to := sim.ClassLengths(class)
		table.Add(append(point,
			tableout.Int(from).Named("from_blocks"), tableout.Int(min(to, longest)).Named("to_blocks"), tableout.Int(count).Named("bursts"),
			tableout.Digits(float64(count)/float64(total), 3).Named("share"), tableout.Digits(float64(asLong)/float64(total), 3).Named("this_or_longer"),
		)...)
		asLong -= count
	}
}

func printBursts(r *sim.Result, afterOthers bool) {
	if afterOthers {
		fmt.Fprintln(stdout)
	}
	summary := []string{results.PointLabel(r.Point), fmt.Sprintf("bursts: %d in %d blocks of %d information bits", r.Bursts.Count(), r.Blocks, r.Shape().InfoBits())}
	if r.BitErrors > 0 {
		summary[1] += fmt.Sprintf("; wrong bits in each: %.0f on average", float64(r.BitErrors)/float64(r.Bursts.Count()))
	}
	fmt.Fprintln(stdout, terminal.Wrap("# ", "# ", strings.Join(summary, "\n"), cmp.Or(terminal.Width(stdout), math.MaxInt32)))
	if r.BitErrors > 0 {
		var table tableout.Table
		addBursts(&table, r)
		table.Write(stdout, tableout.Aligned)
	}
}

// warnOfShortChains tells the user what to type if a point's bursts outlast its chains.
func warnOfShortChains(r *sim.Result) {
	if chain, needed := r.LongerChain(); needed {
		notef("warning: %s: the bursts are too long for the chains, which start clean, so the true BER may be above the interval; use --warmup-blocks %d --chain-blocks %d",
			results.PointLabel(r.Point), chain.WarmUp, chain.Counted)
	}
}
