package cli

import (
	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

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

` + formatsHelp,
		Example: `  scc-sim encode info.bin --out coded.npy
  scc-sim encode info.bin --layout ofec --out - --out-format hex`,
		Args: arguments(1, 1),
	}
	out := addBitsOutput(command, "coded bits")
	flags := addSweepFlags(command, sweep.OfCode|sweep.OfDataFile)
	command.RunE = func(_ *cobra.Command, paths []string) error {
		_, curve, err := flags.single()
		if err != nil {
			return err
		}
		code, err := staircase.New(curve.Base.Code)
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
		var blocks int64
		err = out.write(paths[0], sent, func(sink codec.Sink) (err error) {
			blocks, err = codec.Encode(command.Context(), code, source, sink)
			return err
		})
		if err == nil {
			noteInput(in)
			warnOfTransposition(in)
			notef("encoded %s of %v bits", english.Plural(int(blocks), "block", ""), sent)
		}
		return err
	}
	return command
}
