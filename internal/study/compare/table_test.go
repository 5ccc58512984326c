package compare

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/sweep"
)

func pointsOf(t *testing.T, flags ...sweep.Entry) []sim.Point {
	plan, err := sweep.Build(append(flags, sweep.Flag("decoder", "standard")), sweep.Config{}, sweep.All)
	if err != nil {
		t.Fatal(err)
	}
	return plan.Curves[0].Points
}

// counted makes rows whose BER is 1e-5 at 7 dB, and falls a decade in 0.1 dB.
// Each has so many equal bursts, or else no errors.
func counted(t *testing.T, snrs string, bursts uint64) (rows []results.Row) {
	const size = 100
	for _, point := range pointsOf(t, sweep.Flag("snr", snrs)) {
		ber := 1e-5 * math.Pow(10, -10*(point.Channel.SNR-7))
		chainBits := float64(point.Chain.Counted * point.Shape().InfoBits())
		chains := max(uint64(float64(bursts*size)/ber/chainBits+0.5), bursts, 1)
		tally := sim.Tally{
			Chains: chains, FailedChains: bursts, Blocks: chains * uint64(point.Chain.Counted), BlockErrors: bursts,
			BitErrors: bursts * size, Squares: sim.Uint128{Low: bursts * size * size},
		}
		rows = append(rows, results.Row{Result: sim.Result{Point: point, Tally: tally}})
	}
	return rows
}

func withTable(t *testing.T, ours []results.Row, text string) (Comparison, error) {
	table, err := curvetable.Options{}.Read(results.Source{Name: "t", Text: text})
	if err != nil {
		t.Fatal(err)
	}
	return WithTable(ours, table.Curves, Options{TableError: 0.15})
}

func TestBothSidesAreCounted(t *testing.T) {
	const table = "snr,ber\n7.1,1e-6\n7.2,1e-7\n7.3,1e-8\n7.4,1e-9"
	for snrs, want := range map[string]string{
		"7.1":             "{1 1 0} {4 1 0} agrees incomplete",
		"7.15":            "{1 1 0} {4 2 0} agrees incomplete",
		"7.15,7.35":       "{2 2 0} {4 4 0} agrees agrees",
		"7.15,7.35,7.402": "{3 3 0} {4 4 0} agrees agrees",
		"7.15,7.35,7.41":  "{3 2 0} {4 4 0} agrees incomplete",
	} {
		c, err := withTable(t, counted(t, snrs, 100), table)
		got := fmt.Sprintf("%v %v %s %s", c.Ours, c.Reference, c.Judge(0.001, false), c.Judge(0.001, true))
		if err != nil || got != want {
			t.Errorf("%s gives %s, error %v", snrs, got, err)
		}
	}
	c := WithResults(counted(t, "7.1,7.5", 100), counted(t, "7.1:0.1:7.4", 100), Options{})
	ours, reference := Side{Points: 2, Compared: 1}, Side{Points: 4, Compared: 1}
	if c.Ours != ours || c.Reference != reference || c.Judge(0.001, true) != Incomplete {
		t.Errorf("results give %v and %v", c.Ours, c.Reference)
	}
}

func TestTwoCurvesAreNeverInterpolatedAsOne(t *testing.T) {
	for table, want := range map[string]string{
		"scheme,snr,ber\na,7.1,1e-6\na,7.3,1e-8\nb,7.2,1e-12\nb,7.4,1e-14":              "--table-curve",
		"snr,ber\n7.1,1e-6\n7.2,1e-12\n7.3,1e-8\n7.4,1e-14":                             "not one curve",
		"scheme,snr,ber\nStandard,7.1,1e-6\nStandard,7.3,1e-8\nb,7.1,1e-9\nb,7.4,1e-14": "agrees",
		"layout,snr,ber\nstaircase,7.1,1e-6\nstaircase,7.3,1e-8\nofec,7.2,1e-12":        "agrees",
		"snr,ber_genie,ber_standard\n7.1,1e-6,1e-5\n7.3,1e-8,1e-7":                      "disagrees",
	} {
		c, err := withTable(t, counted(t, "7.2", 100), table)
		wrongError := err != nil && !strings.Contains(err.Error(), want)
		wrongVerdict := err == nil && (len(c.Pairs) != 1 || c.Judge(0.001, false) != Verdict(want))
		if wrongError || wrongVerdict {
			t.Errorf("%q gives %d pairs, error %v", table, len(c.Pairs), err)
		}
	}
}

func TestTheDetectableFactorIsTheOneThatFails(t *testing.T) {
	reference := counted(t, "7.2", 100)
	factor := DetectableFactor(WithResults(counted(t, "7.2", 100), reference, Options{}).Pairs, 0.001)
	for times, want := range map[float64]Verdict{factor: Disagrees, 0.7 * factor: Agrees} {
		worse := counted(t, "7.2", uint64(100*times))
		worse[0].Chains, worse[0].Blocks = reference[0].Chains, reference[0].Blocks
		if got := WithResults(worse, reference, Options{}).Judge(0.001, false); got != want {
			t.Errorf("%g is detectable, but at %g the verdict is %s", factor, times, got)
		}
	}
	clean := counted(t, "7.2,7.3", 0)
	deep, _ := withTable(t, clean, "snr,ber\n7.2,1e-12\n7.3,1e-13")
	for _, c := range []Comparison{WithResults(clean, clean, Options{}), deep} {
		if got := DetectableFactor(c.Pairs, 0.001); !math.IsInf(got, 1) || c.Judge(0.001, true) != Agrees {
			t.Errorf("points without errors can detect a factor of %g", got)
		}
	}
}
