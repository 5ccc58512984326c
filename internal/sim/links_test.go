package sim

import (
	"math"
	"sync/atomic"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/staircase"
)

// The BERs are from an independent model, and are good to 4 %. Each count here has an interval of its own.
func TestKnownBERsOfRealLinks(t *testing.T) {
	if testing.Short() {
		t.Skip("counts nine systems")
	}
	g709 := staircase.Params{Params: staircase.G709.Component, Layout: staircase.G709}
	usual := staircase.Of(paperCode)
	dfe := func(snr, tap float64) channel.Model { return awgn(4, snr).With(channel.DFETap.At(tap)) }
	bursts := awgn(2, 6.6).With(channel.BurstShare.At(0.01), channel.BurstLength.At(2))
	for _, c := range []struct {
		kind  *decoder.Kind
		code  staircase.Params
		model channel.Model
		want  float64
	}{
		{decoder.Standard, g709, withInner(awgn(4, 13.35)), 5.0e-3},
		{decoder.Standard, g709, withInner(awgn(4, 13.5)).With(channel.Interleave.At(0)), 2.5e-3},
		{decoder.Standard, usual, shaped(awgn(8, 12.85), 2.1328), 3.4e-3},
		{decoder.ISABM, usual, shaped(awgn(8, 11.9), 2.1328), 7.6e-3},
		{decoder.Standard, usual, shaped(awgn(16, 18.55), 3.1328), 5.0e-3},
		{decoder.ISABM, usual, bursts, 6.5e-3},
		{decoder.Standard, usual, dfe(14.5, 0.5), 4.2e-3},
		{decoder.Standard, usual, dfe(15.5, 1), 7.1e-3},
		{decoder.Standard, usual, dfe(14.8, 1).With(channel.Precode.At(1)), 3.7e-3},
	} {
		p := layoutPoint(t, c.kind, c.code, c.model)
		budget := Budget{Blocks: 8192}
		if c.code == g709 {
			p.Chain, budget.Blocks = ChainLength{WarmUp: 32, Counted: 96}, 384
		}
		for _, p.Sampling = range []Sampling{Full, Direct} {
			r := mustRun(t, 1, Result{Point: p}, budget)
			low, high := r.Interval()
			if low > 1.04*c.want || high < 0.96*c.want || high > 1.3*low || math.Abs(r.PreBER()/p.Channel.PreBER()-1) > 0.005 {
				t.Errorf("%s: the BER is %.3g (%.3g to %.3g) from %.4g; want %g", p.ID(), r.BER(), low, high, r.PreBER(), c.want)
			}
		}
	}
}

// The counts go through the real inner decoder and the real order of bits.
func TestEstimatesMeetCountsBehindAnInnerCodeAndUnderShaping(t *testing.T) {
	if testing.Short() {
		t.Skip("counts and estimates five systems")
	}
	for _, c := range []struct {
		kind  *decoder.Kind
		model channel.Model
	}{
		{decoder.Standard, withInner(awgn(4, 0))},
		{decoder.Standard, shaped(awgn(8, 0), 2.2)},
		{decoder.Standard, interleaved(shaped(awgn(4, 0), 1.6))},
		{decoder.ISABM, shaped(awgn(8, 0), 2.2)},
		{decoder.SABM, interleaved(shaped(awgn(8, 0), 2.2))},
	} {
		p := testPoint(t, c.kind, bch.Params{N: 100, K: 85, T: 2}, c.model) // whose blocks leave 8-PAM a filling
		p.Decoder = p.Decoder.With(decoder.WindowBlocks, 5).With(decoder.Iterations, 3)
		system, err := p.RareSystem()
		if err != nil {
			t.Fatal(err)
		}
		limit, _ := rare.Survey(system, new(atomic.Bool))
		p = p.AtSNR(limit.SNR + 0.02)
		count := mustRun(t, 1, Result{Point: p}, Budget{Blocks: 300_000})
		p.Sampling, p.Effort = Rare, 0.3
		estimate := mustRun(t, 1, Result{Point: p}, Budget{Estimates: WalkerBudget{Walkers: 10}})
		t.Logf("%s: count %.3g of %.0f events, estimate %.3g", p.ID(), count.BER(), count.Events(), estimate.BER())
		if ratio := estimate.BER() / count.BER(); !(ratio > 0.5 && ratio < 2) {
			t.Errorf("%s: the estimate is %+v, and the count %.2g", p.ID(), estimate.Estimate(), count.BER())
		}
		if c.model.Has(channel.Inner) && !(math.Abs(estimate.InnerBER()/count.InnerBER()-1) < 0.01) {
			t.Errorf("the walkers measure the inner BER %.4g, and the chains %.4g", estimate.InnerBER(), count.InnerBER())
		}
	}
}

// One chain in a hundred lies in a burst that no decoder survives, and most short runs meet none.
func TestABoundLeavesRoomForALongBurstOfNoise(t *testing.T) {
	m := awgn(2, 10).With(channel.BurstShare.At(0.01), channel.BurstLength.At(1e9), channel.BurstNoise.At(10))
	p := testPoint(t, decoder.Standard, smallCode, m)
	r := mustRun(t, 1, Result{Point: p}, Budget{Blocks: 8 * 1024})
	truth := 0.01 * channel.NewPAM(2, 0).BER()
	if _, high := r.Interval(); r.BER() > truth/100 || high < truth {
		t.Errorf("the BER is %.3g, and at most %.3g; the truth is %.3g", r.BER(), high, truth)
	}
}

// Independent errors at this point's inner BER, near 4.8e-3, would leave a BER some decades lower.
func TestTheEstimateOf400ZRMeetsItsCount(t *testing.T) {
	if testing.Short() {
		t.Skip("runs four walkers on a large code")
	}
	const count = 1.8e-6 // 114 bursts in 2e11 bits
	g709 := staircase.Params{Params: staircase.G709.Component, Layout: staircase.G709}
	p := layoutPoint(t, decoder.Standard, g709, withInner(awgn(4, 13.47)))
	p.Sampling, p.Effort = Rare, 1
	got := mustRun(t, 1, Result{Point: p}, Budget{Estimates: WalkerBudget{Walkers: 4}})
	if got.BER() < count/3 || got.BER() > 3*count {
		t.Errorf("the estimate is %+v; want about %g", got.Estimate(), count)
	}
}
