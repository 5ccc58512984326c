package compare

import (
	"fmt"
	"slices"
	"testing"

	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
	"scc-sim/internal/study/sweep"
)

// curve simulates so many dB worse than its rows say.
func curve(t *testing.T, seed uint64, loss float64) (rows []results.Row) {
	flags := sweep.Layer{
		sweep.Flag("decoder", "standard"), sweep.Flag("sampling", "direct"),
		sweep.Flag("snr", "7.15:0.1:7.45"), sweep.Flag("max-bits", "2e8"),
	}
	plan, err := sweep.Build(flags, sweep.Config{}, sweep.All)
	if err != nil {
		t.Fatal(err)
	}
	s := &study.Simulator{Results: new(results.File), Workers: 2}
	for _, point := range plan.Curves[0].Points {
		result, err := s.Point(t.Context(), point.AtSNR(point.Channel.SNR-loss), seed, plan.Curves[0].Budget)
		result.Point = point
		if err != nil {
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
			pairs++
			if p < 0.001 {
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
		strict := PValue(WithResults(worse, runs[seed], Options{}).Pairs)
		tolerant := PValue(WithResults(worse, runs[seed], Options{ToleranceDB: 0.08}).Pairs)
		if strict > 1e-6 || tolerant < 0.001 {
			t.Errorf("a loss of 0.05 dB has p = %g, and %g with 0.08 dB tolerated", strict, tolerant)
		}
	}
}

// sparseCurve has rows with two failed chains each, which are too few to tell the size of their bursts.
func sparseCurve(tb testing.TB, points int) (rows []results.Row) {
	plan, err := sweep.Build(sweep.Layer{sweep.Flag("decoder", "standard")}, sweep.Config{}, sweep.All)
	if err != nil {
		tb.Fatal(err)
	}
	for i := range points {
		each := uint64(5000 - i%7*100)
		rows = append(rows, results.Row{Result: sim.Result{
			Point: plan.Curves[0].Base.AtSNR(6 + float64(i)/1000),
			Tally: sim.Tally{
				Chains: 100, FailedChains: 2, Blocks: 100 * 1024, BlockErrors: 2,
				BitErrors: 2 * each, Squares: sim.Uint128{Low: 2 * each * each},
			},
		}})
	}
	return rows
}

func TestFewBurstsAreAsLargeAsThoseBefore(t *testing.T) {
	rows := sparseCurve(t, 6)
	rows[3].FailedChains = sim.MinFailedChains
	sizes := burstSizes(rows)
	first, measured := ownBurst(rows[0]), ownBurst(rows[3])
	want := []float64{first, first, first, measured, measured, measured}
	if !slices.Equal(sizes, want) || measured >= first {
		t.Errorf("the sizes are %v, want %v", sizes, want)
	}
}

// The time for a row should be the same at both lengths.
func BenchmarkCompare(b *testing.B) {
	for _, points := range []int{1000, 8000} {
		rows := sparseCurve(b, points)
		b.Run(fmt.Sprint(points), func(b *testing.B) {
			for b.Loop() {
				WithResults(rows, rows, Options{})
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*points), "us/row")
		})
	}
}
