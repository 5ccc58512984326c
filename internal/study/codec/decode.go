package codec

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
)

// Decoding is how to decode a file.
type Decoding struct {
	Code *staircase.Code
	// Config must suit the content, and need no genie.
	Config decoder.Config
	// Content is what the source gives: bits, marks, or LLRs that are positive for a 1.
	Content datafile.Content
	// Seed fixes the decoder's random choices.
	Seed uint64
}

// Report says how a file decoded.
type Report struct {
	Blocks int64
	// The shares are of code bits, and Unsolved of words. The marks are NaN for a decoder that has none.
	HUBs, HRBs, Flipped, Unsolved float64
	// Polarity says whether the input looks inverted.
	Polarity Polarity
	// Failed says that many words stay unsolved.
	Failed   bool
	Warnings []string
}

var errTransposed = errors.New("the blocks do not decode, and would if they were transposed; " +
	"save each block row by row, or for an array try the other --array-order")

// Run decodes a chain from its block 1 on, and writes every block's information bits.
func (d Decoding) Run(ctx context.Context, in Source, out Sink) (Report, error) {
	code := d.Code
	n := code.BlockBits()
	places := infoPlacesOf(code)
	marking := d.Config.Marking()
	window := d.Config.NewWindow(code)
	window.Reset(rng.Key(d.Seed))
	values := quant.NewLLRs(n)
	info := make([]float32, code.InfoBits())
	block := quant.NewBlock(n, marking.Detail)
	received := make([]bitvec.Vector, window.Delay()+1) // hard decisions, in a ring
	for i := range received {
		received[i] = code.NewBlock()
	}
	var report Report // which holds counts until the end
	scales := newScaleCheck(d, window.Delay()+1)
	first := firstBlocks{code: code}

	for step, more := int64(0), true; ; step++ {
		if more {
			var err error
			more, err = next(ctx, in, values)
			if err != nil {
				return report, err
			}
		}
		var decoded bitvec.Vector
		if more {
			if err := d.receive(block, values, marking); err != nil {
				return report, InputError{fmt.Errorf("block %d: %w", step+1, err)}
			}
			report.Blocks++
			if marking.Detail >= quant.Marks {
				report.HUBs += float64(block.HUB.Weight(n))
				report.HRBs += float64(block.HRB.Weight(n))
			}
			if len(first.blocks) < tellingBlocks(code) {
				first.blocks = append(first.blocks, slices.Clone(block.Bits))
			}
			scales.arrive(step, values[:n])
			copy(received[step%int64(len(received))], block.Bits)
			decoded = window.Push(block)
		} else if step < report.Blocks+int64(window.Delay()) {
			decoded = window.Drain()
		} else {
			break
		}
		if decoded == nil {
			continue
		}
		changes := received[(step+1)%int64(len(received))]
		changes.Xor(changes, decoded)
		leaving := step - int64(window.Delay())
		fullyCrossed := more || leaving+int64(code.Reach) < report.Blocks // later blocks keep their errors
		if fullyCrossed {
			scales.leave(leaving, changes)
		}
		report.Flipped += float64(changes.Weight(n))
		report.Unsolved += float64(window.UnsolvedLeaving())
		if err := out.Write(places.unpack(info, decoded)); err != nil {
			return report, err
		}
	}
	return d.conclude(report, first, scales)
}

// conclude turns a report's counts into shares, and judges them.
func (d Decoding) conclude(report Report, first firstBlocks, scales *scaleCheck) (Report, error) {
	bits := float64(report.Blocks) * float64(d.Code.BlockBits())
	report.HUBs /= bits
	report.HRBs /= bits
	report.Flipped /= bits
	report.Unsolved = report.Unsolved / bits * float64(d.Code.Columns)
	if d.Config.Marking().Detail < quant.Marks {
		report.HUBs, report.HRBs = math.NaN(), math.NaN()
	}
	// The last blocks lack the words that would cross them, so some of their rows stay unsolved on any noisy channel.
	const manyUnsolved = 0.05
	lastBlocks := float64(d.Code.Reach) / float64(report.Blocks)
	report.Failed = report.Unsolved > manyUnsolved+lastBlocks
	if report.Unsolved > manyUnsolved && first.lookTransposed() {
		return report, InputError{errTransposed}
	}
	report.Polarity = first.polarity()
	report.Warnings = d.warnings(report, scales)
	return report, nil
}

// receive fills a block from a source's values, which it may overwrite.
func (d Decoding) receive(block *quant.Block, values []float32, marking quant.Config) error {
	n := d.Code.BlockBits()
	switch d.Content {
	case datafile.Marks:
		return marking.ReceiveMarks(block, values[:n])
	case datafile.Bits:
		toAntipodal(values[:n])
	}
	marking.Receive(block, values)
	return nil
}

func (d Decoding) warnings(report Report, scales *scaleCheck) (warnings []string) {
	if scales != nil {
		scaling := scales.scaling(report.Failed)
		if blind := scaling.BlindErrors(); blind != "" {
			warnings = append(warnings, blind+"; if there are none, check that the LLRs are in two's complement")
		}
		marksSayNothing := report.HRBs == 0 || report.HRBs == 1 && report.Flipped > 0
		if warning := d.Config.ScaleWarning(scaling); warning != "" {
			warnings = append(warnings, warning)
		} else if marksSayNothing {
			warnings = append(warnings, "the LLR scale looks wrong: the marks do not tell bits apart; "+
				"check --llr-scale, or use a hard decoder")
		}
	}
	if report.Failed {
		warnings = append(warnings, fmt.Sprintf("%.0f %% of the words stay unsolved; "+
			"check --code, --layout, --primitive, the values' type, order, sign and scale, "+
			"and that the file starts at block 1, or else the channel is too noisy", 100*report.Unsolved))
	}
	return warnings
}
