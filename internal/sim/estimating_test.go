package sim

import (
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/decoder"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/ladder"
)

func estimatedPoint(t *testing.T, effort float64) Point {
	p := testPoint(t, decoder.ISABM, bch.Params{N: 32, K: 21, T: 2}, awgn(2, 5))
	p.Decoder, p.Sampling, p.Effort = p.Decoder.With(decoder.WindowBlocks, 4), Rare, effort
	return p
}

// If this fails on purpose, raise EstimatorVersion with the new sample, and keep the rows of the old version apart.
func TestWalkersArePinned(t *testing.T) {
	got := mustRun(t, 1, Result{Point: estimatedPoint(t, 0.05)}, Budget{Estimates: WalkerBudget{Walkers: 1}})
	if want := ""; got.Samples.String() != want || EstimatorVersion != 2 {
		t.Errorf("version %d gives %s", EstimatorVersion, got.Samples)
	}
}

func TestMoreEffortNarrowsTheDefaultInterval(t *testing.T) {
	r := Result{Point: estimatedPoint(t, 1), Samples: make(rare.Samples, rare.LeastWalkers)}
	for i := range r.Samples {
		r.Samples[i].Routes = 1
		r.Samples[i].Readings[ladder.AllErrors].BER[ladder.Burst] = []float64{0.5e-15, 1.5e-15}[i%2]
	}
	// These walkers are within a factor of 2.1. That is enough for the usual effort, but four times as much asks for sqrt(3).
	for effort, want := range map[float64]Status{0.5: Precise, 1: Precise, 4: Running} {
		r.Effort = effort
		if got := DefaultBudget.verdict(&r, 1); got != want {
			t.Errorf("at effort %g the verdict on %+v is %s; want %s", effort, r.Estimate(), got, want)
		}
	}
}
