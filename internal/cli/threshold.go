package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/param"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
	"scc-sim/internal/study/merit"
	"scc-sim/internal/study/sweep"
	"scc-sim/internal/study/threshold"
)

func thresholdCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "threshold",
		Short: "Find the SNR that reaches a BER",
		Long: `Find the SNR at which each curve reaches a BER, with a 95 % interval.

Each row also has the pre-FEC BER, the net coding gain, and the gaps to the
Shannon limits of hard and of bit-wise soft decisions. It gives the gain over the
decoder of --baseline too, so that one is searched first, with the same code,
channel and window. As a baseline, standard has the curve's iterations and no stall
removal. Any other gets those of its options that you give, and else its defaults.

The SNR always lies between simulated points. If the budget ends before that, the
row has the status "not-reached" and no SNR, and the exit status is 1.

Counting takes hours at a BER of 1e-10. With --sampling rare, 1e-15 takes minutes.
The status is then "estimate", or "unsound" if that is not to be trusted, and the
columns set_by, failure_kind and route say what decides the SNR.`,
		Example: `  scc-sim threshold --ber 1e-5 --decoder sabm,isabm --baseline sabm --sampling direct
  scc-sim threshold --ber 1e-15 --code 256,231,3 --decoder standard --sampling rare`,
		Args: arguments(0, 0),
	}
	ber := addNumber(command, "ber", "1e-6", "target `BER`", 1e-15, 0.1)
	tolerance := addNumber(command, "tolerance-db", fmt.Sprint(threshold.DefaultToleranceDB),
		"end a search when its interval is within this many `dB`", 1e-4, 10)
	baseline := addChoice(command, sweep.BaselineFlag, decoder.Standard.Name,
		"`name`: the decoder that gains are over, or none to save its search", sweep.Baselines()...)
	flags := addSweepFlags(command, sweep.OfCode|sweep.OfDecoder|sweep.OfProgram|sweep.OfModulation|
		sweep.OfMethod|sweep.OfSeed|sweep.OfLimits|sweep.OfWorkers|sweep.OfFormat)
	flags.describe("max-bits",
		"`count`: end a search after this many information bits (default 3e5/BER, more for large blocks, "+
			"and at least 1e10; with --sampling rare, as many walkers as it takes to be sound)", "")
	flags.describe("max-time",
		"end each search, also that of the baseline, after this `time`, such as 90s, 10m or 2d", "")
	flags.add("out", "label")
	flags.groups &^= sweep.OfLabel // a config's labels are for the curves of run
	flags.describe("label",
		"`text`: a curve's name in the results; it also tells versions of an external decoder apart", "")
	flags.describe("out", "keep the simulated points in this results `file`, from which the same command resumes", "")
	bar := addProgress(command)
	command.RunE = func(*cobra.Command, []string) error {
		flags.layer = append(flags.layer, sweep.Flag(sweep.BaselineFlag, *baseline))
		plan, err := flags.plan()
		if err != nil {
			return err
		}
		report := thresholdReport{plan: plan, ber: *ber, namesBaseline: command.Flags().Changed(sweep.BaselineFlag)}
		columns := report.fields(plan.Curves[0], unfound, unfound)
		if err := cmp.Or(checkDistinct(columns), checkReach(plan, *ber)); err != nil {
			return err
		}
		saved, err := openResults(plan.Out)
		if err != nil {
			return err
		}
		saved.Label(currentLabels(plan, saved))
		noteSuperseded(plan, saved)
		noteResumedPrograms(plan, saved)
		noteResumedBaseline(plan, saved)
		noteTotalTime(plan)
		goal := threshold.Goal{BER: *ber, ToleranceDB: *tolerance}
		simulator := newSimulator(plan, saved, bar)
		table, err := findThresholds(command.Context(), report, goal, simulator, bar)
		bar.clear()
		if len(table.Rows) > 0 {
			err = cmp.Or(table.Write(os.Stdout, plan.Format), err)
		}
		return cmp.Or(closeResults(saved, false), err, simulator.Programs.Close(command.Context().Done()))
	}
	return command
}

// unfound stands for a crossing that was not searched.
var unfound = threshold.Crossing{SNR: math.NaN()}

func findThresholds(
	ctx context.Context, report thresholdReport, goal threshold.Goal, s *study.Simulator, bar *progress,
) (table tableout.Table, unreached error) {
	type search struct {
		place int
		goal  threshold.Goal
	}
	// A curve may be several others' baseline, and its own. It gets its budget only once.
	places := searchPlaces(report.plan)
	found := map[search]threshold.Crossing{}
	find := func(curve sim.Point, seed uint64) (crossing threshold.Crossing, err error) {
		key := search{places[fmt.Sprint(curve.Curve(), seed)], goal}
		if crossing, done := found[key]; done {
			return crossing, nil
		}
		bar.position = fmt.Sprintf("[%d/%d] ", key.place, len(places))
		found[key], err = threshold.Find(ctx, s, curve, seed, goal)
		return found[key], err
	}
	for _, curve := range report.plan.Curves {
		goal.MaxTime = curve.Budget.MaxTime
		goal.MaxBits = 0
		if curve.Given.Has("max-bits") {
			goal.MaxBits = curve.Budget.MaxBits
		}
		baseline := unfound
		if curve.Baseline != nil {
			var err error
			baseline, err = find(*curve.Baseline, curve.Seed)
			if err != nil {
				return table, err
			}
		}
		crossing, err := find(curve.Base, curve.Seed)
		if err != nil {
			return table, err
		}
		table.Add(report.fields(curve, crossing, baseline)...)
		noteEstimate(bar, curve.Base, goal.BER, crossing)
		if crossing.Status == threshold.NotReached {
			bar.notef("warning: %s: BER %g was not reached; %s",
				sim.Label(curve.Base), goal.BER, lastSeen(crossing.Points))
			unreached = fmt.Errorf("a target was not reached; %s", adviceToReach(curve.Base, goal, crossing))
		} else {
			warnOfNoGain(bar, curve, goal.BER, baseline)
		}
	}
	return table, unreached
}

