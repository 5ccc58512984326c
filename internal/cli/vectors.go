package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/files/safefile"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/staircase"
	"scc-sim/internal/study/codec"
	"scc-sim/internal/study/sweep"
)

func vectorsCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "vectors --snr DB --out-dir FOLDER",
		Short: "Write golden vectors for a hardware encoder or decoder",
		Long: `Send random information over a seeded channel, decode it, and write every stage to a file:

  info      the encoder's input
  sent      the encoder's output
  received  the channel's hard decisions
  llrs      the channel's LLRs, in fixed point; the decoder sees exactly these
  marks     each hard decision with its marks and its quantised reliability
  decoded   the decoder's output

With --inner, sent, received and llrs hold the line's inner words. The outer encoder's
output is then outer-sent, and the outer decoder's input is outer-received.

A binary symmetric channel and --precode leave no LLRs. A hard or an unquantised soft decoder has no marks.
The folder also gets vectors.toml, with which decode gives the same output from these files, bit for bit.`,
		Example: "  scc-sim vectors --snr 6.7 --quant-bits 2 --out-dir golden\n" +
			"  scc-sim decode golden/marks.hex --config golden/vectors.toml --out again.hex",
		Args: arguments(0, 0),
	}
	folder := command.Flags().String("out-dir", "", "`folder`: where to write the files")
	formats := addFlag(command, "out-format", "hex,npy",
		"`list`: formats to write: hex, npy, txt, csv, bin", parseFormats)
	command.RegisterFlagCompletionFunc("out-format", completeList(datafile.Names(datafile.Writable)))
	blocks := addWhole(command, "blocks", "",
		"`count`: blocks to send (default four times the window, or 4 of a product code)", 1, 1<<30)
	llrBits := addWhole(command, "llr-bits", "16", "`count`: bits in an LLR, with its sign", 2, 24)
	fractionBits := addWhole(command, "llr-fraction-bits", "",
		"`count`: bits of an LLR after the binary point (default half of --llr-bits, "+
			"or fewer so that 5 remain before it)", 0, 23)
	wordBits := addWhole(command, "word-bits", "",
		"`count`: bits on each line of a hex file of bits, where that divides a block (default a row of a block)",
		1, 1<<20)
	flags := addSweepFlags(command, ofOnePoint)
	command.RunE = func(*cobra.Command, []string) error {
		plan, curve, err := flags.onePoint()
		if err != nil {
			return err
		}
		golden := codec.Golden{
			Point:  curve.Points[0],
			Seed:   curve.Seed,
			Blocks: *blocks,
			LLR:    datafile.Word{Content: datafile.LLRs, Bits: *llrBits, FractionBits: *fractionBits},
		}
		if golden.Blocks == 0 {
			golden.Blocks = 4 * (golden.Point.Decoder.Delay() + 1)
		}
		if !command.Flags().Changed("llr-fraction-bits") {
			golden.LLR.FractionBits = min(*llrBits/2, max(*llrBits-5, 0)) // at least +-16, if the word allows
		}
		if err := checkBuildable(golden.Point); err != nil {
			return err
		}
		code, err := staircase.New(golden.Point.Code)
		if err != nil {
			return err
		}
		if golden.Point.Channel.Has(channel.Inner) {
			if err := golden.Inner(code).Check(); err != nil {
				return badInput(err)
			}
		}
		files, err := listVectorFiles(golden.Vectors(code), *formats, *folder, *wordBits)
		if err != nil {
			return err
		}
		outcome, err := writeVectors(command.Context(), golden, code, *folder, files)
		if err != nil {
			return err
		}
		blocksSent := english.Plural(golden.Blocks, "block", "")
		notef("%s: the channel made %d errors, and %d information bits stay wrong, "+
			"%d of them after the input has ended",
			blocksSent, outcome.ChannelErrors, outcome.RemainingErrors, outcome.TailErrors)
		return vectorsTable(files).Write(stdout, plan.Format)
	}
	return command
}

func parseFormats(text string) (formats []datafile.Format, err error) {
	for name := range strings.SplitSeq(text, ",") {
		choice, err := sweep.Choose(name, datafile.Names(datafile.Writable))
		if err != nil {
			return nil, err
		}
		if !slices.Contains(formats, datafile.Format(choice)) {
			formats = append(formats, datafile.Format(choice))
		}
	}
	return formats, nil
}

// vectorFile is a vector in one format.
type vectorFile struct {
	codec.Vector
	format datafile.Format
	path   string
}

