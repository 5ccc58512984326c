package cli

import (
	"cmp"
	"context"
	"errors"
	"math"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"scc-sim/internal/paper"
	"scc-sim/internal/report"
	"scc-sim/internal/sweep"
)

func reproduceCommand() *cobra.Command {
	var names []string
	for _, f := range paper.Figures {
		names = append(names, f.Name)
	}
	command := &cobra.Command{
		Use:   "reproduce [FIGURE...] --out-dir DIR",
		Short: "Reproduce the iSABM paper's figures and claims",
		Long: `Reproduce figures of "A Soft-Aided Staircase Decoder Using Three-Level Channel
Reliabilities" (Lei et al., 2021), and print its claims beside our measurements.
With no FIGURE, list them; "all" makes them all. The same command resumes.

The exit status is 3 if a gain is more than 0.05 dB from the paper's beyond its
interval, or another claim fails. Where an independent model is known to differ
from the paper too, the measurement is held against the model's value.`,
		Example:   "  scc-sim reproduce\n  scc-sim reproduce fig5 fig9 --quick --out-dir paper",
		Args:      arguments(0, math.MaxInt),
		ValidArgs: append(names, "all"),
	}
	var r paper.Reproduction
	command.Flags().StringVar(&r.Dir, "out-dir", "", "`folder` for each figure's CSV and pictures")
	command.Flags().BoolVar(&r.Quick, "quick", false, "measure the gains at BER 1e-4, not the paper's 1e-6")
	costRatio := addNumber(command, "cost-ratio", "1", "for eq. (6): `time` of an error-pattern estimation, in syndrome calculations", 0, 1e6)
	flags := &sweepFlags{command: command, groups: sweep.All}
	flags.add("llr-scale", "sampling", "seed", "workers", "format")
	flags.describe("llr-scale", "`factor` from |LLR| to reliability; 1 is the paper's eq. (1) as printed, and fails", "2")
	flags.describe("sampling", "`method`: full or direct", "direct")
	bar := addProgress(command)
	command.RunE = func(_ *cobra.Command, wanted []string) error {
		plan, _, err := flags.single()
		if err != nil {
			return err
		}
		if len(wanted) == 0 {
			return listFigures(plan.Format)
		}
		for i, name := range wanted {
			if wanted[i], err = sweep.Choose(name, command.ValidArgs); err != nil {
				return badInputf("figure %q: %w", name, err)
			}
		}
		if r.Dir == "" {
			return badInputf("--out-dir is missing; name a folder for the figures, as in --out-dir paper")
		}
		if err := os.MkdirAll(r.Dir, 0o777); err != nil {
			return badInputf("--out-dir: %w; name a folder that can be written", err)
		}
		figures := slices.DeleteFunc(slices.Clone(paper.Figures), func(f paper.Figure) bool {
			return !slices.Contains(wanted, f.Name) && !slices.Contains(wanted, "all")
		})
		r.Flags, r.CostRatio, r.Watch = flags.layer, *costRatio, bar.watch
		if err := r.Check(figures); err != nil {
			return badInput(err)
		}
		return reproduce(command.Context(), &r, figures, plan.Format, bar)
	}
	return command
}

func listFigures(format report.Format) error {
	var table report.Table
	for _, f := range paper.Figures {
		table.Add(report.Text(f.Name).Named("figure"), report.Text(f.Summary).Named("shows"))
	}
	table.Add(report.Text("all").Named("figure"), report.Text("all of these").Named("shows"))
	return table.Write(os.Stdout, format)
}

func reproduce(ctx context.Context, r *paper.Reproduction, figures []paper.Figure, format report.Format, bar *progress) (err error) {
	var findings []paper.Finding
	for _, f := range figures {
		var more []paper.Finding
		if bar.position = "[" + f.Name + "] "; f.Note != "" {
			bar.notef("note: %s: %s", f.Name, f.Note)
		}
		more, err = r.Run(ctx, f)
		if findings = append(findings, more...); err != nil {
			break
		}
	}
	if bar.clear(); r.Quick {
		notef("note: with --quick, gains are measured at BER %g; the paper's and the model's are at 1e-06", r.TargetBER())
	}
	err = cmp.Or(err, paper.Table(findings).Write(os.Stdout, format))
	has := func(v paper.Verdict) bool {
		return slices.ContainsFunc(findings, func(f paper.Finding) bool { return f.Verdict == v })
	}
	switch {
	case err != nil:
		return err
	case has(paper.Disagrees):
		return exitError{errors.New("the reproduction disagrees with the paper; see the verdicts"), statusDisagrees}
	case has(paper.NotMeasured):
		return errors.New("a curve did not reach the target BER; see the verdicts")
	}
	return nil
}
