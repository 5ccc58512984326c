package threshold

import (
	"math"
	"testing"

	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
	"scc-sim/internal/study/sweep"
)

func standardCurve(t *testing.T) sim.Point {
	options := sweep.Layer{sweep.Flag("decoder", "standard"), sweep.Flag("sampling", "direct")}
	plan, err := sweep.Build(options, sweep.Config{}, sweep.All)
	if err != nil {
		t.Fatal(err)
	}
	return plan.Curves[0].Base
}

func newStudy() *study.Simulator { return &study.Simulator{Results: new(results.File), Workers: 2} }

// The true crossing is taken from a long run at one SNR: a curve crosses that point's BER there.
func TestIntervalsCoverTheCrossing(t *testing.T) {
	if testing.Short() {
		t.Skip("runs 25 searches")
	}
	const snr, searches = 7.3, 25
	curve := standardCurve(t)
	truth, err := newStudy().Point(t.Context(), curve.AtSNR(snr), 1000, sim.Budget{Precision: 0.06, MaxBits: 1e12})
	if err != nil {
		t.Fatal(err)
	}
	covered, goal := 0, Goal{BER: truth.BER(), ToleranceDB: 0.01, MaxBits: 1e11}
	for seed := range uint64(searches) {
		c, err := Find(t.Context(), newStudy(), curve, seed, goal)
		last := c.Points[len(c.Points)-1]
		if err != nil || c.Status != sim.Precise || c.HalfWidth() > goal.ToleranceDB || c.SNR > last.Channel.SNR {
			t.Fatalf("seed %d: %v, %s at %g in [%g, %g]", seed, err, c.Status, c.SNR, c.Low, c.High)
		}
		if c.Low <= snr && snr <= c.High {
			covered++
		}
	}
	t.Logf("%d of %d cover", covered, searches)
	if covered < searches*85/100 {
		t.Errorf("only %d of %d intervals cover the crossing", covered, searches)
	}
}

// Where the curve bends, a line through distant points would miss.
func TestHighBERsAreFoundExactly(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates for several seconds")
	}
	for _, snr := range []float64{2.3, 6.43, 7.125} {
		curve := standardCurve(t)
		truth, err := newStudy().Point(t.Context(), curve.AtSNR(snr), 1000, sim.Budget{Blocks: 8 * 1024})
		c, findErr := Find(t.Context(), newStudy(), curve, 1, Goal{BER: truth.BER(), ToleranceDB: 0.01, MaxBits: 1e10})
		if err != nil || findErr != nil || c.Status != sim.Precise || math.Abs(c.SNR-snr) > 0.01 {
			t.Errorf("BER %g: %v, %v, %s at %g, want %g", truth.BER(), err, findErr, c.Status, c.SNR, snr)
		}
	}
}

func TestAnUnreachedTargetHasNoSNR(t *testing.T) {
	c, err := Find(t.Context(), newStudy(), standardCurve(t), 1, Goal{BER: 1e-14, ToleranceDB: 0.01, MaxBits: 2e9})
	if err != nil || c.Status != NotReached || !math.IsNaN(c.SNR) {
		t.Errorf("%v, %s at %g", err, c.Status, c.SNR)
	}
}
