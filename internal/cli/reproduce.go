package cli

import (
	"cmp"
	"context"
	"errors"
	"math"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"scc-sim/internal/files/tableout"
	"scc-sim/internal/study/paper"
	"scc-sim/internal/study/sweep"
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

The exit status is 3 if the paper's gain lies more than 0.05 dB outside the
interval of ours, or if another claim fails. For a few claims, an independent model
is known to differ from the paper too. Those are held against the model's value;
docs/paper.md lists them. Where the intervals cannot tell which of several is best,
the verdict is "tie", which is no failure.

--max-time is shared among the figures and their curves, and every figure is drawn
as far as it has come. A claim whose work is unfinished is "NOT MEASURED", and the
exit status is 1 until the same command has finished everything.`,
		Example:   "  scc-sim reproduce\n  scc-sim reproduce fig5 fig9 --quick --out-dir paper",
		Args:      arguments(0, math.MaxInt),
		ValidArgs: append(names, "all"),
	}
	var r paper.Reproduction
	command.Flags().StringVar(&r.Dir, "out-dir", "", "`folder`: where to write each figure's CSV and pictures")
	command.Flags().BoolVar(&r.Quick, "quick", false, "measure the gains at BER 1e-4, not the paper's 1e-6")
	costRatio := addNumber(command, "cost-ratio", "1",
		"`ratio`: for the paper's eq. (6), the time that an error-pattern estimation takes, "+
			"over that of a syndrome calculation", 0, 1e6)
	size := addSize(command,
		"`size`: column or page, for that width in a journal, or each panel's size, such as 12x8cm or 3.5x2.5in")
	flags := &sweepFlags{command: command, groups: sweep.All}
	flags.add("llr-scale", "sampling", "seed", "workers", "format", "max-time")
	flags.describe("max-time", "end the whole command after about this `time`, such as 90s, 10m or 2d", "")
	flags.describe("llr-scale", "`factor`: a reliability is this times |LLR|; "+
		"1 is the paper's eq. (1) as printed, with which its results do not come out", "2")
	flags.describe("sampling", "`method`: full or direct", "direct")
	bar := addProgress(command)
	command.RunE = func(_ *cobra.Command, wanted []string) error {
		plan, curve, err := flags.single()
		if err != nil {
			return err
		}
		if curve.Base.Estimated() {
			return badInputf("the paper's figures are counted, so --sampling rare does not apply; use full or direct")
		}
		if len(wanted) == 0 {
			return listFigures(plan.Format)
		}
		for i, name := range wanted {
			wanted[i], err = sweep.Choose(name, command.ValidArgs)
			if err != nil {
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
		// Among the presets' options, --max-time would be each point's, and would displace a fixed budget.
		r.Flags = slices.DeleteFunc(flags.layer, func(e sweep.Entry) bool { return e.Name == "max-time" })
		r.MaxTime = curve.Budget.MaxTime
		r.Size = *size
		r.CostRatio = *costRatio
		r.Watch = bar.watch
		if err := r.Check(figures); err != nil {
			return badInput(err)
		}
		return reproduce(command.Context(), &r, figures, plan.Format, bar)
	}
	return command
}

func listFigures(format tableout.Format) error {
	var table tableout.Table
	for _, f := range paper.Figures {
		table.Add(tableout.Text(f.Name).Named("figure"), tableout.Text(f.Summary).Named("shows"))
	}
	table.Add(tableout.Text("all").Named("figure"), tableout.Text("all of these").Named("shows"))
	return table.Write(os.Stdout, format)
}

func reproduce(
	ctx context.Context, r *paper.Reproduction, figures []paper.Figure, format tableout.Format, bar *progress,
) error {
	r.Begin = func(f paper.Figure, again bool) {
		bar.position = "[" + f.Name + "] "
		if f.Note != "" && !again {
			bar.notef("note: %s: %s", f.Name, f.Note)
		}
	}
	findings, finished, err := r.Run(ctx, figures)
	bar.clear()
	if r.Quick {
		notef("note: with --quick, gains are measured at BER %g; the paper's and the model's are at 1e-06",
			r.TargetBER())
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
	case !finished:
		return errors.New("--max-time ended before the work did, so some figures are incomplete; " +
			"the same command goes on from here")
	case has(paper.NotMeasured):
		return errors.New("a curve did not reach the target BER; see the verdicts")
	}
	return nil
}
