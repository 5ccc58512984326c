package sim

import (
	"sync/atomic"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/ladder"
	"scc-sim/internal/staircase"
)

func estimatedPoint(t *testing.T, effort float64) Point {
	p := testPoint(t, decoder.ISABM, bch.Params{N: 32, K: 21, T: 2}, awgn(2, 5))
	p.Decoder, p.Sampling, p.Effort = p.Decoder.With(decoder.WindowBlocks, 4), Rare, effort
	return p
}

// If this fails on purpose, raise the Version of rare.Ladders with the new sample, and keep the rows of the old version apart.
func TestWalkersArePinned(t *testing.T) {
	got := mustRun(t, 1, Result{Point: estimatedPoint(t, 0.05)}, Budget{Estimates: WalkerBudget{Walkers: 1}})
	if want := "r2/1.894e-15/0/0/0/0/0/0/6.97e-15/0/0/3.775e-14/5.285e-13/0/0/0/9/3_x_3~5_of_them_HRBs"; got.Samples.String() != want || rare.Ladders.Version != 2 {
		t.Errorf("version %d gives %s", rare.Ladders.Version, got.Samples)
	}
}

// Every decoder meets every kind of layout and channel in turn, at a point where its errors can be counted too.
func TestEveryDecodersEstimateMeetsItsCount(t *testing.T) {
	if testing.Short() {
		t.Skip("counts and estimates twelve systems")
	}
	layouts := []*staircase.Layout{staircase.Staircase, staircase.Zipper, staircase.Product}
	models := []channel.Model{awgn(2, 0), interleaved(awgn(8, 0)), awgn(4, 0), awgn(2, 0)}
	for i, kind := range decoder.Kinds {
		p := layoutPoint(t, kind, staircase.Params{Params: bch.Params{N: 32, K: 21, T: 2}, Layout: layouts[(i+2)%3]}, models[i%4])
		p.Decoder = p.Decoder.With(decoder.QuantBits, float64(i%2*4)).With(decoder.TestBits, 2).With(decoder.Iterations, 2)
		p.Decoder = p.Decoder.With(decoder.WindowBlocks, float64(4*p.Decoder.Schedule.Span))
		system, err := p.RareSystem()
		if err != nil {
			t.Fatal(err)
		}
		limit, _ := rare.Survey(system, new(atomic.Bool))
		p = p.AtSNR(limit.SNR + 0.05)
		count := mustRun(t, 1, Result{Point: p}, Budget{Precision: 0.5, MaxBits: 1e7})
		p.Sampling, p.Effort = Rare, 0.2
		estimate := mustRun(t, 1, Result{Point: p}, Budget{Blocks: 1})
		countLow, countHigh := count.Interval()
		if low, high := estimate.Interval(); low > countHigh || high < countLow {
			t.Errorf("%s: the estimate is %+v, and the count %.2g (%.2g to %.2g)", p.ID(), estimate.Estimate(), count.BER(), countLow, countHigh)
		}
	}
}

// What stall removal leaves is mostly made by miscorrections, so whole planted patterns give only 6e-15 here.
func TestTheFloorUnderStallRemovalMeetsItsCount(t *testing.T) {
	if testing.Short() {
		t.Skip("estimates a floor of the default code")
	}
	const count = 1.8e-10 // 351 errors in 2e12 bits
	p := testPoint(t, decoder.Standard, bch.Params{N: 256, K: 239, T: 2}, awgn(2, 7.5))
	p.Decoder, p.Sampling, p.Effort = p.Decoder.With(decoder.StallRemoval, 1), Rare, 1
	got := mustRun(t, 1, Result{Point: p}, Budget{Estimates: WalkerBudget{Walkers: rare.LeastWalkers}}).Samples.Estimate()
	if got.BER < count/3 || got.BER > 3*count || got.High < count {
		t.Errorf("the estimate is %+v; want about %g", got, count)
	}
}

func TestMoreEffortNarrowsTheDefaultInterval(t *testing.T) {
	samples := make(rare.Samples, rare.LeastWalkers)
	r := Result{Point: estimatedPoint(t, 1), Samples: samples}
	for i := range samples {
		samples[i].Routes = 1
		samples[i].Readings[ladder.AllErrors].BER[ladder.Burst] = []float64{0.5e-15, 1.5e-15}[i%2]
	}
	// These walkers are within a factor of 2.1. That is enough for the usual effort, but four times as much asks for sqrt(3).
	for effort, want := range map[float64]Status{0.5: Precise, 1: Precise, 4: Running} {
		r.Effort = effort
		if got := DefaultBudget.verdict(&r, 1); got != want {
			t.Errorf("at effort %g the verdict on %+v is %s; want %s", effort, r.Estimate(), got, want)
		}
	}
}
