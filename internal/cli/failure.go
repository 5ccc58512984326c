package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"scc-sim/internal/files/figure"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/failure"
	"scc-sim/internal/study/sweep"
)

func failureCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "failure --snr DB --out PICTURE",
		Short: "Draw one decoding failure, bit by bit",
		Long: `Simulate until an information bit stays wrong, and draw the blocks around it: the channel's
errors, the decoder's miscorrections, and which of both remained. It prints those counts for each block.

Another --seed gives another failure. The search uses one core, so choose an SNR at which run sees errors.
With --sampling rare, any SNR will do: the failure is then a typical one from the bottom of a ladder.`,
		Example: "  scc-sim failure --decoder standard --snr 7.3 --out failure.png",
		Args:    arguments(0, 0),
	}
	out := command.Flags().String("out", "", "`file`: the picture, as .png, .svg or .pdf")
	spans := addWhole(command, "spans", "6",
		"`count`: how many staircase blocks to draw; another layout shows as many bits, and a product code one block",
		2, 30)
	bar := addProgress(command)
	flags := addSweepFlags(command, ofOnePoint|sweep.OfLimits)
	flags.add("sampling", "effort")
	flags.describe("sampling",
		"`method`: direct waits for a failure, and so does full; rare finds one that is too rare to wait for", "direct")
	flags.describe("max-bits", "`count`: give up after this many information bits", "1e10")
	flags.describe("max-time", "give up after this `time`, such as 90s or 10m", "")
	command.RunE = func(*cobra.Command, []string) error {
		plan, curve, err := flags.onePoint()
		if err != nil {
			return err
		}
		if err := checkWindowFits(curve.Points[0]); err != nil {
			return err
		}
		if *out == "" {
			return badInputf("--out is missing; name the picture, as in --out failure.png")
		}
		if err := figure.CheckImageEnding(*out); err != nil {
			return badInput(err)
		}
		target, err := claimPicture(*out)
		if err != nil {
			return err
		}
		defer target.Close()
		search := failure.Search{
			Point:   curve.Points[0],
			Seed:    curve.Seed,
			MaxBits: curve.Budget.MaxBits,
			Report:  bar.watchDescent,
		}
		if shape := search.Point.Shape(); shape.Windowed() {
			search.Before = shape.Span
			search.After = (*spans-1)*shape.Span - 1
		}
		ctx := command.Context()
		if limit := curve.Budget.MaxTime; limit > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeoutCause(ctx, limit, failure.ErrNone)
			defer cancel()
		}
		found, err := search.Run(ctx)
		bar.clear()
		if errors.Is(err, failure.ErrNone) {
			return errors.New("the decoder did not fail within the limit; " +
				"make the channel worse, raise --max-bits or --max-time, or use --sampling rare")
		} else if err != nil {
			return err
		}
		if err := figure.Save(target, found.Picture(failureTitle(search, found))); err != nil {
			return err
		}
		return failureTable(found).Write(stdout, plan.Format)
	}
	return command
}

func failureTable(found failure.Failure) *tableout.Table {
	var table tableout.Table
	count := func(bits []uint32) tableout.Cell { return tableout.Int(len(bits)) }
	for _, block := range found.Blocks {
		table.Add(
			tableout.Int(uint64(block.Number)).Named("block"),
			count(block.Corrected).Named("errors_corrected"),
			count(block.Uncorrected).Named("errors_left"),
			count(block.Undone).Named("miscorrected_undone"),
			count(block.Miscorrected).Named("miscorrected_left"),
			count(block.WrongHRBs).Named("wrong_hrbs"),
		)
	}
	return &table
}

func failureTitle(search failure.Search, found failure.Failure) string {
	return fmt.Sprintf("%s\nseed %d: a failure at block %d", sim.PointLabel(search.Point), search.Seed, found.First)
}
