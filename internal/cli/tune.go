package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"scc-sim/internal/files/results"
	"scc-sim/internal/param"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
	"scc-sim/internal/study/sweep"
	"scc-sim/internal/study/tune"
)

func tuneCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "tune",
		Short: "Search a decoder's parameters",
		Long: `Search a decoder's parameters for the lowest BER at one SNR, and print the
winner as a config. The search starts from the given options, and all candidates
meet the same noise. The last quarter of the time runs the start and the winner
on a fresh seed; if the winner is then no better, the start is printed.

Each decoder has a usual set of parameters to search, such as the thresholds and
--plain-groups of isabm, or the test bits and LLR width of --inner. --search chooses
others. Choose an SNR at which the BER is near 1e-4.

The best settings at 1e-4 are seldom the best at 1e-15. With --sampling rare, the
search compares estimates, at any SNR. That takes an hour unless --max-time is given.`,
		Example: "  scc-sim tune --decoder isabm --snr 6.5 --sampling direct --max-time 10s",
		Args:    arguments(0, 0),
	}
	flags := addSweepFlags(command, sweep.OfCode|sweep.OfDecoder|sweep.OfModulation|sweep.OfQuality|
		sweep.OfMethod|sweep.OfSeed|sweep.OfWorkers)
	flags.add("max-time")
	flags.describe("max-time", "`time`: how long the search and its confirmation take", "1m")
	search := command.Flags().StringSlice("search", nil,
		"`list`: options to search, such as hub-threshold,plain-groups")
	command.RegisterFlagCompletionFunc("search", completeList(tunableNames()))
	bar := addProgress(command)
	command.RunE = func(*cobra.Command, []string) error {
		plan, curve, err := flags.single()
		if err != nil {
			return err
		}
		job := tune.Job{Seed: curve.Seed, Time: cmp.Or(curve.Budget.MaxTime, time.Minute)}
		if curve.Base.Estimated() {
			job.Time = cmp.Or(curve.Budget.MaxTime, time.Hour)
		}
		job.Options, err = searchedOptions(curve.Base, *search)
		if err != nil {
			return err
		}
		if len(curve.Points) != 1 {
			return badInputf("tune works at one SNR, but %d were given; write one, as in --snr 6.5", len(curve.Points))
		}
		job.Start = curve.Points[0]
		job.Improved = func(r sim.Result) {
			if !bar.quiet {
				bar.notef("%s %.2e with %s", berName(r), r.BER(), tune.Settings(r.Point))
			}
		}
		simulator := &study.Simulator{
			Results:       results.Scratch(),
			Workers:       plan.Workers,
			SkipProvoking: true,
			Watch:         bar.watch,
		}
		outcome, err := job.Run(command.Context(), simulator)
		bar.clear()
		if errors.Is(err, tune.ErrNoErrors) {
			return badInput(err)
		} else if errors.Is(err, tune.ErrNoTime) {
			return err
		}
		return cmp.Or(err, printWinner(job, outcome, err != nil))
	}
	return command
}

func searchedOptions(p sim.Point, names []string) (options []*param.Option, err error) {
	kind, ofChannel := p.Decoder.Kind, tune.Tunable(p.Channel.Settings)
	tunable := append(tune.Tunable(kind.Defaults), ofChannel...)
	if len(tunable) == 0 {
		return nil, badInputf("--decoder %s has no parameters to tune; choose a soft-aided decoder, such as isabm",
			kind.Name)
	}
	if usual := kind.UsuallyTuned(); len(names) == 0 && len(usual) > 0 {
		return slices.Concat(usual, ofChannel), nil
	}
	if len(names) == 0 {
		return tunable, nil
	}
	var choices []string
	for _, option := range tunable {
		choices = append(choices, option.Name)
	}
	for _, name := range names {
		choice, err := sweep.Choose(name, choices)
		if err != nil {
			return nil, badInputf("--search %q: %w", name, err)
		}
		options = append(options, tunable[slices.Index(choices, choice)])
	}
	return options, nil
}

// berName keeps an estimate from passing for a count.
func berName(r sim.Result) string {
	switch {
	case !r.Estimated():
		return "BER"
	case r.Sound():
		return "estimated BER"
	}
	return "unsound estimated BER"
}

func printWinner(job tune.Job, outcome tune.Outcome, interrupted bool) error {
	point := outcome.Winner
	lines := []string{fmt.Sprintf("Tuned at %s, from %d candidates.", point.Quality(), outcome.Candidates)}
	measured := func(name string, r sim.Result) string {
		if r.Units() == 0 {
			return fmt.Sprintf("On fresh seed %d, the time was too short to estimate the %s.", job.Seed+1, name)
		}
		low, high := r.Interval()
		return fmt.Sprintf("On fresh seed %d, the %s has %s %.3g (%.3g to %.3g).",
			job.Seed+1, name, berName(r), r.BER(), low, high)
	}
	switch {
	case interrupted:
		lines = append(lines, "Interrupted: this is the leader so far, not confirmed.")
	case tune.Settings(outcome.Winner) == tune.Settings(job.Start):
		lines = append(lines, measured("start", outcome.After), "No candidate beat the start.")
	case outcome.Confirmed():
		lines = append(lines, measured("start", outcome.Before), measured("winner", outcome.After),
			"The improvement is confirmed.")
	default:
		lines = append(lines, measured("start", outcome.Before), measured("winner", outcome.After),
			"The improvement is not confirmed, so this is the start. The winner was "+tune.Settings(outcome.Winner))
		point = job.Start
	}
	_, err := fmt.Print("# " + strings.Join(lines, "\n# ") + "\n" + sweep.FormatConfig(point))
	return err
}
