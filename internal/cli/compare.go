package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/param"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/compare"
)

func compareCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "compare FILE REFERENCE",
		Short: "Test whether two sets of curves agree",
		Long: `Test whether results agree with a reference, within the uncertainty of both.
The exit status is 3 if they do not, and 2 if they have no point in common.
The last line counts the points of each side that were compared.

The reference is other results, or a plain table with a column such as snr_db,
ebn0_db or crossover and a column ber. A table is interpolated between its
points. A note says how it was understood, and the --table options correct that.

--where chooses points in both files, and --reference-where in the reference
alone. With that, one system can be held against another.`,
		Example: `  scc-sim run --snr 6.5,6.55 --out old.csv
  scc-sim run --snr 6.5,6.55 --seed 2 --out new.csv
  scc-sim compare new.csv old.csv --strict
  scc-sim compare new.csv old.csv --where snr=6.5 --reference-where seed=1`,
		Args: arguments(2, 2),
	}
	strict := command.Flags().Bool("strict", false, "exit with status 3 unless every point on both sides was compared")
	tolerance := addNumber(command, "tolerance-db", "0",
		"`dB`: shift along the SNR axis that still counts as agreement", 0, 10)
	significance := addNumber(command, "significance", "0.001",
		"`chance`: how often the test may fail although the two agree", 1e-12, 0.5)
	format := addFormat(command, tableout.Aligned)
	tableError := addNumber(command, "table-error", "0.15",
		"`share`: relative standard error of a plain table's BERs; "+
			"unless this is given, the table's own counts or intervals come first", 0.001, 10)
	where := command.Flags().StringArray("where", nil, whereHelp)
	referenceWhere := command.Flags().StringArray("reference-where", nil,
		"`column=values`: the same for the reference alone; a --where on that column then holds for FILE alone")
	tables := addTableFlags(command)
	command.RunE = func(_ *cobra.Command, paths []string) error {
		options := compare.Options{ToleranceDB: *tolerance, TableError: *tableError}
		options.IgnoreOwnErrors = command.Flags().Changed("table-error")
		both, err := readSides(paths[0], paths[1], tables, *where, *referenceWhere)
		if err != nil {
			return badInput(err)
		}
		c, err := both.pairUp(tables, options)
		if err != nil {
			return badInput(err)
		}
		if unsound := c.Ours.Unsound + c.Reference.Unsound; unsound > 0 {
			tables.note(fmt.Sprint("unsound estimates are not compared; left out: ", unsound))
		}
		if len(c.Pairs) == 0 {
			notes := strings.Join(append([]string{""}, tables.notes...), ". ")
			err := fmt.Errorf("%s and %s have %w%s", paths[0], paths[1], compare.ErrNothingInCommon, notes)
			if *strict {
				return exitError{err, statusDisagrees}
			}
			return badInput(err)
		}
		tables.printNotes()
		verdict := c.Judge(*significance, *strict)
		if err := comparisonTable(c, verdict, *significance, *format).Write(stdout, *format); err != nil {
			return err
		}
		if *tolerance > 0 && slices.ContainsFunc(c.Pairs, func(p compare.Pair) bool { return p.Lone }) {
			notef("warning: --tolerance-db has no effect on a curve of one point, which has no slope; " +
				"simulate a second SNR")
		}
		if verdict != compare.Disagrees {
			warnOfWeakness(c.Pairs, *significance)
		}
		return reportVerdict(c, verdict, paths[0], paths[1])
	}
	return command
}