func listVectorFiles(
	vectors []codec.Vector, formats []datafile.Format, folder string, wordBits int,
) (files []vectorFile, err error) {
	if folder == "" {
		return nil, badInputf("--out-dir is missing; name a folder for the files, as in --out-dir golden")
	}
	var misfits []string
	regrouped := false
	for _, format := range formats {
		for _, vector := range vectors {
			isHexOfBits := format == datafile.Hex && vector.Word.Content == datafile.Bits
			if isHexOfBits && wordBits > 0 {
				size := vector.Frame.Size()
				if size%wordBits == 0 {
					vector.Frame = codec.Frame{Rows: size / wordBits, Columns: wordBits}
					vector.Word.Bits = wordBits
					regrouped = true
				} else {
					misfits = append(misfits, fmt.Sprintf("%s (%d bits)", vector.Name, size))
				}
			}
			files = append(files, vectorFile{vector, format, filepath.Join(folder, vector.Name+"."+string(format))})
		}
	}
	if list := strings.Join(misfits, ", "); list != "" && !regrouped {
		return nil, badInputf("--word-bits %d does not divide a block of %s; choose a divisor, or drop it",
			wordBits, list)
	} else if list != "" {
		notef("note: --word-bits %d does not divide a block of %s, so those files keep a row on each line",
			wordBits, list)
	}
	return files, checkNoStrayVectors(folder, files)
}

// checkNoStrayVectors refuses a file of an earlier set, which would pass for a part of this one.
func checkNoStrayVectors(folder string, files []vectorFile) error {
	for _, name := range codec.VectorNames {
		for _, format := range datafile.Writable {
			path := filepath.Join(folder, name+"."+string(format))
			belongs := slices.ContainsFunc(files, func(f vectorFile) bool { return f.path == path })
			if _, err := os.Stat(path); err == nil && !belongs {
				return badInputf("%s is there already, and would not belong to these vectors; "+
					"remove it, or choose another --out-dir", path)
			}
		}
	}
	return nil
}

func writeVectors(
	ctx context.Context, golden codec.Golden, code *staircase.Code, folder string, files []vectorFile,
) (outcome codec.Outcome, err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return outcome, badInputf("%w; check --out-dir", err)
	}
	paths := []string{filepath.Join(folder, "vectors.toml")}
	for _, f := range files {
		paths = append(paths, f.path)
	}
	var targets []*safefile.Target
	for _, path := range paths {
		target, err := safefile.Claim(path)
		if err != nil {
			return outcome, badInput(err)
		}
		defer target.Close()
		targets = append(targets, target)
	}
	err = safefile.ReplaceAll(targets, func(opened []*os.File) (err error) {
		if err := writeVectorsConfig(opened[0], golden); err != nil {
			return err
		}
		outcome, err = fillVectorFiles(ctx, golden, code, files, opened[1:])
		return err
	})
	return outcome, err
}

func writeVectorsConfig(w io.Writer, golden codec.Golden) error {
	const heading = "# Golden vectors of scc-sim %s, made with --blocks %d --llr-bits %d --llr-fraction-bits %d.\n"
	config := sweep.FormatVectorsConfig(golden.Point, golden.Seed)
	_, err := fmt.Fprintf(w, heading+"%s", Version, golden.Blocks, golden.LLR.Bits, golden.LLR.FractionBits, config)
	return err
}

func fillVectorFiles(
	ctx context.Context, golden codec.Golden, code *staircase.Code, files []vectorFile, opened []*os.File,
) (codec.Outcome, error) {
	sinks := map[string][]codec.Sink{}
	var writers []*datafile.Writer
	for i, f := range files {
		writer := datafile.NewWriter(opened[i], f.format, f.Word, f.Frame.Rows, f.Frame.Columns)
		sinks[f.Name] = append(sinks[f.Name], writer)
		writers = append(writers, writer)
	}
	outcome, err := golden.Run(ctx, code, sinks)
	for _, writer := range writers {
		if err == nil {
			err = writer.Finish()
		}
	}
	return outcome, err
}

// vectorsTable gives the width and depth of the memory that each file fills.
func vectorsTable(files []vectorFile) *tableout.Table {
	var table tableout.Table
	for _, f := range files {
		words := f.Frame.Size()
		if f.Word.Content == datafile.Bits {
			words = f.Frame.Rows
		}
		table.Add(
			tableout.Text(f.path).Named("file"),
			tableout.Int(uint64(f.Word.Bits)).Named("word_bits"),
			tableout.Int(uint64(words)).Named("words_per_block"),
			tableout.Int(uint64(words)*uint64(f.Blocks)).Named("words"),
		)
	}
	return &table
}
