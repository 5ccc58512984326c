package compare

import (
	"testing"

	"scc-sim/internal/files/results"
	"scc-sim/internal/study"
	"scc-sim/internal/study/sweep"
)

// curve simulates so many dB worse than its rows say.
func curve(t *testing.T, seed uint64, loss float64) (rows []results.Row) {
	flags := sweep.Layer{
		sweep.Flag("decoder", "standard"), sweep.Flag("sampling", "direct"), sweep.Flag("snr", "7.15:0.1:7.45"), sweep.Flag("max-bits", "2e8"),
	}
	plan, err := sweep.Build(flags, sweep.Config{}, sweep.All)
	if err != nil {
		t.Fatal(err)
	}
	s := &study.Simulator{Results: new(results.File), Workers: 2}
	for _, point := range plan.Curves[0].Points {
		result, err := s.Point(t.Context(), point.AtSNR(point.Channel.SNR-loss), seed, plan.Curves[0].Budget)
		if result.Point = point; err != nil {
			t.Fatal(err)
		}
		rows = append(rows, results.Row{Result: result})
	}
	return rows
}

func TestOtherSeedsPassAndARegressionFails(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates 15 curves")
	}
	const seeds = 12
	var runs [][]results.Row
	alarms, pairs := 0, 0
	for seed := range uint64(seeds) {
		ours := curve(t, seed, 0)
		for _, earlier := range runs {
			p := PValue(WithResults(ours, earlier, Options{}).Pairs)
			if pairs++; p < 0.001 {
				t.Errorf("seed %d fails against another, with p = %g", seed, p)
			} else if p < 0.05 {
				alarms++
			}
		}
		runs = append(runs, ours)
	}
	if alarms > pairs/10 {
		t.Errorf("%d of %d pairs have p below 0.05", alarms, pairs)
	}
	for seed := range uint64(3) {
		worse := curve(t, 100+seed, 0.05)
		strict, tolerant := PValue(WithResults(worse, runs[seed], Options{}).Pairs), PValue(WithResults(worse, runs[seed], Options{ToleranceDB: 0.08}).Pairs)
		if strict > 1e-6 || tolerant < 0.001 {
			t.Errorf("a loss of 0.05 dB has p = %g, and %g with 0.08 dB tolerated", strict, tolerant)
		}
	}
}
