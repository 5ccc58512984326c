package study

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/sweep"
)

// curveOf builds a curve from options such as "snr=6 pam=4".
func curveOf(t *testing.T, options string) sweep.Curve {
	t.Helper()
	var layer sweep.Layer
	for option := range strings.FieldsSeq(options) {
		name, value, _ := strings.Cut(option, "=")
		layer = append(layer, sweep.Flag(name, value))
	}
	plan, err := sweep.Build(layer, sweep.Config{}, sweep.All)
	if err != nil {
		t.Fatal(err)
	}
	return plan.Curves[0]
}

func runCurve(t *testing.T, s *Simulator, options string) (rows []sim.Result) {
	t.Helper()
	if _, err := s.Curve(t.Context(), curveOf(t, options), func(r sim.Result) { rows = append(rows, r) }); err != nil {
		t.Fatal(err)
	}
	return rows
}

func simulator(workers int) *Simulator {
	return &Simulator{Results: new(results.File), Workers: workers}
}

// quickWalks are short walkers on a tiny code.
const quickWalks = "sampling=rare decoder=standard code=32,21,2 window=4 chain-blocks=48 blocks=1 "

func TestAnEstimateDependsOnlyOnItsPointAndSeed(t *testing.T) {
	if testing.Short() {
		t.Skip("runs five estimates")
	}
	alone := runCurve(t, simulator(1), quickWalks+"snr=7")[0]
	if !alone.Estimated() || alone.Units() != 8 || alone.BER() <= 0 {
		t.Fatalf("the point has %d units of %s sampling, and BER %g", alone.Units(), alone.Sampling, alone.BER())
	}
	s := simulator(3)
	among := runCurve(t, s, quickWalks+"snr=2,6.5,7")
	if among[0].Sampling != sim.Direct || among[0].BitErrors == 0 {
		t.Errorf("a point with many errors was not counted")
	}
	if among[2].Samples.String() != alone.Samples.String() {
		t.Errorf("other workers and points change the estimate:\n%v\n%v", among[2].Samples, alone.Samples)
	}
	if other := runCurve(t, s, quickWalks+"snr=7 seed=2")[0]; other.BER() == alone.BER() {
		t.Errorf("another seed gives the same BER")
	}
}

func TestEstimatesEndInTime(t *testing.T) {
	const endless = "sampling=rare decoder=standard code=32,21,2 window=4 chain-blocks=1000000 snr=7 "
	_, err := simulator(1).Curve(t.Context(), curveOf(t, endless+"max-time=0.2s"), nil)
	if !errors.Is(err, ErrOutOfTime) {
		t.Errorf("a limit on time gives the error %v", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := simulator(1).Curve(ctx, curveOf(t, endless), nil); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("an interruption gives the error %v", err)
	}
}

func withinThree(got, want float64) bool { return got < 3*want && got > want/3 }

// Small codes let both ways of sampling reach the same BERs.
func TestEstimatesAgreeWithCounts(t *testing.T) {
	if testing.Short() {
		t.Skip("long simulations")
	}
	for _, test := range []struct {
		system, limit string
		// readsLow marks the known miss in docs/rare-events.md, "What it can miss".
		// Only its interval is held against the count.
		readsLow bool
	}{
		// This one's errors are lone bits.
		{system: "decoder=ibdd-sr code=32,21,2 window=4 plain-iterations=0 snr=8", limit: "blocks=1"},
		{system: "decoder=standard code=64,45,3 snr=3.65"},
		{
			system: "decoder=isabm code=64,51,2 pam=8 interleave=true quant-bits=2 snr=15.9",
			limit:  "max-bits=1.2e9", readsLow: true,
		},
	} {
		system := test.system
		estimate := runCurve(t, simulator(2), system+" sampling=rare chain-blocks=256 "+test.limit)[0]
		count := runCurve(t, simulator(2), system+" sampling=direct precision=0.5 max-bits=2e8")[0]
		low, high := estimate.Interval()
		countLow, countHigh := count.Interval()
		apart := low > countHigh || high < countLow
		farOff := !test.readsLow && !withinThree(estimate.BER(), count.BER())
		if !estimate.Estimated() || apart || farOff {
			t.Errorf("%s: the row with status %s has %.2g (%.2g to %.2g), and the count %.2g (%.2g to %.2g)",
				system, estimate.ShownStatus(), estimate.BER(), low, high, count.BER(), countLow, countHigh)
		}
	}
}

// The floors are those of Häger and Pfister (2018).
func TestEstimatesMeetThePublishedFloor(t *testing.T) {
	if testing.Short() {
		t.Skip("a long simulation")
	}
	const options = "decoder=standard crossover=0.008984375,0.0078125 sampling=rare chain-blocks=256 blocks=1"
	rows := runCurve(t, simulator(2), options)
	for i, want := range []float64{3.1e-9, 4.3e-10} {
		e := rows[i].Estimate()
		if !withinThree(e.Floor, want) || !withinThree(e.BER, want) || e.Pattern != "3 x 3" {
			t.Errorf("the estimate is %+v; want a floor of %g", e, want)
		}
	}
}

func TestACountWithoutErrorsEndsNoEstimatedCurve(t *testing.T) {
	for sampling, want := range map[string]bool{"direct": true, "rare": false} {
		curve := curveOf(t, "snr=7,8 target-ber=1e-16 sampling="+sampling)
		counted := sim.Result{Point: curve.Points[0].Counted(), Tally: sim.Tally{Chains: 1, Blocks: 1024}}
		if endsCurve(&counted, curve) != want {
			t.Errorf("with %s sampling, ending the curve should be %t", sampling, want)
		}
	}
}
