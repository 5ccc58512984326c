package threshold

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/floor"
	"scc-sim/internal/sim/rare/waterfall"
)

// model is a curve with a waterfall that steepens from 7 dB on, and a floor that falls a decade in 0.2 dB.
type model struct{ steepness, floorAt7 float64 }

func (m model) parts(snr float64) (waterfall, floor float64) {
	x := (snr - 7) * m.steepness
	return 1e-5 * math.Exp(-x-x*x/60), m.floorAt7 * math.Pow(10, -5*(snr-7))
}

// point has walkers that lie a factor of 2 above and below the curve in turn.
func (m model) point(curve sim.Point, snr float64, walkers uint64) sim.Result {
	r := sim.Result{Point: curve.AtSNR(snr), Tally: sim.Tally{Chains: walkers}}
	bursts, whole := m.parts(snr)
	for i := range walkers {
		walk := waterfall.Reading{BER: waterfall.Parts{Bursts: bursts * []float64{0.4, 1.6}[i%2]}, Overlap: 0.1}
		r.Samples = append(r.Samples, rare.Sample{Walk: walk, Floor: floor.Sample{Whole: whole, Bits: 9, Pattern: "3 x 3"}})
	}
	return r
}

func TestWalksFindTheCrossingOfKnownCurves(t *testing.T) {
	curve, goal := standardCurve(t), Goal{BER: 1e-15, ToleranceDB: 0.003}
	curve.Sampling = sim.Rare
	for _, m := range []model{{80, 1e-20}, {400, 1e-20}, {80, 2e-15}, {80, 1e-9}} {
		points, name := walked{m.point(curve, 7, 8), m.point(curve, 7.02, 8)}, fmt.Sprintf("%+v", m)
		var c Crossing
		for steps := 0; ; steps++ {
			c = Crossing{Status: NotReached}
			points.read(&c, goal.BER)
			step, verdict := points.next(c, curve, goal)
			if verdict != "" {
				break
			}
			if steps > 40 || step.to < step.from || step.to > 1 {
				t.Fatalf("%s: step %d is %+v", name, steps, step)
			}
			next := m.point(curve, step.snr, step.walkers)
			points = slices.DeleteFunc(points, func(r sim.Result) bool { return r.Channel.SNR == next.Channel.SNR })
			at := slices.IndexFunc(append(points, next), func(r sim.Result) bool { return r.Channel.SNR >= next.Channel.SNR })
			points = slices.Insert(points, at, next)
		}
		bursts, stalls := m.parts(c.SNR)
		if ratio := (bursts + stalls) / goal.BER; !(ratio > 0.7 && ratio < 1.3) || c.Low > c.SNR || c.High < c.SNR || c.HalfWidth() > goal.ToleranceDB {
			t.Errorf("%s: at %g dB, in [%g, %g], the BER is %g", name, c.SNR, c.Low, c.High, bursts+stalls)
		} else if c.Estimate.FloorSets() != (stalls > bursts) || !c.Sound() {
			t.Errorf("%s: the parts are %g and %g, but the crossing has %+v", name, bursts, stalls, c.Estimate)
		}
	}
}

func TestDisagreeingWalkersGiveASoundSNROnlyOnASteepCurve(t *testing.T) {
	curve := standardCurve(t)
	curve.Sampling = sim.Rare
	for _, test := range []struct {
		steepness, spread float64
		want              rare.Doubt
	}{{400, 1.6, ""}, {40, 1.6, rare.WalkersDisagree}, {400, 3, rare.WalkersDisagree}} {
		var points walked
		for i := range 60 {
			r := model{steepness: test.steepness}.point(curve, 7+float64(i)*walkGrid, 8)
			for j := range r.Samples {
				r.Samples[j].Walk.BER.Bursts = r.Samples[7].Walk.BER.Bursts * math.Exp(test.spread*float64(2*(j%2)-1))
			}
			points = append(points, r)
		}
		c := Crossing{Status: NotReached}
		if points.read(&c, 1e-15); c.Estimate == nil || c.Estimate.Doubt != test.want || points[0].Sound() {
			t.Errorf("%+v: the crossing is within %g dB, and has %+v", test, c.HalfWidth(), c.Estimate)
		}
	}
}
