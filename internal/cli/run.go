package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/figure"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/safefile"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
	"scc-sim/internal/study/sweep"
)

func runCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "run",
		Short: "Simulate BER curves",
		Long: `Simulate BER curves, with a 95 % interval at each point. An option that takes a
list, as in --decoder standard,isabm, gives a curve for each of its values.

A curve runs from its worst channel to its best. It ends early once it is below
--target-ber. Unless --blocks is given, it also ends at a point without errors,
whose BER is printed as an upper bound. A point's counts depend on its parameters
and the seed, and not on the number of cores or on interruptions.

With --sampling rare, BERs that are too low to count are estimated. Such a row
has the status "estimate", or "unsound" if it is not to be trusted. A point ends
once it is sound, which takes an interval within a factor of 3. --precision asks
for a narrower one, and --effort for more thorough work.`,
		Example: `  scc-sim run --decoder isabm --snr 6.0:0.05:6.6
  scc-sim run --decoder standard,anchor --crossover 0.0115,0.012 --sampling direct
  scc-sim run --code 256,231,3 --snr 5.8,5.9 --out t3.csv --plot t3.png
  scc-sim run --decoder standard --snr 7.3,7.4,7.5 --sampling rare`,
		Args: arguments(0, 0),
	}
	flags := addSweepFlags(command, sweep.All)
	bar := addProgress(command)
	dryRun := command.Flags().Bool("dry-run", false,
		"check the options, count the points and estimate the memory, but simulate and write nothing")
	command.RunE = func(*cobra.Command, []string) error {
		plan, err := flags.plan()
		if err := cmp.Or(err, checkRunnable(plan), checkOutputs(plan)); err != nil {
			return err
		}
		if !*dryRun {
			return run(command.Context(), plan, bar)
		}
		if err := checkShards(plan, results.Peek(plan.Out)); err != nil {
			return err
		}
		return printDryRun(plan, flags.footprint)
	}
	return command
}

func checkRunnable(plan sweep.Plan) error {
	for _, curve := range plan.Curves {
		if len(curve.Points) == 0 {
			return badInputf("nothing to simulate; give --snr, --ebn0, --esn0, --crossover or --trace, " +
				"as in --snr 6.0:0.05:6.6")
		}
		if curve.Given.Has("llr-sign") && curve.Base.Channel.Kind != channel.Measured {
			return badInputf("--llr-sign is for the LLRs of a file; add --trace, or drop it")
		}
	}
	return nil
}

// checkOutputs checks the names of the files to write, without touching them.
func checkOutputs(plan sweep.Plan) error {
	switch {
	case plan.Plot == "":
		return badInput(results.CheckEnding(plan.Out))
	case sameFile(plan.Plot, plan.Out):
		return badInputf("--out and --plot are both %s; give them different names", plan.Out)
	}
	return badInput(cmp.Or(figure.CheckEnding(plan.Plot), results.CheckEnding(plan.Out)))
}

func run(ctx context.Context, plan sweep.Plan, bar *progress) (err error) {
	var picture *safefile.Target
	if plan.Plot != "" {
		picture, err = claimPicture(plan.Plot)
		if err != nil {
			return err
		}
		defer picture.Close()
	}
	saved, err := openResults(plan.Out)
	if err != nil {
		return err
	}
	if err := checkShards(plan, saved); err != nil {
		return cmp.Or(saved.Close(), err)
	}

	labels := currentLabels(plan, saved)
	saved.Label(labels)
	noteSuperseded(plan, saved)
	noteResumedPrograms(plan, saved)
	out := &rowPrinter{format: plan.Format, labels: labels}
	simulator := newSimulator(plan, saved, bar)
	err = runCurves(ctx, plan, simulator, bar, out)
	bar.clear()
	err = cmp.Or(out.finish(), err)
	err = cmp.Or(closeResults(saved, plan.Format.ForPrograms()), err, simulator.Programs.Close(ctx.Done()))
	if picture == nil || len(out.rows) == 0 && err != nil {
		return err
	}
	// A run that was cut short still draws the points that it has.
	curves := figure.Curves{Rows: out.rows, Labels: results.LabelsOf(saved.Rows()), Y: curvetable.BER}
	return cmp.Or(figure.Save(picture, curves.Chart()), err)
}