func lastSeen(points []sim.Result) string {
	for _, p := range slices.Backward(points) {
		if p.Estimated() {
			return fmt.Sprintf("the walkers got to %g dB", p.Channel.SNR)
		}
		if p.BitErrors > 0 {
			return fmt.Sprintf("the last errors were at %g dB, with BER %.2g", p.Channel.SNR, p.BER())
		}
	}
	if len(points) == 0 {
		return "no point was finished"
	}
	return "no errors were seen"
}

// thresholdReport lays out the command's table.
type thresholdReport struct {
	plan sweep.Plan
	ber  float64
	// namesBaseline says that the user chose the baseline, which then has a column.
	namesBaseline bool
}

// fields is a row. Programs get every column, and people only those in use.
func (t thresholdReport) fields(curve sweep.Curve, c, baseline threshold.Crossing) []tableout.Field {
	plan, p := t.plan, curve.Base
	decibels := func(name string, x float64) tableout.Field { return tableout.Decimals(x, 3).Named(name) }
	forPrograms := plan.Format.ForPrograms()
	shows := func(inUse func(sweep.Curve) bool) bool { return forPrograms || slices.ContainsFunc(plan.Curves, inUse) }
	optionFields := func(options []*param.Option) (fields []tableout.Field) {
		for _, option := range options {
			if shows(func(c sweep.Curve) bool { return c.Given.Has(option.Name) && option.Length == 0 }) {
				fields = append(fields, results.OptionField(p, option))
			}
		}
		return fields
	}

	gain, gainLow, gainHigh := threshold.GainOver(c, baseline, isOwnBaseline(curve))
	gainInterval := []tableout.Field{decibels("gain_low", gainLow), decibels("gain_high", gainHigh)}
	baselineField := tableout.Text(baselineName(curve)).Named("baseline")
	gains := merit.GainsOf(p, t.ber, c.SNR)
	fields := append(systemFields(p),
		decibels("snr_db", c.SNR),
		decibels("snr_low", c.Low),
		decibels("snr_high", c.High),
		decibels("gain_db", gain),
	)
	if t.namesBaseline && !forPrograms {
		fields = append(fields, gainInterval...)
		fields = append(fields, baselineField)
	}
	fields = append(fields,
		decibels("ncg_db", gains.NetCodingGain),
		tableout.Digits(gains.PreBER, 4).Named("pre_ber"),
		decibels("hard_gap_db", gains.HardGap),
		decibels("soft_gap_db", gains.SoftGap),
		tableout.Text(c.Status).Named("status"),
	)
	if forPrograms {
		fields = append(fields, gainInterval...)
		fields = append(fields,
			decibels("ebn0_db", c.SNR-p.Offset(sim.EbN0)),
			tableout.Digits(t.ber, -1).Named("ber"),
			bitsCell(p, c).Named("bits"),
			tableout.Decimals(c.Seconds, 2).Named("seconds"),
			results.Flag(p.Channel.Has(channel.Interleave)).Named("interleave"),
		)
	}
	fields = append(fields, optionFields(results.ReleasedOptions())...)
	if shows(func(c sweep.Curve) bool { return c.Given.Has("layout") }) {
		fields = append(fields, layoutFields(p)...)
	}
	if shows(func(c sweep.Curve) bool { return c.Base.Notation.QAM }) {
		fields = append(fields, results.QAMCell(p).Named("qam"), decibels(sim.EsN0.Column(), c.SNR-p.Offset(sim.EsN0)))
	}
	if shows(func(c sweep.Curve) bool { return c.Base.Estimated() }) {
		fields = append(fields, makeupFields(c.Estimate, plan.Format)...)
	}
	if shows(func(c sweep.Curve) bool { return c.Base.Decoder.IsExternal() }) {
		fields = append(fields, results.CommandField(p))
	}
	if forPrograms || len(plan.Labels) > 0 {
		fields = append(fields, tableout.Text(plan.Labels.Of(p)).Named(results.LabelColumn))
	}
	if shows(func(c sweep.Curve) bool { return c.Base.Channel.Has(channel.Inner) }) {
		fields = append(fields, tableout.Digits(c.InnerBER(), 3).Named("inner_ber"))
	}
	fields = append(fields, optionFields(results.LaterOptions())...)
	if t.namesBaseline && forPrograms {
		fields = append(fields, baselineField)
	}
	return fields
}
