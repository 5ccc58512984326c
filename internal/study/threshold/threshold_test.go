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

// These are counts at a cliff. The only line through them crosses 1e-4 at 13.53 dB, far beyond points without errors.
func TestALineThatMissesItsPointsIsNoFit(t *testing.T) {
	curve := standardCurve(t)
	point := func(snr float64, chains, errorsEach uint64) sim.Result {
		r := sim.Result{Point: curve.AtSNR(snr)}
		for chain := range chains {
			errors := errorsEach + errorsEach*(chain%2)/4
			failed := min(errors, 1)
			r.Add(sim.Tally{
				Chains: 1, FailedChains: failed, Blocks: 1024, BlockErrors: 1024 * failed,
				BitErrors: errors, Squares: sim.Uint128{Low: errors * errors},
			})
		}
		return r
	}
	points := []sim.Result{
		point(13.12, 1, 120_000), point(13.44, 7, 33_000), point(13.46, 1, 0), point(13.48, 1, 0),
		point(13.5, 5, 0), point(13.52, 12, 0), point(13.54, 5, 0), point(13.56, 4, 0),
	}
	if fit, ok := fitNear(points, 1e-4); ok {
		t.Errorf("the line %+v crosses at %g dB", fit, fit.snrAt(0))
	}
}
