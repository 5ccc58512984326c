package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"scc-sim/internal/bch"
	"scc-sim/internal/decoder"
	"scc-sim/internal/report"
	"scc-sim/internal/sim"
	"scc-sim/internal/sweep"
	"scc-sim/internal/theory"
)

func infoCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "info",
		Short: "Describe a code and its decoder",
		Long: `Describe the resolved code: its field, polynomials, blocks and rate; the
decoder's latency and memory; and the Shannon limits at that rate.

Memory counts the window's decisions and soft information, with unquantised
reliabilities at 32 bits. The soft limit is that of bit-wise decoding.`,
		Example: "  scc-sim info --code 254,230,3 --pam 16",
		Args:    arguments(0, 0),
	}
	flags := addSweepFlags(command, sweep.OfCode|sweep.OfDecoder|sweep.OfModulation|sweep.OfFormat)
	command.RunE = func(*cobra.Command, []string) error {
		plan, err := flags.plan()
		if err != nil {
			return err
		}
		var table report.Table
		for i, curve := range plan.Curves {
			fields, err := describe(curve.Base)
			if err != nil {
				return err
			}
			if table.Add(fields...); plan.Format == report.Aligned {
				printFields(fields, i > 0)
			}
		}
		if plan.Format == report.Aligned {
			return nil
		}
		return table.Write(os.Stdout, plan.Format)
	}
	return command
}

// printFields prints one to a line, and leaves out blank ones.
func printFields(fields []report.Field, afterOthers bool) {
	if afterOthers {
		fmt.Println()
	}
	for _, field := range fields {
		if field.Cell.Text != "" {
			fmt.Printf("%-20s %s\n", field.Name, field.Cell.Text)
		}
	}
}

func describe(p sim.Point) ([]report.Field, error) {
	code, err := bch.New(p.Code)
	if err != nil {
		return nil, err
	}
	shape, window := p.Shape(), p.Decoder.Int(decoder.WindowBlocks)
	hard, soft := theory.HardLimit(p.Channel.PAM, shape.Rate()), theory.SoftLimit(p.Channel.PAM, shape.Rate())
	return append(systemFields(p),
		report.Int(code.Distance()).Named("d0"),
		report.Text(fmt.Sprintf("GF(2^%d)", code.Degree())).Named("field"),
		report.Text(fmt.Sprintf("0x%X", code.Primitive)).Named("primitive"),
		report.Text(fmt.Sprintf("0x%X", code.Generator())).Named("generator"),
		report.Int(code.Extension).Named("extension_bits"),
		report.Int(code.Shortening()).Named("shortened_bits"),
		report.Int(shape.Width).Named("block_width"),
		report.Int(shape.BlockBits()).Named("block_bits"),
		report.Int(shape.InfoBits()).Named("info_bits"),
		report.Decimals(shape.Rate(), 6).Named("rate"),
		report.Decimals(100*(1/shape.Rate()-1), 2).Named("overhead_percent"),
		report.Int(window).Named("window"),
		report.Int(window*shape.BlockBits()).Named("latency_bits"),
		report.Int(uint64(p.Decoder.MemoryBits(shape.BlockBits()))).Named("memory_bits"),
		report.Decimals(hard, 3).Named("hard_limit_snr_db"),
		report.Decimals(hard-p.EbN0Offset(), 3).Named("hard_limit_ebn0_db"),
		report.Decimals(soft, 3).Named("soft_limit_snr_db"),
		report.Decimals(soft-p.EbN0Offset(), 3).Named("soft_limit_ebn0_db"),
	), nil
}

// systemFields are the first columns of a results file.
func systemFields(p sim.Point) []report.Field {
	return []report.Field{
		report.Text(p.Decoder.Kind.Name).Named("decoder"),
		report.Int(p.Code.N).Named("n"), report.Int(p.Code.K).Named("k"), report.Int(p.Code.T).Named("t"),
		report.Int(p.Channel.PAM).Named("pam"),
	}
}
