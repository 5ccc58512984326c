package rare

import (
	"math"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/ladder"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

// rowsOnly is a genie for the rows of a product code, and leaves its columns alone.
// So a row keeps its errors if they are more than t.
func rowsOnly() func(*window.Group) {
	var rows *window.Group // whose pass comes first in an iteration
	return func(g *window.Group) {
		if rows == nil {
			rows = g
		}
		for _, r := range g.Changed() {
			if result := g.Decode(r); g == rows && int(result.Count) == g.Errors(r) {
				g.Flip(r, result.Positions()...)
			}
		}
	}
}

// toy returns a system with that decoder. Given marks, it has both routes.
func toy(t *testing.T, detail quant.Detail) system.System {
	code, err := staircase.New(staircase.Params{Params: bch.Params{N: 32, K: 16, T: 3}, Layout: staircase.Product})
	if err != nil {
		t.Fatal(err)
	}
	kind := &decoder.Kind{Name: "rows-only", Defaults: decoder.ISABM.Defaults, KnowsErrors: true}
	kind.Rule = decoder.Batches(func(*window.Window, decoder.Config) func(*window.Group) { return rowsOnly() })
	if detail == quant.Marks {
		kind.Rule = decoder.Batches(func(*window.Window, decoder.Config) func(window.MarkedGroup) {
			pass := rowsOnly()
			return func(g window.MarkedGroup) { pass(g.Group) }
		})
	}
	return system.System{Code: code, Decoder: kind.On(code.Schedule).With(decoder.Iterations, 1), Line: channel.Model{PAM: 2}}
}

// toyBER is exact: a bit stays wrong if it comes wrong, and so do t or more of the other n - 1 in its row.
func toyBER(snr float64) float64 {
	p := channel.NewPAM(2, snr).BER()
	others, tail := distuv.Binomial{N: 31, P: p}, 0.0
	for errors := 3.0; errors <= 31; errors++ {
		tail += others.Prob(errors)
	}
	return p * tail
}

func TestSoundIntervalsHoldAToysExactBER(t *testing.T) {
	const runs, most, snr = 30, 64, 9.2 // where the BER is 6e-8
	truth := toyBER(snr)
	estimator := NewEstimator(toy(t, quant.HardDecisions), snr, 0.4)
	var sound, right int
	for seed := range rng.Key(runs) {
		var samples Samples
		for len(samples) < min(samples.Needed(SoundFactor), most) {
			sample, _ := estimator.Sample(seed.Derive(uint64(len(samples))), new(atomic.Bool), func(float64) {})
			samples = samples.With(sample)
		}
		if e := samples.Estimate(); e.Doubt == "" {
			sound++
			if holds(e, truth) {
				right++
			}
		}
	}
	if sound < runs*9/10 || right < sound*9/10 {
		t.Errorf("of %d runs, %d are sound, and %d of those hold the BER %.3g", runs, sound, right, truth)
	}
}

// The mean must lie within three standard errors of the truth, and those must be small enough to show a factor of 2.
func TestEachRouteIsUnbiasedOnTheToy(t *testing.T) {
	if testing.Short() {
		t.Skip("runs 240 populations")
	}
	const snr = 8.5
	ladders := ladder.All(toy(t, quant.Marks), snr)
	for route, populations := range map[ladder.Route]rng.Key{ladder.AllErrors: 200, ladder.StrongErrors: 40} {
		var shares []float64
		for key := range populations {
			walk := ladder.Walk{Ladders: ladders[route : route+1], Key: key, Effort: 1, Stop: new(atomic.Bool)}
			readings, _ := walk.Run()
			shares = append(shares, readings[route].Total()/toyBER(snr))
		}
		mean, deviation := stat.MeanStdDev(shares, nil)
		if margin := 3 * stat.StdErr(deviation, float64(populations)); math.Abs(mean-1) > margin || margin > 0.5 {
			t.Errorf("the route %v finds %.2f of the BER, give or take %.2f", route, mean, margin)
		}
	}
}
