package cli

import (
	"math"

	"github.com/spf13/cobra"

	"scc-sim/internal/figure"
	"scc-sim/internal/reference"
	"scc-sim/internal/results"
)

func plotCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "plot FILE... --out FILE",
		Short: "Draw curves",
		Long: `Draw results as curves with their intervals, and error-free points as upper
bounds. Plain tables of BERs are overlaid as open markers, and the CSV of predict
as thin lines. A FILE of - is standard input.`,
		Example: `  scc-sim run --decoder standard,genie --snr 6.8:0.1:7 --out hard.csv
  scc-sim plot hard.csv --x ebn0 --out hard.pdf`,
		Args: arguments(1, math.MaxInt),
	}
	out := command.Flags().String("out", "", "picture `file`: .png, .svg or .pdf")
	x := addChoice(command, "x", reference.Unnamed, "horizontal `axis`, by default snr, or pre-ber for a BSC", reference.SNR, reference.EbN0, reference.PreBER)
	y := addChoice(command, "y", figure.BER, "vertical `axis`", figure.BER, figure.FER)
	title := command.Flags().String("title", "", "`text` above the axes (default what the curves have in common)")
	command.RunE = func(_ *cobra.Command, paths []string) error {
		if *out == "" {
			return badInputf("--out is missing; name the picture, as in --out curves.png")
		}
		var rows []results.Row
		var tables []reference.Curve
		for _, path := range paths {
			moreRows, moreTables, err := readCurves(path)
			if err != nil {
				return err
			}
			if len(moreTables) > 0 && *y != figure.BER {
				return badInputf("%s has BERs only; leave it out, or drop --y", path)
			}
			rows, tables = append(rows, moreRows...), append(tables, moreTables...)
		}
		if len(rows)+len(tables) == 0 {
			return badInputf("the files have no rows; give one that run --out wrote")
		}
		for _, table := range tables {
			if len(rows) == 0 && table.N == 0 && *x != reference.Unnamed && *x != table.Axis {
				notef("note: %s does not say its code, so its axis is converted as for 256,239,2; columns n, k and pam would say otherwise", table.Name)
			}
		}
		// Rows that overlap in part cannot be added up, but can still be drawn.
		if merged, err := results.Merge(rows); err == nil {
			rows = merged
		}
		chart := figure.ErrorRates(rows, tables, *x, *y)
		if command.Flags().Changed("title") {
			chart.Title = *title
		}
		target, err := claimPicture(*out)
		if err != nil {
			return err
		}
		defer target.Close()
		return figure.Save(target, chart)
	}
	return command
}
