package decoder_test

import (
	"context"
	"fmt"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

// Standard decoding, a word at a time.
func ExampleHardWords() {
	plain := &decoder.Kind{
		Name: "plain",
		Rule: decoder.HardWords(func(decoder.Options) func(*decoder.Word) {
			return func(word *decoder.Word) {
				if errors, ok := word.Decode(); ok {
					word.Flip(errors...)
				}
			}
		}),
	}
	fmt.Println(bitErrors(plain, 7.1), bitErrors(decoder.Standard, 7.1))
	// Output: 5423 5423
}

// A decoder with an option of its own. It refuses a correction whose bits are too reliable,
// and then tries again with the least reliable bit flipped.
func ExampleSoftWords() {
	costLimit := &decoder.Option{Name: "cost-limit", Help: "highest sum of |LLR| that a correction may flip", Max: 100}
	thrifty := &decoder.Kind{
		Name:     "thrifty",
		Defaults: decoder.Settings{costLimit.At(6), decoder.PlainGroups.At(2)},
		Rule: decoder.SoftWords(func(options decoder.Options) func(*decoder.SoftWord) {
			limit := options.Number(costLimit)
			return func(word *decoder.SoftWord) {
				for _, guess := range [][]int{nil, word.LeastReliable(1, 0)} {
					errors, ok := word.Decode(guess...)
					cost := 0.0
					for _, position := range errors {
						cost += word.Reliability(position)
					}
					if ok && cost <= limit {
						word.Flip(errors...)
						return
					}
				}
			}
		}),
	}
	fmt.Println(bitErrors(thrifty, 7.1), bitErrors(decoder.Standard, 7.1))
	// Output: 0 5423
}

// bitErrors counts 64 blocks of the paper's code. Once a decoder is listed in Kinds, the command line does this.
func bitErrors(kind *decoder.Kind, snr float64) uint64 {
	code, err := staircase.Of(bch.Params{N: 256, K: 239, T: 2}).Resolve()
	if err != nil {
		panic(err)
	}
	point := sim.Point{
		Code:     code,
		Decoder:  kind.Config(),
		Channel:  channel.Model{Kind: channel.AWGN, PAM: 2, SNR: snr},
		Sampling: sim.Full,
		Chain:    sim.ChainLength{WarmUp: 16, Counted: 64},
	}
	result, err := sim.Runner{Seed: 1}.Run(context.Background(), sim.Result{Point: point}, sim.Budget{Blocks: 64})
	if err != nil {
		panic(err)
	}
	return result.BitErrors
}
