package study

import (
	"math"
	"strings"
	"testing"

	"scc-sim/internal/kernel/machine"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/sweep"
)

func curvesOf(t *testing.T, config string) []sweep.Curve {
	t.Helper()
	parsed, err := sweep.ParseConfig(strings.ReplaceAll(config, "; ", "\n"), "test")
	if err != nil {
		t.Fatal(err)
	}
	plan, err := sweep.Build(nil, parsed, sweep.All)
	if err != nil {
		t.Fatal(err)
	}
	return plan.Curves
}

func TestWorkersAreFittedToTheMemory(t *testing.T) {
	huge := curvesOf(t, `code = "2046,1980,6"; window = 64; decoder = "sabm-sr"`)[0].Base
	f, err := fit(huge, 1024, machine.Room{Bytes: 16e9})
	if err != nil || f.Workers < 2 || f.Workers > 30 || f.Bytes > 12e9 {
		t.Errorf("in 16 GB: %+v, %v", f, err)
	}
	if f, err := fit(huge, 3, machine.Room{Bytes: math.MaxInt64}); err != nil || f.Workers != 3 {
		t.Errorf("with no limit: %+v, %v", f, err)
	}
	_, err = fit(huge, 1, machine.Room{Bytes: 3e8, Limit: "ulimit -v"})
	if err == nil || !strings.Contains(err.Error(), "ulimit -v leaves 300 MB") {
		t.Errorf("in 300 MB: %v", err)
	}
}

// running has taken 10 seconds for 100 chains, of which some had 50 errors each.
func running(p sim.Point, failed uint64) sim.Result {
	tally := sim.Tally{
		Chains: 100, FailedChains: failed, Blocks: 102_400, BlockErrors: failed,
		BitErrors: 50 * failed, Squares: sim.Uint128{Low: 2500 * failed},
	}
	return sim.Result{Point: p, Tally: tally, Seconds: 10}
}

func TestTheTimeLeftCoversTheWholeSweep(t *testing.T) {
	const fullPoint = 10 * 1e10 / (102_400 * 14_208) // seconds up to the default --max-bits
	for _, c := range []struct {
		config string
		failed uint64
		want   float64
	}{
		{`snr = [7, 8, 9]; decoder = ["standard", "genie"]; blocks = 204800`, 10, 10 + 5*20},
		{`snr = [7, 8, 9]; blocks = 204800; target-ber = 1e-3`, 10, 10},
		// The second point will run to the limit and see no error, which ends the curve.
		{`snr = [7, 8, 9]`, 10, 10 + fullPoint},
		{`snr = [7, 8, 9]; max-time = "30s"`, 10, 10 + 30},
		{`snr = [7, 8, 9]`, 0, 10},
	} {
		curves := curvesOf(t, c.config)
		got := NewForecast(curves).SecondsLeft(running(curves[0].Points[0], c.failed), 0.5)
		if math.Abs(got-c.want) > 0.01 {
			t.Errorf("%s: %g seconds left, want %g", c.config, got, c.want)
		}
	}
}
