package cli

import (
	"cmp"
	"errors"
	"math"
	"os"

	"github.com/spf13/cobra"

	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

func mergeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "merge FILE... [--out FILE]",
		Short: "Add up results",
		Long: `Add up the results of shards, of different seeds and of repeated runs, point by
point. Work that is in two of the files counts only once. A FILE of - is standard
input, which may hold several files end to end.

If the --out file exists, its rows are merged in too, so nothing is lost.
Missing shards are named, and their points get the status "partial".`,
		Example: `  scc-sim run --snr 6.5 --blocks 4096 --shard 0/2 --out a.csv
  scc-sim run --snr 6.5 --blocks 4096 --shard 1/2 --out b.csv
  scc-sim merge a.csv b.csv --out all.csv`,
		Args: arguments(1, math.MaxInt),
	}
	out := command.Flags().String("out", "", "results `file` to write (default standard output)")
	strict := command.Flags().Bool("strict", false, "exit with status 1 if shards are missing or unfinished")
	format := addFormat(command, tableout.CSV)
	command.RunE = func(_ *cobra.Command, paths []string) error {
		rows, err := readAllResults(paths)
		if err != nil {
			return err
		}
		if _, err := os.Stat(*out); err != nil && *out != "" {
			// Inputs that clash should leave no new file behind.
			if _, err := results.Merge(rows); err != nil {
				return badInput(err)
			}
		}
		saved, err := openResults(*out)
		if err != nil {
			return err
		}
		rows, err = results.Merge(append(rows, saved.Rows()...))
		if err != nil {
			return cmp.Or(saved.Close(), badInput(err))
		}
		saved.Replace(rows)
		if err := closeResults(saved, false); err != nil {
			return err
		}
		if *out == "" || command.Flags().Changed("format") {
			if err := printRows(rows, *format); err != nil {
				return err
			}
		}
		for _, row := range rows {
			warnOfShortChains(&row.Result)
		}
		for _, mixed := range results.MixedSystems(rows) {
			notef("warning: there are %v, which are not added up; if they belong together, run them all with one build",
				mixed)
		}
		return noteMissing(rows, *strict)
	}
	return command
}

func readAllResults(paths []string) (rows []results.Row, err error) {
	for _, path := range paths {
		more, err := readResults(path)
		if err != nil {
			return nil, err
		}
		rows = append(rows, more...)
	}
	return rows, nil
}

func readResults(path string) ([]results.Row, error) {
	source, err := results.Load(path, os.Stdin)
	if err != nil {
		return nil, badInput(err)
	}
	if source.Text == "" {
		return nil, badInputf("%s is empty; give a file that run --out wrote", source.Name)
	}
	rows, err := source.Rows()
	return rows, badInput(err)
}

func printRows(rows []results.Row, format tableout.Format) error {
	if format != tableout.Aligned {
		return tableOfRows(rows, format).Write(os.Stdout, format)
	}
	printer := rowPrinter{format: format}
	for _, row := range rows {
		printer.print(row.Result)
	}
	return printer.finish()
}

func noteMissing(rows []results.Row, strict bool) (err error) {
	for _, row := range rows {
		if missing := results.Missing(row); missing != "" {
			notef("warning: %s: %s", sim.PointLabel(row.Point), missing)
			if strict {
				err = errors.New("planned chains are missing; finish those runs, and merge again")
			}
		}
	}
	return err
}