// comparisonTable has a row for each pair. For programs, every row also carries the outcome of the whole test.
func comparisonTable(
	c compare.Comparison, verdict compare.Verdict, significance float64, format tableout.Format,
) (table tableout.Table) {
	var outcome []tableout.Field
	if format.ForPrograms() {
		outcome = []tableout.Field{
			tableout.Text(verdict).Named("verdict"),
			tableout.Digits(compare.PValue(c.Pairs), 3).Named("p_value"),
			tableout.Int(c.Ours.Unmatched()).Named("unmatched"),
			tableout.Int(c.Reference.Unmatched()).Named("reference_unmatched"),
			tableout.Digits(compare.DetectableFactor(c.Pairs, significance), 4).Named("detectable_factor"),
		}
	}
	typedOtherwise := slices.ContainsFunc(c.Pairs, func(p compare.Pair) bool {
		return p.Notation.QAM || p.Notation.Axis == sim.EsN0
	})
	// In the aligned table, a stage's option has a column if some point has another value than its default.
	stageOptions := slices.DeleteFunc(channel.Defaults(), func(usual param.Setting) bool {
		isUnusual := func(p compare.Pair) bool { return p.Channel.IsUnusual(usual.Option) }
		isShown := format.ForPrograms() || slices.ContainsFunc(c.Pairs, isUnusual)
		return usual.Option == channel.Interleave || !isShown
	})
	for _, pair := range c.Pairs {
		fields := append(systemFields(pair.Point),
			tableout.Exact(pair.Channel.SNR).Named("snr_db"),
			results.CrossoverCell(pair.Channel).Named("crossover"),
			tableout.Digits(pair.BER(), 4).Named("ber"),
			tableout.Digits(pair.ReferenceBER, 4).Named("reference_ber"),
			tableout.Decimals(pair.Z, 2).Named("z"),
		)
		fields = append(fields, layoutFields(pair.Point)...)
		fields = append(fields, tableout.Text(whichEstimated(pair)).Named("estimated"))
		fields = append(fields, outcome...)
		if typedOtherwise || format.ForPrograms() {
			fields = append(fields, notationFields(pair.Point)...)
		}
		for _, setting := range stageOptions {
			fields = append(fields, results.OptionField(pair.Point, setting.Option))
		}
		table.Add(fields...)
	}
	return table
}

// whichEstimated says which of a pair's BERs are estimates.
func whichEstimated(pair compare.Pair) string {
	switch {
	case pair.Estimated() && pair.ReferenceEstimated:
		return "both"
	case pair.Estimated():
		return "ber"
	case pair.ReferenceEstimated:
		return "reference"
	}
	return ""
}

// warnOfWeakness says when agreement means little, because a large difference would have passed too.
func warnOfWeakness(pairs []compare.Pair, significance float64) {
	const (
		weakTest, weakPoint = 3, 10 // factors between BERs that should not go unseen
		remedy              = "simulate both sides to a finer --precision, or compare at lower SNRs"
	)
	weak := 0
	for _, pair := range pairs {
		if compare.DetectableFactor([]compare.Pair{pair}, significance) > weakPoint {
			weak++
		}
	}
	switch factor := compare.DetectableFactor(pairs, significance); {
	case math.IsInf(factor, 1):
		notef("warning: the test has no power: BERs a thousand times the reference's would pass too; %s", remedy)
	case factor > weakTest:
		notef("warning: the test has little power: it takes BERs %g times the reference's to fail; %s", factor, remedy)
	case weak > 0:
		notef("warning: the test has no power at %d of %d points, "+
			"where %d times the reference's BER would pass too; %s", weak, len(pairs), weakPoint, remedy)
	}
}

func reportVerdict(c compare.Comparison, verdict compare.Verdict, ourPath, theirPath string) error {
	summary := fmt.Sprintf("p = %.2g; points compared: %d; without a counterpart: %d of %d in %s, and %d of %d in %s",
		compare.PValue(c.Pairs), len(c.Pairs),
		c.Ours.Unmatched(), c.Ours.Points, ourPath,
		c.Reference.Unmatched(), c.Reference.Points, theirPath)
	switch verdict {
	case compare.Disagrees:
		return exitError{fmt.Errorf("%s disagrees with %s: %s", ourPath, theirPath, summary), statusDisagrees}
	case compare.Incomplete:
		return exitError{fmt.Errorf("--strict needs every point compared: %s", summary), statusDisagrees}
	}
	notef("the curves agree: %s", summary)
	return nil
}
