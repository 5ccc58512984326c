package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/report"
	"scc-sim/internal/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
	"scc-sim/internal/sweep"
	"scc-sim/internal/theory"
	"scc-sim/internal/threshold"
)

func thresholdCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "threshold",
		Short: "Find the SNR that reaches a BER",
		Long: `Find the SNR at which each curve reaches a BER, with a 95 % interval.

Each row also has the gain over the standard decoder with the same code, window
and iterations; the pre-FEC BER; the net coding gain; and the gaps to the Shannon
limits of hard and of bit-wise soft decisions.

The SNR always lies between simulated points. If the budget ends before that, the
row has the status "not-reached" and no SNR, and the exit status is 1.`,
		Example: "  scc-sim threshold --ber 1e-5 --decoder sabm,isabm --sampling direct",
		Args:    arguments(0, 0),
	}
	ber := addNumber(command, "ber", "1e-6", "target `BER`", 1e-15, 0.1)
	tolerance := addNumber(command, "tolerance-db", "0.01", "end a search when its interval is within this many `dB`", 1e-4, 10)
	flags := addSweepFlags(command, sweep.OfCode|sweep.OfDecoder|sweep.OfModulation|sweep.OfMethod|sweep.OfSeed|sweep.OfLimits|sweep.OfWorkers|sweep.OfFormat)
	flags.describe("max-bits", "`count` of information bits for each curve (default 3e5/BER, more for large blocks, and at least 1e10)", "")
	flags.describe("max-time", "`time` for each curve, such as 90s, 10m or 2d", "")
	flags.add("out")
	flags.describe("out", "results `file` for the simulated points; the same command resumes it", "")
	bar := addProgress(command)
	command.RunE = func(*cobra.Command, []string) error {
		plan, err := flags.plan()
		if err != nil {
			return err
		}
		book, err := openBook(plan.Out)
		if err != nil {
			return err
		}
		goal := threshold.Goal{BER: *ber, ToleranceDB: *tolerance}
		table, err := findThresholds(command.Context(), plan, goal, &study.Study{Book: book, Workers: plan.Workers, Watch: bar.watch}, bar)
		bar.clear()
		if len(table.Rows) > 0 {
			err = cmp.Or(table.Write(os.Stdout, plan.Format), err)
		}
		return cmp.Or(closeBook(book, false), err)
	}
	return command
}

func findThresholds(ctx context.Context, plan sweep.Plan, goal threshold.Goal, s *study.Study, bar *progress) (table report.Table, unreached error) {
	for i, curve := range plan.Curves {
		bar.position = fmt.Sprintf("[%d/%d] ", i+1, len(plan.Curves))
		if goal.MaxBits, goal.MaxTime = threshold.DefaultBits(goal.BER, curve.Base), curve.Budget.MaxTime; curve.Given.Has("max-bits") {
			goal.MaxBits = curve.Budget.MaxBits
		}
		standard := curve.Base
		standard.Decoder = decoder.Standard.Config().
			With(decoder.WindowBlocks, curve.Base.Decoder.Number(decoder.WindowBlocks)).With(decoder.Iterations, curve.Base.Decoder.Number(decoder.Iterations))
		baseline, err := threshold.Find(ctx, s, standard, curve.Seed, goal)
		if err != nil {
			return table, err
		}
		crossing, err := threshold.Find(ctx, s, curve.Base, curve.Seed, goal)
		if err != nil {
			return table, err
		}
		table.Add(thresholdFields(plan, curve.Base, goal.BER, crossing, baseline)...)
		if crossing.Status == threshold.NotReached {
			bar.notef("warning: %s: BER %g was not reached; %s", results.Label(curve.Base), goal.BER, lastSeen(crossing.Points))
			unreached = errors.New("a target was not reached; raise --max-bits or --max-time, use --sampling direct, or aim at a higher --ber")
		} else if baseline.Status == threshold.NotReached {
			bar.notef("warning: %s did not reach BER %g, so there is no gain to give", results.Label(standard), goal.BER)
		}
	}
	return table, unreached
}

func lastSeen(points []sim.Result) string {
	for _, p := range slices.Backward(points) {
		if p.BitErrors > 0 {
			return fmt.Sprintf("the last errors were at %g dB, with BER %.2g", p.Channel.SNR, p.BER())
		}
	}
	return "no errors were seen"
}

func thresholdFields(plan sweep.Plan, p sim.Point, ber float64, c, baseline threshold.Crossing) []report.Field {
	decibels := func(name string, x float64) report.Field { return report.Decimals(x, 3).Named(name) }
	order, rate := p.Channel.PAM, p.Shape().Rate()
	gain, low, high := threshold.Gain(c, baseline)
	if p.Decoder.Kind == decoder.Standard {
		low, high = gain, gain
	}
	preBER := math.NaN()
	if c.Status != threshold.NotReached {
		preBER = channel.NewPAM(order, c.SNR).BER()
	}
	fields := append(systemFields(p),
		decibels("snr_db", c.SNR), decibels("snr_low", c.Low), decibels("snr_high", c.High), decibels("gain_db", gain),
		decibels("ncg_db", theory.NetCodingGain(order, rate, ber, c.SNR)), report.Digits(preBER, 4).Named("pre_ber"),
		decibels("hard_gap_db", c.SNR-theory.HardLimit(order, rate)), decibels("soft_gap_db", c.SNR-theory.SoftLimit(order, rate)),
		report.Text(c.Status).Named("status"),
	)
	if plan.Format != report.Aligned {
		fields = append(fields, decibels("gain_low", low), decibels("gain_high", high), decibels("ebn0_db", c.SNR-p.EbN0Offset()),
			report.Digits(ber, -1).Named("ber"), report.Int(c.Bits).Named("bits"), report.Decimals(c.Seconds, 2).Named("seconds"),
			results.Flag(p.Channel.Interleave).Named("interleave"))
	}
	// The aligned table has room only for the options that were swept.
	for _, option := range decoder.Options() {
		swept := slices.ContainsFunc(plan.Curves, func(c sweep.Curve) bool { return c.Given.Has(option.Name) && option.Length == 0 })
		if swept || plan.Format != report.Aligned {
			fields = append(fields, results.OptionCell(p.Decoder, option).Named(results.OptionColumn(option)))
		}
	}
	return fields
}
