package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/safefile"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/sweep"
	"scc-sim/internal/theory"
)

func predictCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "predict",
		Short: "Predict the waterfall and the error floor",
		Long: `Predict the BER of hard-decision decoding without simulating: the waterfall by
density evolution (de_ber), and the floor from the smallest stall patterns
(floor_ber). Both ignore miscorrections, so compare them with the genie decoder.
Every layout has a floor, but only staircase and g709 have density evolution.

Without --snr, --ebn0, --esn0, --pre-ber or --crossover, the points lie around
the waterfall.
The plot command draws the file of --out beside simulated curves.`,
		Example: `  scc-sim predict --code 228,209,2 --snr 6.6,6.696,6.698
  scc-sim predict --out theory.csv`,
		Args: arguments(0, 0),
	}
	flags := addSweepFlags(command, sweep.OfCode|sweep.OfQuality|sweep.OfFormat)
	flags.add("pam", "qam", "window", "iterations")
	for _, setting := range channel.Defaults() { // so that they are refused with the reason
		flags.add(setting.Option.Name)
		flags.hide(setting.Option)
	}
	flags.layer = append(flags.layer, sweep.Flag("decoder", decoder.Genie.Name))
	positions := addFlag(command, "positions", "100",
		"`count`: length in blocks of the staircase that density evolution follows",
		func(text string) (uint64, error) { return sweep.ParseCount(text, 2, 1000) })
	out := command.Flags().String("out", "", "`file`: save the prediction as CSV too")
	command.RunE = func(*cobra.Command, []string) error {
		plan, err := flags.plan()
		if err != nil {
			return err
		}
		if err := cmp.Or(badInput(results.CheckEnding(*out)), checkPredictionFile(*out)); err != nil {
			return err
		}
		var table tableout.Table
		for _, curve := range plan.Curves {
			if err := checkPredictable(curve.Base.Channel); err != nil {
				return err
			}
			prediction := newPrediction(curve.Base, int(*positions))
			if !prediction.evolves {
				notef("note: there is no density evolution for the layout %s, so de_ber is blank; "+
					"simulate --decoder genie for its waterfall", curve.Base.Code.Layout.Name)
			}
			if len(curve.Points) == 0 {
				curve.Points = aroundWaterfall(curve.Base, prediction.evolution)
			}
			for _, point := range curve.Points {
				table.Add(prediction.fields(point)...)
			}
		}
		notef("note: density evolution and the floor both ignore miscorrections, and use hard decisions only")
		if err := table.Write(os.Stdout, plan.Format); err != nil || *out == "" {
			return err
		}
		return badInput(safefile.Write(*out, func(w io.Writer) error { return table.Write(w, tableout.CSV) }))
	}
	return command
}

// checkPredictable refuses every stage but the interleaver, which leaves the errors as theory has them.
func checkPredictable(m channel.Model) error {
	if stages := m.BeyondInterleaver(); stages != nil {
		return badInputf("predictions need independent errors of one rate, which are not assured with %s; "+
			"do without --%s, or use run", stages[0].Name, stages[0].Switch().Name)
	}
	return nil
}

// checkPredictionFile keeps predict from replacing anything but an earlier prediction.
func checkPredictionFile(path string) error {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil
	}
	source, err := results.Load(path, nil)
	if !curvetable.IsPrediction(source) {
		err = cmp.Or(err, fmt.Errorf("%s exists and is not a prediction; choose another name", path))
	}
	return badInput(err)
}

// aroundWaterfall gives points 0.05 dB apart, and 0.01 dB apart at the waterfall.
func aroundWaterfall(curve sim.Point, evolution theory.Evolution) (points []sim.Point) {
	const waterfallBER = 1e-6
	const below, above, near, coarseStep = 40, 100, 3, 5 // in hundredths of a dB
	centre := int(math.Round(100 * evolution.Threshold(curve.Channel.PAM, waterfallBER)))
	for hundredths := centre - below; hundredths <= centre+above; hundredths++ {
		atWaterfall := hundredths >= centre-near && hundredths <= centre+near
		if atWaterfall || hundredths%coarseStep == 0 {
			points = append(points, curve.AtSNR(float64(hundredths)/100))
		}
	}
	return points
}

// prediction is the theory of one curve.
type prediction struct {
	// evolution is the layout's own if it evolves. Otherwise it is the usual staircase's, and only places the points.
	evolution theory.Evolution
	evolves   bool
	floor     func(p float64) float64
}

func newPrediction(curve sim.Point, positions int) prediction {
	config := curve.Decoder
	evolves := curve.Shape().Reach == 1
	if !evolves {
		config = config.Kind.Config()
	}
	evolution := theory.Evolution{
		Code:         curve.Code.Params,
		Positions:    positions,
		WindowGroups: config.Ranks(),
		Iterations:   config.Int(decoder.Iterations),
	}
	return prediction{evolution, evolves, theory.Floor(curve.Code)}
}

func (p prediction) fields(point sim.Point) []tableout.Field {
	crossover := point.Channel.PreBER()
	waterfall := math.NaN()
	if p.evolves {
		waterfall = p.evolution.BER(crossover)
	}
	return slices.Concat(systemFields(point)[1:], []tableout.Field{
		results.OptionField(point, decoder.WindowBlocks),
		results.OptionField(point, decoder.Iterations),
		tableout.Exact(point.Channel.SNR).Named("snr_db"),
		results.EbN0Cell(point).Named("ebn0_db"),
		tableout.Digits(crossover, 6).Named("pre_ber"),
		tableout.Digits(waterfall, 5).Named(curvetable.EvolutionColumn),
		tableout.Digits(p.floor(crossover), 5).Named(curvetable.FloorColumn),
	}, layoutFields(point), notationFields(point))
}
