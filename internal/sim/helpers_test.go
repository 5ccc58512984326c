package sim

import (
	"context"
	"runtime"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/staircase"
)

var (
	paperCode = bch.Params{N: 256, K: 239, T: 2}
	smallCode = bch.Params{N: 62, K: 49, T: 2}
)

func awgn(pam int, snr float64) channel.Model {
	return channel.Model{Kind: channel.AWGN, PAM: pam, SNR: snr}
}

func interleaved(m channel.Model) channel.Model { return m.With(channel.Interleave.At(1)) }

func withInner(m channel.Model) channel.Model { return interleaved(m).With(channel.Inner.At(1)) }

func shaped(m channel.Model, entropy float64) channel.Model {
	return m.With(channel.Shaping.At(entropy))
}

func testPoint(tb testing.TB, kind *decoder.Kind, code bch.Params, model channel.Model) Point {
	tb.Helper()
	return layoutPoint(tb, kind, staircase.Of(code), model)
}

func layoutPoint(tb testing.TB, kind *decoder.Kind, code staircase.Params, model channel.Model) Point {
	tb.Helper()
	code, err := code.Resolve()
	if err != nil {
		tb.Fatal(err)
	}
	schedule := code.Shape().Schedule
	return Point{Code: code, Decoder: kind.On(schedule), Channel: model, Sampling: Direct, Chain: DefaultChainOn(schedule)}
}

func mustRun(tb testing.TB, seed uint64, start Result, budget Budget) Result {
	tb.Helper()
	result, err := Runner{Seed: seed, Workers: runtime.GOMAXPROCS(0)}.Run(context.Background(), start, budget)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}
