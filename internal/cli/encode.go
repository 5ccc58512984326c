package cli

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"scc-sim/internal/codec"
	"scc-sim/internal/datafile"
	"scc-sim/internal/results"
	"scc-sim/internal/safefile"
	"scc-sim/internal/staircase"
	"scc-sim/internal/sweep"
)

const formatsHelp = `A file's ending says its format: .bin is packed bits, the most significant
first; .txt and .csv are numbers; .npy is a NumPy array. Blocks go row by row.`

func encodeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "encode IN --out FILE",
		Short: "Encode your own bits",
		Long: `Encode a whole number of blocks of information bits, and write blocks 1, 2, ...
of the staircase and nothing else.

` + formatsHelp,
		Example: "  scc-sim encode info.bin --out coded.npy",
		Args:    arguments(1, 1),
	}
	out := command.Flags().String("out", "", "`file` for the coded bits")
	flags := addSweepFlags(command, sweep.OfCode)
	command.RunE = func(_ *cobra.Command, paths []string) error {
		_, curve, err := flags.single()
		if err != nil {
			return err
		}
		code, err := staircase.New(curve.Base.Code)
		if err != nil {
			return err
		}
		in, err := datafile.Open(paths[0], datafile.Bits)
		if err != nil {
			return badInput(err)
		}
		defer in.Close()
		var blocks int64
		err = writeBlocks(in, *out, code.Width, code.Width, func(writer *datafile.Writer) (err error) {
			blocks, err = codec.Encode(command.Context(), code, in, writer)
			return err
		})
		if err == nil {
			notef("encoded %d blocks of %d x %d bits", blocks, code.Width, code.Width)
		}
		return err
	}
	return command
}

// writeBlocks makes a file of the left columns of blocks. It appears only when it is whole.
func writeBlocks(in *datafile.Reader, path string, width, columns int, fill func(*datafile.Writer) error) error {
	if path == "" || sameFile(in.Path, path) {
		return badInputf("--out must name a file other than the input, as in --out bits.bin")
	}
	format, err := datafile.FormatOf(path)
	if err != nil {
		return badInput(err)
	}
	if results.IsResultsFile(path) {
		return badInputf("%s holds simulation results; choose another name", path)
	}
	target, err := safefile.Claim(path)
	if err != nil {
		return badInput(err)
	}
	defer target.Close()
	err = target.Replace(func(file *os.File) error {
		writer := datafile.NewWriter(file, format, width, columns)
		if err := fill(writer); err != nil {
			return err
		}
		return writer.Finish()
	})
	if _, ok := errors.AsType[codec.InputError](err); ok {
		return badInput(err)
	}
	return err
}
