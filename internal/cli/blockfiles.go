package cli

import (
	"cmp"
	"errors"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/safefile"
	"scc-sim/internal/param"
	"scc-sim/internal/staircase"
	"scc-sim/internal/study/codec"
	"scc-sim/internal/study/sweep"
)

const formatsHelp = `A file's ending says its format: .bin is packed bits, the most significant
first; .txt and .csv are numbers; .npy is a NumPy array; .hex is for $readmemh.
The input may also be .npz or .mat, gzipped, or binary of a --raw-type.
Values come in the order sent, which is row by row except in oFEC.

IN and --out may be - for standard input and output.`

// innerHelp is for encode and decode.
const innerHelp = `With --inner, the coded file holds the line's inner words of 128 bits instead of
blocks. Zeros fill the last word. --interleave then lies between the two codes, in
an order that --seed fixes.

`

// describeInnerFlags describes, for encode or decode, the options that the files only know with an inner code.
func describeInnerFlags(flags *sweepFlags) {
	flags.describe(channel.Interleave.Name, "with --inner: shuffle each block's bits between the two codes", "")
}

// innerOf returns the inner code of a command's files, or nil if they hold blocks.
func innerOf(flags *sweepFlags, curve sweep.Curve, code *staircase.Code) (*codec.Inner, error) {
	for _, option := range []*param.Option{channel.Shaping, channel.Precode} {
		if flags.loaded.Has(option.Name) {
			notef("note: the config's %s is a part of the modulation, which the files do not go through", option.Name)
		}
	}
	if curve.Base.Channel.Has(channel.Inner) {
		inner := &codec.Inner{Code: code, Model: curve.Base.Channel, Seed: curve.Seed}
		return inner, badInput(inner.Check())
	}
	return nil, nil
}

// openBlocks opens the input of encode or decode.
func openBlocks(path string, content datafile.Content, flags *sweepFlags) (*datafile.Reader, error) {
	options, err := flags.fileOptions()
	if err != nil {
		return nil, err
	}
	if path == datafile.Pipe && term.IsTerminal(int(os.Stdin.Fd())) {
		return nil, badInputf("standard input is a terminal; pipe the data in, or name a file")
	}
	options.Content = content
	in, err := datafile.Open(path, options)
	return in, badInput(err)
}

// noteInput says what was understood of the input, and what is in doubt.
func noteInput(in *datafile.Reader) {
	notef("read %s", in.Describe())
	for _, warning := range in.Warnings {
		notef("warning: %s", warning)
	}
}

func warnOfTransposition(in *datafile.Reader) {
	if in.MayBeTransposed {
		notef("warning: MATLAB's reshape gives %s this shape too, in another order; "+
			"say --array-order columns if that made it, or else --array-order rows", in.Name)
	}
}

// bitsOutput is where encode and decode write.
type bitsOutput struct {
	path   *string
	format *datafile.Format
}

func addBitsOutput(command *cobra.Command, what string) bitsOutput {
	path := command.Flags().String("out", "", "`file`: where to write the "+what+"; - is standard output")
	format := addChoice(command, "out-format", "",
		"`format`: the format of --out, if not that of its ending (or txt for -)", datafile.Writable...)
	return bitsOutput{path, format}
}

func (o bitsOutput) isPipe() bool { return *o.path == datafile.Pipe }

// write has fill write blocks of bits. A file appears only when it is whole.
func (o bitsOutput) write(inputPath string, frame codec.Frame, fill func(codec.Sink) error) error {
	path := *o.path
	format := cmp.Or(*o.format, datafile.FormatOf(path))
	if o.isPipe() {
		format = cmp.Or(format, datafile.Text)
	}
	writeTo := func(file *os.File) error {
		word := datafile.Word{Content: datafile.Bits, Bits: frame.Columns}
		writer := datafile.NewWriter(file, format, word, frame.Rows, frame.Columns)
		err := fill(writer)
		if _, ok := errors.AsType[codec.InputError](err); ok {
			return badInput(err)
		} else if err != nil {
			return err
		}
		return writer.Finish()
	}
	isBinary := format == datafile.Raw || format == datafile.NumPy
	switch {
	case path == "" || !o.isPipe() && sameFile(inputPath, path):
		return badInputf("--out must name a file other than the input, as in --out bits.bin, " +
			"or be - for standard output")
	case !format.IsWritable():
		return badInputf("%s: the ending says the format; "+
			"use .bin (packed bits), .txt, .csv, .npy or .hex, or add --out-format", path)
	case o.isPipe() && isBinary && term.IsTerminal(int(os.Stdout.Fd())):
		return badInputf("standard output is a terminal, and --out-format %s is binary; pipe it on, or name a file",
			format)
	case o.isPipe() && format == datafile.NumPy:
		return throughTemporaryFile(writeTo)
	case o.isPipe():
		return writeTo(os.Stdout)
	case results.IsResultsFile(path):
		return badInputf("%s holds simulation results; choose another name", path)
	}
	target, err := safefile.Claim(path)
	if err != nil {
		return badInput(err)
	}
	defer target.Close()
	return target.Replace(writeTo)
}

// throughTemporaryFile sends a file to standard output whose start is only known at the end, as an array's shape is.
func throughTemporaryFile(write func(*os.File) error) error {
	file, err := os.CreateTemp("", "scc-sim-*.npy")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	defer file.Close()
	if err := write(file); err != nil {
		return err
	}
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	_, err = io.Copy(stdout, file)
	return err
}
