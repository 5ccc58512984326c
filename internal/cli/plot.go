package cli

import (
	"cmp"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/figure"
	"scc-sim/internal/files/results"
)

func plotCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "plot FILE... --out FILE",
		Short: "Draw curves",
		Long: `Draw results as curves with their intervals, and error-free points as upper
bounds. Plain tables of BERs are overlaid as open markers, and the CSV of predict
as thin lines. A note says how each table was understood, and the --table options
correct that. A FILE of - is standard input.`,
		Example: `  scc-sim run --decoder standard,genie --snr 6.8:0.1:7 --out hard.csv
  scc-sim plot hard.csv --x ebn0 --out hard.pdf
  scc-sim plot hard.csv --size column --label iBDD --label Ideal --out hard.tex`,
		Args: arguments(1, math.MaxInt),
	}
	out := command.Flags().String("out", "", "`file`: the picture, as .png, .svg, .pdf, or .tex for pgfplots")
	x := addChoice(command, "x", curvetable.Unnamed,
		"horizontal `axis`, by default the one that the first curve was given on",
		curvetable.SNR, curvetable.EbN0, curvetable.EsN0, curvetable.PreBER)
	y := addChoice(command, "y", curvetable.BER, "vertical `axis`", curvetable.BER, curvetable.FER)
	title := command.Flags().String("title", "",
		"`text`: title above the axes (default what the curves have in common)")
	labels := command.Flags().StringArray("label", nil,
		"`text`: a curve's name in the legend; repeat it for each curve, in the order of the files")
	xLimits := addFlag(command, "x-limits", "",
		"`low,high`: ends of the horizontal axis; an end that is left out is fitted to the curves", figure.ParseLimits)
	yLimits := addFlag(command, "y-limits", "", "`low,high`: ends of the vertical axis, likewise", figure.ParseLimits)
	size := addFlag(command, "size", "",
		"`size`: column or page, for that width in a journal, or a size such as 12x8cm or 3.5x2.5in", figure.ParseSize)
	namedSizes := cobra.FixedCompletions([]string{"column", "page"}, cobra.ShellCompDirectiveNoFileComp)
	command.RegisterFlagCompletionFunc("size", namedSizes)
	legend := addChoice(command, "legend", "",
		"`place`: where the legend goes, by default outside, or inside with --size", figure.LegendPlaces...)
	tables := addTableFlags(command)
	command.RunE = func(_ *cobra.Command, paths []string) error {
		if *out == "" {
			return badInputf("--out is missing; name the picture, as in --out curves.png")
		}
		if slices.ContainsFunc(paths, func(path string) bool { return sameFile(path, *out) }) {
			return badInputf("--out %s is one of the files to draw; give the picture another name", *out)
		}
		chart, err := chartOfFiles(paths, tables, *x, *y)
		if err != nil {
			return err
		}
		if command.Flags().Changed("title") {
			chart.Title = *title
			tables.note(chart.LeftOut)
		}
		chart.Look = figure.Look{XLimits: *xLimits, YLimits: *yLimits, Size: *size, Legend: *legend}
		if err := cmp.Or(chart.Relabel(*labels), chart.Check()); err != nil {
			return badInput(err)
		}
		target, err := claimPicture(*out)
		if err != nil {
			return err
		}
		defer target.Close()
		tables.printNotes()
		if crowding := chart.Crowding(*out); crowding != "" {
			notef("warning: %s", crowding)
		}
		return figure.Save(target, chart)
	}
	return command
}

// chartOfFiles has the curves in the order of the files that they first appear in.
func chartOfFiles(
	paths []string, tables *tableFlags, x curvetable.Axis, y curvetable.Measure,
) (chart figure.Chart, err error) {
	curves := figure.Curves{X: x, Y: y}
	var allTables []curvetable.Curve
	var rowsBefore []int // by table: how many rows of results came before it
	for _, path := range paths {
		rows, plain, err := tables.read(path, y)
		if err != nil {
			return chart, err
		}
		curves.Rows = append(curves.Rows, rows...)
		allTables = append(allTables, plain...)
		rowsBefore = append(rowsBefore, slices.Repeat([]int{len(curves.Rows)}, len(plain))...)
	}
	curves.Rows = results.Reconciled(curves.Rows)
	curves.Tables, err = tables.pick(allTables)
	if err != nil {
		return chart, err
	}
	if len(curves.Rows)+len(curves.Tables) == 0 {
		return chart, badInputf("the files have no rows; give one that run --out wrote")
	}
	places := make([]int, len(curves.Tables))
	for i, table := range curves.Tables {
		if err := table.CheckAxis(curves.SystemOf(table)); err != nil {
			return chart, badInput(err)
		}
		tables.note(table.Conversion(curves.Axis(), curves.SystemOf(table)))
		earlierRows := curves.Rows[:rowsBefore[slices.IndexFunc(allTables, table.Is)]]
		places[i] = i + len(results.DrawnCurves(earlierRows))
	}
	curves.Labels = results.LabelsOf(curves.Rows)
	// Rows that overlap in part cannot be added up, but can still be drawn.
	if merged, err := results.Merge(curves.Rows); err == nil {
		curves.Rows = merged
	}
	chart = curves.Chart()
	ofResults := len(chart.Series) - len(places)
	series := slices.Clone(chart.Series[:ofResults])
	for i, place := range places {
		series = slices.Insert(series, min(place, len(series)), chart.Series[ofResults+i])
	}
	chart.Series = series
	return chart, nil
}
