package cli

import (
	"cmp"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/figure"
	"scc-sim/internal/study/choose"
)

func plotCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "plot FILE... --out FILE",
		Short: "Draw curves",
		Long: `Draw results as curves with their intervals, and error-free points as upper
bounds. Plain tables of BERs are overlaid as open markers, with intervals if they
have those or counts, and the CSV of predict as thin lines. A note says how each
table was understood, and the --table options correct that. A FILE of - is
standard input.

--where chooses curves by any column, and leaves alone a file that lacks it.
--order sets the order of the legend, of the colours and of --label.`,
		Example: `  scc-sim run --decoder standard,genie --snr 6.8:0.1:7 --out hard.csv
  scc-sim plot hard.csv --x ebn0 --out hard.pdf
  scc-sim plot hard.csv --size column --label iBDD --label Ideal --out hard.tex
  scc-sim plot hard.csv --where window=9 --order decoder=genie --out hard.svg`,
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
		"`text`: a curve's name in the legend; repeat it for each curve, in the order of the files or of --order")
	where := command.Flags().StringArray("where", nil, whereHelp)
	order := command.Flags().StringArray("order", nil, "`columns`: order the curves, "+
		"as in window, window:falling or decoder=isabm,sabm; repeat it to break ties (default as in the files)")
	xLimits := addFlag(command, "x-limits", "",
		"`low,high`: ends of the horizontal axis; an end that is left out is fitted to the curves", figure.ParseLimits)
	yLimits := addFlag(command, "y-limits", "", "`low,high`: ends of the vertical axis, likewise", figure.ParseLimits)
	size := addSize(command,
		"`size`: column or page, for that width in a journal, or a size such as 12x8cm or 3.5x2.5in")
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
		conditions, whereErr := choose.ParseConditions("where", *where)
		keys, orderErr := choose.ParseOrder(*order)
		if err := cmp.Or(whereErr, orderErr); err != nil {
			return badInput(err)
		}
		chart, err := chartOfFiles(paths, tables, figure.Curves{X: *x, Y: *y}, conditions, keys)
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
