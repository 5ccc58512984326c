package cli

import (
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
	"scc-sim/internal/study"
	"scc-sim/internal/study/codec"
	"scc-sim/internal/study/sweep"
)

func decodeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "decode IN --out FILE",
		Short: "Decode your own LLRs or bits",
		Long: `Decode LLRs, marks or hard decisions of blocks 1, 2, ... of a code, and write the
information bits of every block. It prints the shares of marked bits, flipped bits
and unsolved words, and warns if the LLRs' sign or scale looks wrong. With --out -,
that table goes to standard error.

Except in a product code, the last blocks lack the ones that would follow, and so are
less well protected.

` + innerHelp + formatsHelp,
		Example: `  scc-sim encode info.bin --out coded.bin
  scc-sim decode coded.bin --decoder anchor --out decoded.bin
  scc-sim vectors --snr 6.8 --out-format bin --out-dir link
  scc-sim decode link/llrs.bin --raw-type float32 --out decoded.npy`,
		Args: arguments(1, 1),
	}
	out := addBitsOutput(command, "information bits")
	content := addChoice(command, "input", datafile.Detect, "`kind`: what the input holds",
		datafile.Detect, datafile.Bits, datafile.LLRs, datafile.Marks)
	flags := addSweepFlags(command, sweep.OfCode|sweep.OfDecoder|sweep.OfInner|
		sweep.OfDataFile|sweep.OfSeed|sweep.OfFormat)
	describeInnerFlags(flags)
	flags.describe("decoder",
		"`name`: any decoder but genie and external (default standard for bits or with --inner, "+
			"and isabm for LLRs and marks)", "")
	command.RunE = func(_ *cobra.Command, paths []string) error {
		in, err := openBlocks(paths[0], *content, flags)
		if err != nil {
			return err
		}
		defer in.Close()
		if in.Content == datafile.Bits {
			flags.defaults = sweep.Layer{sweep.Flag("decoder", decoder.Standard.Name)}
		}
		plan, curve, err := flags.single()
		if err != nil {
			return err
		}
		config := curve.Base.Decoder
		if in.Antipodal && *content == datafile.Detect && config.Needs().Detail > quant.HardDecisions {
			in.Content = datafile.LLRs // -1 and +1 are LLRs too, if poor ones
			in.Antipodal = false
		}
		if err := checkDecoder(curve.Base, in); err != nil {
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
		source, blockContent, err := blocksOf(in, code, inner)
		if err != nil {
			return err
		}
		decoding := codec.Decoding{Code: code, Config: config, Content: blockContent, Seed: curve.Seed}
		var report codec.Report
		err = out.write(paths[0], codec.InfoFrame(code), func(sink codec.Sink) (err error) {
			report, err = decoding.Run(command.Context(), source, sink)
			if err == nil && report.Failed && in.MustDecode {
				return badInputf("%s does not decode; say --array-order rows if its rows follow each other, "+
					"or else --array-order columns", in.Describe())
			}
			return err
		})
		if err != nil {
			return err
		}
		noteInput(in)
		if !code.Square { // where decoding would show it
			warnOfTransposition(in)
		}
		noteDecoding(report, in)
		if report.Failed && inner != nil {
			notef("note: with --inner, --interleave, --interleave-blocks and --seed must be those of the encoder, " +
				"and --inner-llr-bits needs the right --inner-llr-scale")
		}
		hadWrongBits := in.Content == datafile.Bits && report.Flipped > 0
		if warning := curve.Base.Channel.HardInputWarning(); warning != "" && hadWrongBits {
			notef("warning: %s", warning)
		}
		var tableTo io.Writer = stdout
		if out.isPipe() {
			tableTo = os.Stderr
		}
		return decodingTable(config, in.Content, report).Write(tableTo, plan.Format)
	}
	return command
}

// blocksOf returns a file's blocks, as the outer decoder gets them.
func blocksOf(in *datafile.Reader, code *staircase.Code, inner *codec.Inner) (codec.Source, datafile.Content, error) {
	if inner == nil {
		sent := codec.SentFrame(code)
		blocks, err := in.Fit(sent.Rows, sent.Columns)
		return blocks, in.Content, badInput(err)
	}
	if in.Content == datafile.Marks {
		return nil, "", badInputf("--inner decodes LLRs or bits, but %s holds marks; give one of those", in.Name)
	}
	words, err := in.Fit(codec.WordFrame.Rows, codec.WordFrame.Columns)
	if err != nil {
		return nil, "", badInputf("%w; if it holds the outer code's blocks, say --inner none", err)
	}
	return inner.Decoded(words, in.Content), datafile.Bits, nil
}

func decodingTable(config decoder.Config, content datafile.Content, report codec.Report) *tableout.Table {
	var table tableout.Table
	table.Add(
		tableout.Text(config.Kind.Name).Named("decoder"),
		tableout.Text(content).Named("input"),
		tableout.Int(uint64(report.Blocks)).Named("blocks"),
		tableout.Digits(report.HUBs, 4).Named("hub_share"),
		tableout.Digits(report.HRBs, 4).Named("hrb_share"),
		tableout.Digits(report.Flipped, 4).Named("flipped_share"),
		tableout.Digits(report.Unsolved, 4).Named("unsolved_share"),
	)
	return &table
}

func noteDecoding(report codec.Report, in *datafile.Reader) {
	switch signed := in.Content == datafile.LLRs || in.Antipodal; {
	case report.Polarity == codec.Inverted && signed:
		notef("warning: the LLR sign looks wrong: the first words decode better inverted; try --llr-sign %s",
			in.Sign().Other())
	case report.Polarity == codec.Inverted:
		notef("warning: the sign looks wrong: the first words decode better with their bits inverted; invert the input")
	case report.Polarity == codec.Unknowable && signed:
		notef("note: this code decodes just as well with every bit inverted, so a wrong --llr-sign cannot be noticed")
	}
	for _, warning := range report.Warnings {
		notef("warning: %s", warning)
	}
	if report.Failed && in.Shaped {
		notef("note: the order of the values was inferred from the array's shape; --array-order sets another")
	}
}

// checkBuildable refuses a decoder that no receiver could have.
func checkBuildable(point sim.Point) error {
	if point.Decoder.Kind.KnowsErrors {
		return badInputf("--decoder %s must know the sent bits, so only a simulation can use it; choose another",
			point.Decoder.Kind.Name)
	}
	return checkWindowFits(point)
}

// checkWindowFits refuses a system whose one window does not fit in memory.
func checkWindowFits(point sim.Point) error {
	_, err := study.Fit(point, sim.Budget{Blocks: 1}, 1)
	return badInput(err)
}

func checkDecoder(point sim.Point, in *datafile.Reader) error {
	config := point.Decoder
	knowsErrors := func(name string) bool { return decoder.Lookup(name).KnowsErrors }
	hard := slices.DeleteFunc(decoder.HardNames(), knowsErrors)
	switch soft := config.Needs().Detail > quant.HardDecisions; {
	case soft && in.Content == datafile.Bits:
		return badInputf("--decoder %s needs LLRs, but %s holds bits; use %s",
			config.Kind.Name, in.Name, strings.Join(hard, " or "))
	case soft && in.Content == datafile.Marks && config.Marking().MarkBits() == 0:
		return badInputf("--decoder %s reads reliabilities, which marks hold only if they are quantised; "+
			"give the --quant-bits that made %s, or decode LLRs",
			config.Kind.Name, in.Name)
	}
	return checkBuildable(point)
}
