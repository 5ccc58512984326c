package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"scc-sim/internal/channel"
	"scc-sim/internal/figure"
	"scc-sim/internal/reference"
	"scc-sim/internal/report"
	"scc-sim/internal/results"
	"scc-sim/internal/safefile"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
	"scc-sim/internal/sweep"
)

func runCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "run",
		Short: "Simulate BER curves",
		Long: `Simulate BER curves: the product of the lists, less the duplicates where an
option means nothing to a decoder.

A curve runs from its worst channel to its best. It ends early below
--target-ber, and at a point without errors unless --blocks is given. A point's
counts depend only on its parameters and the seed.`,
		Example: `  scc-sim run --decoder isabm --snr 6.0:0.05:6.6
  scc-sim run --decoder standard,anchor --crossover 0.0115,0.012 --sampling direct
  scc-sim run --code 256,231,3 --snr 5.8,5.9 --out t3.csv --plot t3.png`,
		Args: arguments(0, 0),
	}
	flags, bar := addSweepFlags(command, sweep.All), addProgress(command)
	dryRun := command.Flags().Bool("dry-run", false, "check the options and count the points, but simulate and write nothing")
	command.RunE = func(*cobra.Command, []string) error {
		plan, err := flags.plan()
		if err = cmp.Or(err, checkRunnable(plan)); err != nil {
			return err
		}
		if *dryRun {
			notef("curves: %d; points: %d", len(plan.Curves), plan.Points())
			return nil
		}
		return run(command.Context(), plan, bar)
	}
	return command
}

func checkRunnable(plan sweep.Plan) error {
	for _, curve := range plan.Curves {
		if len(curve.Points) == 0 {
			return badInputf("nothing to simulate; give --snr, --ebn0, --crossover or --trace, as in --snr 6.0:0.05:6.6")
		}
		if curve.Given.Has("llr-sign") && curve.Base.Channel.Kind != channel.Measured {
			return badInputf("--llr-sign is for the LLRs of a file; add --trace, or drop it")
		}
	}
	return nil
}

func run(ctx context.Context, plan sweep.Plan, bar *progress) (err error) {
	var picture *safefile.Target
	if plan.Plot != "" {
		if sameFile(plan.Plot, plan.Out) {
			return badInputf("--out and --plot are both %s; give them different names", plan.Out)
		}
		if picture, err = claimPicture(plan.Plot); err != nil {
			return err
		}
		defer picture.Close()
	}
	book, err := openBook(plan.Out)
	if err != nil {
		return err
	}

	out := &rowPrinter{format: plan.Format, byEbN0: plan.ByEbN0}
	err = runCurves(ctx, plan, &study.Study{Book: book, Workers: plan.Workers, Watch: bar.watch}, bar, out)
	bar.clear()
	err = cmp.Or(out.finish(), err)
	if err = cmp.Or(closeBook(book, plan.Format != report.Aligned), err); err != nil || picture == nil {
		return err
	}
	axis := reference.Unnamed
	if plan.ByEbN0 {
		axis = reference.EbN0
	}
	return figure.Save(picture, figure.ErrorRates(out.rows, nil, axis, figure.BER))
}

func runCurves(ctx context.Context, plan sweep.Plan, s *study.Study, bar *progress, out *rowPrinter) error {
	total, done := plan.Points(), 0
	advance := func(points int) {
		done += points
		bar.position = fmt.Sprintf("[%d/%d] ", min(done+1, total), total)
	}
	for _, curve := range plan.Curves {
		var last sim.Result
		advance(0)
		skipped, err := s.Curve(ctx, curve, func(r sim.Result) {
			bar.clear()
			out.print(r)
			last = r
			advance(1)
			if len(r.Coverage.Sources()) > 1 {
				notef("note: this row also holds chains of other seeds or streams, which count towards its budget")
			}
			if r.Channel.Kind == channel.Measured {
				noteReuse(&r)
			}
		})
		if err != nil {
			return err
		}
		reason := "has no errors"
		if last.BitErrors > 0 {
			reason = "is below --target-ber"
		}
		if advance(skipped); skipped > 0 {
			bar.notef("note: %s %s, so the curve ends there; points left out: %d", results.PointLabel(last.Point), reason, skipped)
		}
	}
	return nil
}

func noteReuse(r *sim.Result) {
	text := fmt.Sprintf("note: the trace of %d bits was used %.4g times", r.Channel.Trace.Length, r.TraceReuse())
	if r.TraceReuse() > 1 {
		text += "; with such reuse, the interval leaves out how well the trace stands for the link"
	}
	notef("%s", text)
}
