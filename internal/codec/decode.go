package codec

import (
	"context"
	"fmt"
	"math"
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/bitvec"
	"scc-sim/internal/datafile"
	"scc-sim/internal/decoder"
	"scc-sim/internal/quant"
	"scc-sim/internal/rng"
	"scc-sim/internal/staircase"
)

// Decoding is how to decode a file.
type Decoding struct {
	Code *staircase.Code
	// Config must suit the file's content, and need no genie.
	Config decoder.Config
	Sign   datafile.Sign
	Seed   uint64
}

// Report says how a file decoded.
type Report struct {
	Blocks int64
	// The shares are of code bits, and Unsolved of words. The marks are NaN for a decoder that has none.
	HUBs, HRBs, Flipped, Unsolved float64
	Warnings                      []string
}

// Run decodes a chain from its block 1 on, and writes every block's information bits.
func (d Decoding) Run(ctx context.Context, in *datafile.Reader, out *datafile.Writer) (Report, error) {
	code, n := d.Code, d.Code.BlockBits()
	reader, err := newBlockReader(in, code.Width, code.Width)
	if err != nil {
		return Report{}, err
	}
	window, marking := decoder.NewWindow(code, d.Config), d.Config.Marking()
	window.Reset(rng.Key(d.Seed))
	llrs, block := quant.NewLLRs(n), quant.NewBlock(n, marking.Detail)
	received := make([]bitvec.Vector, window.Delay()+1) // hard decisions, in a ring
	for i := range received {
		received[i] = code.NewBlock()
	}
	var report Report
	var calibration quant.Calibration
	inverted := false

	for step, more := int64(0), true; more || step < report.Blocks+int64(window.Delay()); step++ {
		if more {
			if more, err = reader.next(ctx, llrs); err != nil {
				return report, err
			}
		}
		var decoded bitvec.Vector
		if more {
			d.toLLRs(llrs[:n], in.Content)
			calibration.Add(llrs[:n])
			marking.Receive(block, llrs)
			if marking.Detail >= quant.Marks {
				report.HUBs, report.HRBs = report.HUBs+float64(block.HUB.Weight(n)), report.HRBs+float64(block.HRB.Weight(n))
			}
			if report.Blocks++; step == 0 {
				inverted = looksInverted(code, block.Bits)
			}
			copy(received[step%int64(len(received))], block.Bits)
			decoded = window.Push(block)
		} else {
			decoded = window.Drain()
		}
		if decoded == nil {
			continue
		}
		changes := received[(step+1)%int64(len(received))]
		changes.Xor(changes, decoded)
		report.Flipped, report.Unsolved = report.Flipped+float64(changes.Weight(n)), report.Unsolved+float64(window.UnsolvedLeaving())
		if err := out.Write(decoded); err != nil {
			return report, err
		}
	}

	bits := float64(report.Blocks) * float64(n)
	report.HUBs, report.HRBs, report.Flipped, report.Unsolved = report.HUBs/bits, report.HRBs/bits, report.Flipped/bits, report.Unsolved/bits*float64(code.Width)
	if marking.Detail < quant.Marks {
		report.HUBs, report.HRBs = math.NaN(), math.NaN()
	}
	report.Warnings = d.warnings(report, in.Content, inverted, &calibration)
	return report, nil
}

// toLLRs makes values positive for a 1.
func (d Decoding) toLLRs(values []float32, content datafile.Content) {
	for i, value := range values {
		if content == datafile.Bits {
			values[i] = 2*value - 1
		} else if d.Sign == datafile.PositiveZero {
			values[i] = -value
		}
	}
}

// looksInverted tries block 1 both ways up. All ones is a codeword of many codes, so an inverted
// chain can decode without a fault; only the words that begin in the zero block give it away.
func looksInverted(code *staircase.Code, first bitvec.Vector) bool {
	rows, ones := make([]bch.Syndrome, code.Width), bch.Syndrome{}
	code.AddSyndromes(rows, make([]bch.Syndrome, code.Width), first, code.NewBlock())
	for _, column := range code.Component.Columns()[code.Width:] {
		ones = ones.Xor(column)
	}
	decodable := func(offset bch.Syndrome) (count float64) {
		for _, syndrome := range rows {
			result := code.Component.Decode(syndrome.Xor(offset))
			if result.Count != bch.Failed && !slices.ContainsFunc(result.Positions(), func(p uint16) bool { return int(p) < code.Width }) {
				count++
			}
		}
		return count
	}
	upright, inverted := decodable(bch.Syndrome{}), decodable(ones)
	return inverted-upright > 3*math.Sqrt(inverted+upright)
}

func (d Decoding) warnings(report Report, content datafile.Content, inverted bool, calibration *quant.Calibration) (warnings []string) {
	switch {
	case inverted && content == datafile.Bits:
		warnings = append(warnings, "the sign looks wrong: block 1 decodes better with its bits inverted; invert the input")
	case inverted:
		warnings = append(warnings, fmt.Sprintf("the LLR sign looks wrong: block 1 decodes better inverted; try --llr-sign %s", d.Sign.Other()))
	}
	// The last block has no words through its columns, so some of its rows stay unsolved on any noisy channel.
	failed := report.Unsolved > 0.05+1/float64(report.Blocks)
	if scale := d.Config.Number(decoder.LLRScale); scale > 0 {
		ber := report.Flipped
		if failed || report.Blocks < int64(d.Config.Int(decoder.WindowBlocks)) {
			ber = calibration.BERFromShape()
		}
		if warning := calibration.ScaleWarning(ber, scale); warning != "" {
			warnings = append(warnings, warning)
		} else if report.HRBs == 0 || report.HRBs == 1 && report.Flipped > 0 {
			warnings = append(warnings, "the LLR scale looks wrong: the marks do not tell bits apart; check --llr-scale, or use a hard decoder")
		}
	}
	if failed {
		warnings = append(warnings, fmt.Sprintf("%.0f %% of the words stay unsolved; check --code, --primitive, the LLRs' sign and scale, "+
			"and that the file starts at block 1, or else the channel is too noisy", 100*report.Unsolved))
	}
	return warnings
}
