package cli

import (
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"scc-sim/internal/codec"
	"scc-sim/internal/datafile"
	"scc-sim/internal/decoder"
	"scc-sim/internal/quant"
	"scc-sim/internal/report"
	"scc-sim/internal/staircase"
	"scc-sim/internal/sweep"
)

func decodeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "decode IN --out FILE",
		Short: "Decode your own LLRs or bits",
		Long: `Decode LLRs or hard decisions of blocks 1, 2, ... of a staircase, and write the
information bits of every block. It prints the shares of marked bits, flipped bits
and unsolved words, and warns if the LLRs' sign or scale looks wrong.

The last blocks lack the ones that would follow, and so are less well protected.

` + formatsHelp,
		Example: "  scc-sim encode info.bin --out coded.bin\n  scc-sim decode coded.bin --decoder anchor --out decoded.bin",
		Args:    arguments(1, 1),
	}
	out := command.Flags().String("out", "", "`file` for the information bits")
	content := addChoice(command, "input", datafile.Detect, "`kind` of values in the input", datafile.Detect, datafile.Bits, datafile.LLRs)
	flags := addSweepFlags(command, sweep.OfCode|sweep.OfDecoder|sweep.OfSign|sweep.OfSeed|sweep.OfFormat)
	flags.describe("decoder", "`name` of any decoder but genie (default isabm for LLRs, standard for bits)", "")
	command.RunE = func(_ *cobra.Command, paths []string) error {
		in, err := datafile.Open(paths[0], *content)
		if err != nil {
			return badInput(err)
		}
		defer in.Close()
		if in.Content == datafile.Bits {
			flags.defaults = sweep.Layer{sweep.Flag("decoder", decoder.Standard.Name)}
		}
		plan, curve, err := flags.single()
		if err != nil {
			return err
		}
		if err := checkDecoder(curve.Base.Decoder, in); err != nil {
			return err
		}
		decoding := codec.Decoding{Config: curve.Base.Decoder, Sign: curve.Sign, Seed: curve.Seed}
		if decoding.Code, err = staircase.New(curve.Base.Code); err != nil {
			return err
		}
		var summary codec.Report
		err = writeBlocks(in, *out, decoding.Code.Width, decoding.Code.InfoColumns, func(writer *datafile.Writer) (err error) {
			summary, err = decoding.Run(command.Context(), in, writer)
			return err
		})
		if err != nil {
			return err
		}
		for _, warning := range summary.Warnings {
			notef("warning: %s", warning)
		}
		var table report.Table
		table.Add(
			report.Text(decoding.Config.Kind.Name).Named("decoder"), report.Text(in.Content).Named("input"), report.Int(uint64(summary.Blocks)).Named("blocks"),
			report.Digits(summary.HUBs, 4).Named("hub_share"), report.Digits(summary.HRBs, 4).Named("hrb_share"),
			report.Digits(summary.Flipped, 4).Named("flipped_share"), report.Digits(summary.Unsolved, 4).Named("unsolved_share"),
		)
		return table.Write(os.Stdout, plan.Format)
	}
	return command
}

func checkDecoder(config decoder.Config, in *datafile.Reader) error {
	hard := slices.DeleteFunc(decoder.HardNames(), func(name string) bool { return decoder.Lookup(name).Config().Needs().Errors })
	switch needs := config.Needs(); {
	case needs.Errors:
		return badInputf("--decoder %s must know the sent bits, so only run can use it; choose another", config.Kind.Name)
	case needs.Detail > quant.HardDecisions && in.Content == datafile.Bits:
		return badInputf("--decoder %s needs LLRs, but %s holds bits; use %s", config.Kind.Name, in.Path, strings.Join(hard, " or "))
	}
	return nil
}