// newSimulator returns one whose Programs must be closed.
func newSimulator(plan sweep.Plan, saved *results.File, bar *progress) *study.Simulator {
	s := &study.Simulator{Results: saved, Workers: plan.Workers, Watch: bar.watch}
	s.Programs.Warn = func(text string) { notef("warning: %s", text) }
	return s
}

// currentLabels gives the plan's labels to the curves of this program's decoders, so that
// those from before an edit keep theirs.
func currentLabels(plan sweep.Plan, saved *results.File) results.UserLabels {
	labels := results.UserLabels{}
	for _, curve := range plan.Curves {
		if plan.Labels.Has(curve.Base) {
			labels.Set(saved.Current(curve.Base), plan.Labels.Of(curve.Base))
		}
	}
	return labels
}

func runCurves(ctx context.Context, plan sweep.Plan, s *study.Simulator, bar *progress, out *rowPrinter) error {
	total := plan.Points()
	done := 0
	advance := func(points int) {
		done += points
		bar.position = fmt.Sprintf("[%d/%d] ", min(done+1, total), total)
	}
	bar.forecast = study.NewForecast(plan.Curves)
	noteTargetOutOfReach(plan)
	for _, curve := range plan.Curves {
		var last sim.Result
		advance(0)
		skipped, err := s.Curve(ctx, curve, func(r sim.Result) {
			bar.clear()
			out.print(r)
			last = r
			advance(1)
			bar.forecast.PointDone(r)
			if len(r.ChainIDs.Sources()) > 1 {
				notef("note: this row also holds chains of other seeds or streams, which count towards its budget")
			}
			if r.Channel.Kind == channel.Measured {
				noteReuse(&r)
			}
			warnOfShortChains(&r)
			warnOfDoubt(&r)
			warnOfInversion(&r)
		})
		if errors.Is(err, study.ErrOutOfTime) {
			bar.notef("warning: %s: %v; points left out: %d", sim.Label(curve.Base), err, skipped)
			advance(skipped)
			skipped = 0
			err = nil
		}
		if err != nil {
			return err
		}
		bar.forecast.CurveDone()
		reason := "has no errors"
		if last.Units() > 0 && last.BER() > 0 {
			reason = "is below --target-ber"
		} else if last.Estimated() {
			reason = "is below what can be estimated"
		}
		advance(skipped)
		if skipped > 0 {
			bar.notef("note: %s %s, so the curve ends there; points left out: %d",
				sim.PointLabel(last.Point), reason, skipped)
		}
	}
	return nil
}

// noteResumedPrograms reminds the user, once, that no fingerprint notices an edit of an external decoder.
func noteResumedPrograms(plan sweep.Plan, saved *results.File) {
	for _, curve := range plan.Curves {
		if resumesProgram(saved, curve.Base) {
			notef("note: %s has rows of this command and label, which are resumed; "+
				"if the program has changed since, give another --label", plan.Out)
			return
		}
	}
}

// resumesProgram reports whether a curve has an external decoder, and rows in a file.
func resumesProgram(saved *results.File, curve sim.Point) bool {
	isSame := func(r results.Row) bool { return r.Curve() == curve.Curve() }
	return curve.Decoder.IsExternal() && slices.ContainsFunc(saved.Rows(), isSame)
}

// warnOfInversion points to the usual cause of an external decoder that gets most bits wrong.
func warnOfInversion(r *sim.Result) {
	const worseThanGuessing = 0.6
	if r.Decoder.IsExternal() && r.BER() > worseThanGuessing {
		notef("warning: most of the external decoder's bits are wrong; a positive LLR stands for a 1")
	}
}

func noteReuse(r *sim.Result) {
	text := fmt.Sprintf("note: the trace of %d bits was used %.4g times", r.Channel.Trace.Length, r.TraceReuse())
	if r.TraceReuse() > 1 {
		text += "; with such reuse, the interval leaves out how well the trace stands for the link"
	}
	notef("%s", text)
}
