package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/spf13/cobra"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/reference"
	"scc-sim/internal/report"
	"scc-sim/internal/results"
	"scc-sim/internal/safefile"
	"scc-sim/internal/sim"
	"scc-sim/internal/sweep"
	"scc-sim/internal/theory"
)

func predictCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "predict",
		Short: "Predict the waterfall and the error floor",
		Long: `Predict the BER of hard-decision decoding without simulating: the waterfall by
density evolution (de_ber), and the floor from the smallest stall patterns
(floor_ber). Both ignore miscorrections, so compare them with the genie decoder.

Without --snr, --ebn0 or --crossover, the points lie around the waterfall.
plot draws the CSV beside simulated curves.`,
		Example: `  scc-sim predict --code 228,209,2 --snr 6.6,6.696,6.698
  scc-sim predict --out theory.csv`,
		Args: arguments(0, 0),
	}
	flags := addSweepFlags(command, sweep.OfCode|sweep.OfQuality|sweep.OfFormat)
	flags.add("pam", "window", "iterations")
	flags.layer = append(flags.layer, sweep.Flag("decoder", decoder.Genie.Name))
	positions := addFlag(command, "positions", "100", "`count` of groups in the chain that density evolution follows",
		func(text string) (uint64, error) { return sweep.ParseCount(text, 2, 1000) })
	out := command.Flags().String("out", "", "CSV `file` to write as well")
	command.RunE = func(*cobra.Command, []string) error {
		plan, err := flags.plan()
		if err != nil {
			return err
		}
		if err := cmp.Or(badInput(results.CheckEnding(*out)), checkPredictionFile(*out)); err != nil {
			return err
		}
		var table report.Table
		for _, curve := range plan.Curves {
			config := curve.Base.Decoder
			evolution := theory.Evolution{
				Code: curve.Base.Code, Positions: int(*positions), WindowGroups: config.Int(decoder.WindowBlocks) - 1, Iterations: config.Int(decoder.Iterations),
			}
			if len(curve.Points) == 0 {
				curve.Points = aroundWaterfall(curve.Base, evolution)
			}
			for _, point := range curve.Points {
				table.Add(predictionFields(point, evolution)...)
			}
		}
		notef("note: density evolution and the floor both ignore miscorrections, and use hard decisions only")
		if err := table.Write(os.Stdout, plan.Format); err != nil || *out == "" {
			return err
		}
		return badInput(safefile.Write(*out, func(w io.Writer) error { return table.Write(w, report.CSV) }))
	}
	return command
}

// checkPredictionFile keeps predict from replacing anything but an earlier prediction.
func checkPredictionFile(path string) error {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil
	}
	source, err := results.Load(path, nil)
	if curves, _ := reference.Read(source); len(curves) == 0 || !curves[0].Theory {
		err = cmp.Or(err, fmt.Errorf("%s exists and is not a prediction; choose another name", path))
	}
	return badInput(err)
}

// aroundWaterfall gives points 0.05 dB apart, and 0.01 dB apart at the waterfall.
func aroundWaterfall(curve sim.Point, evolution theory.Evolution) (points []sim.Point) {
	centre := int(math.Round(100 * evolution.Threshold(curve.Channel.PAM, 1e-6)))
	for hundredths := centre - 40; hundredths <= centre+100; hundredths++ {
		if hundredths%5 == 0 || hundredths >= centre-3 && hundredths <= centre+3 {
			points = append(points, curve.AtSNR(float64(hundredths)/100))
		}
	}
	return points
}

func predictionFields(point sim.Point, evolution theory.Evolution) []report.Field {
	p := cmp.Or(point.Channel.Crossover, channel.NewPAM(point.Channel.PAM, point.Channel.SNR).BER())
	return append(systemFields(point)[1:],
		report.Int(evolution.WindowGroups+1).Named("window"), report.Int(evolution.Iterations).Named("iterations"),
		report.Exact(point.Channel.SNR).Named("snr_db"), results.EbN0Cell(point).Named("ebn0_db"), report.Digits(p, 6).Named("pre_ber"),
		report.Digits(evolution.BER(p), 5).Named(reference.EvolutionColumn), report.Digits(theory.Floor(point.Code, p), 5).Named(reference.FloorColumn),
	)
}
