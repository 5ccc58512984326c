package cli

import (
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"scc-sim/internal/compare"
	"scc-sim/internal/decoder"
	"scc-sim/internal/report"
	"scc-sim/internal/results"
	"scc-sim/internal/tabular"
)

func compareCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "compare FILE REFERENCE",
		Short: "Test whether two sets of curves agree",
		Long: `Test whether results agree with a reference, within the uncertainty of both.
The exit status is 3 if they do not, and 2 if they have no point in common.

The reference is other results, or a plain table with a column snr_db, ebn0_db or
crossover and a column ber. Columns decoder, n, k, t, pam, window and iterations
say which curve a row belongs to. A table is interpolated, and never extrapolated.`,
		Example: `  scc-sim run --snr 6.5,6.55 --out old.csv
  scc-sim run --snr 6.5,6.55 --seed 2 --out new.csv
  scc-sim compare new.csv old.csv`,
		Args: arguments(2, 2),
	}
	tolerance := addNumber(command, "tolerance-db", "0", "shift along the SNR axis, in `dB`, that still counts as agreement", 0, 10)
	tableError := addNumber(command, "table-error", "0.15", "relative standard error of a plain table's BERs, as a `share`", 0.001, 10)
	significance := addNumber(command, "significance", "0.001", "`chance` of failing when the two do agree", 1e-12, 0.5)
	format := addFormat(command, report.Aligned)
	command.RunE = func(_ *cobra.Command, paths []string) error {
		pairs, unpaired, err := pairUp(paths[0], paths[1], compare.Options{ToleranceDB: *tolerance, TableError: *tableError})
		if err != nil {
			return badInput(err)
		}
		var table report.Table
		for _, pair := range pairs {
			table.Add(append(systemFields(pair.Point),
				report.Exact(pair.Channel.SNR).Named("snr_db"), results.CrossoverCell(pair.Channel).Named("crossover"),
				report.Digits(pair.BER(), 4).Named("ber"), report.Digits(pair.ReferenceBER, 4).Named("reference_ber"), report.Decimals(pair.Z, 2).Named("z"),
			)...)
		}
		if err := table.Write(os.Stdout, *format); err != nil {
			return err
		}
		if *tolerance > 0 && slices.ContainsFunc(pairs, func(p compare.Pair) bool { return p.Lone }) {
			notef("warning: --tolerance-db has no effect on a curve of one point, which has no slope; simulate a second SNR")
		}
		p := compare.PValue(pairs)
		summary := fmt.Sprintf("p = %.2g; points compared: %d; without a counterpart: %d", p, len(pairs), unpaired)
		if !(p >= *significance) {
			return exitError{fmt.Errorf("%s disagrees with %s: %s", paths[0], paths[1], summary), statusDisagrees}
		}
		notef("the curves agree: %s", summary)
		return nil
	}
	return command
}

func pairUp(ourPath, theirPath string, options compare.Options) (pairs []compare.Pair, unpaired int, err error) {
	ours, err := readResults(ourPath)
	if err != nil {
		return nil, 0, err
	}
	theirs, tables, err := readCurves(theirPath)
	if err != nil {
		return nil, 0, err
	}
	for _, rows := range []*[]results.Row{&ours, &theirs} {
		if *rows, err = results.Merge(*rows); err != nil {
			return nil, 0, err
		}
	}
	for _, table := range tables {
		if table.Decoder != "" && decoder.Lookup(table.Decoder) == nil {
			notef("warning: %s: the rows of decoder %s are left out, as scc-sim has none of that name", theirPath, tabular.Quote(table.Decoder))
		}
	}
	if tables == nil {
		pairs = compare.WithResults(ours, theirs, options)
	} else if pairs, err = compare.WithTable(ours, tables, options); err != nil {
		return nil, 0, err
	}
	if len(pairs) == 0 {
		return nil, 0, fmt.Errorf("%s and %s have %w", ourPath, theirPath, compare.ErrNothingInCommon)
	}
	return pairs, max(len(ours)-len(pairs), 0), nil
}
