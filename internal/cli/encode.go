package cli

import (
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/staircase"
	"scc-sim/internal/study/codec"
	"scc-sim/internal/study/sweep"
)

func encodeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "encode IN --out FILE",
		Short: "Encode your own bits",
		Long: `Encode a whole number of blocks of information bits, and write blocks 1, 2, ...
of the code and nothing else.

` + innerHelp + formatsHelp,
		Example: `  scc-sim encode info.bin --out coded.npy
  scc-sim encode info.bin --layout ofec --out - --out-format hex
  scc-sim encode info.bin --inner hamming --out line.bin`,
		Args: arguments(1, 1),
	}
	out := addBitsOutput(command, "coded bits")
	flags := addSweepFlags(command, sweep.OfCode|sweep.OfInner|sweep.OfSeed|sweep.OfDataFile)
	describeInnerFlags(flags)
	flags.hide(channel.InnerTestBits, channel.InnerLLRBits, channel.InnerLLRScale)
	command.RunE = func(_ *cobra.Command, paths []string) error {
		curve, err := singleEncoder(flags)
		if err != nil {
			return err
		}
		code, err := staircase.New(curve.Base.Code)
		if err != nil {
			return err
		}
		inner, err := innerOf(flags, curve, code)
		if err != nil {
			return err
		}
		in, err := openBlocks(paths[0], datafile.Information, flags)
		if err != nil {
			return err
		}
		defer in.Close()
		info, sent := codec.InfoFrame(code), codec.SentFrame(code)
		source, err := in.Fit(info.Rows, info.Columns)
		if err != nil {
			return badInput(err)
		}
		encoded := codec.NewEncoded(code, source)
		coded, frame := codec.Source(encoded), sent
		if inner != nil {
			coded, frame = inner.Encoded(encoded), codec.WordFrame
		}
		err = out.write(paths[0], frame, func(sink codec.Sink) error {
			return codec.Copy(command.Context(), sink, coded, frame)
		})
		if err != nil {
			return err
		}
		noteInput(in)
		warnOfTransposition(in)
		summary := fmt.Sprintf("encoded %s of %v bits", english.Plural(int(encoded.Blocks), "block", ""), sent)
		if inner != nil {
			summary += fmt.Sprintf(", in %d inner words", inner.Words(encoded.Blocks))
		}
		notef("%s", summary)
		return nil
	}
	return command
}

// singleEncoder takes curves for one if they differ only in a seed that no interleaver uses.
func singleEncoder(flags *sweepFlags) (sweep.Curve, error) {
	plan, err := flags.plan()
	if err != nil {
		return sweep.Curve{}, err
	}
	curves := slices.CompactFunc(plan.Curves, func(a, b sweep.Curve) bool {
		return a.Base.Curve() == b.Base.Curve() && !a.Base.Channel.Has(channel.Interleave)
	})
	return curves[0], flags.checkSingle(curves)
}
