package compare

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/sweep"
)

// estimatedCurve pairs two estimates at each of twelve points. As with real walkers, the points of a side err together.
func estimatedCurve(r *rand.Rand, timesWorse float64) []Pair {
	const walkers = 8
	draw := func(truth float64) evidence {
		logs := make([]float64, walkers)
		for i := range logs {
			logs[i] = math.Log(truth) + 0.5*r.NormFloat64()
		}
		mean, deviation := stat.MeanStdDev(logs, nil)
		half := distuv.StudentsT{Sigma: 1, Nu: walkers - 1}.Quantile(0.975) * deviation / math.Sqrt(walkers)
		return estimateEvidence(math.Exp(mean), math.Exp(mean-half), math.Exp(mean+half), walkers)
	}
	pair := Pair{ReferenceEstimated: true, ours: draw(timesWorse * 1e-15), theirs: draw(1e-15)}
	pair.score(1, false)
	pairs := make([]Pair, 12)
	for i := range pairs {
		pairs[i] = pair
	}
	return pairs
}

func TestEstimatesThatErrTogetherRaiseNoFalseAlarms(t *testing.T) {
	const trials = 1000
	r := rand.New(rand.NewPCG(1, 2))
	alarms, found := 0, 0
	for range trials {
		if PValue(estimatedCurve(r, 1)) < 0.05 {
			alarms++
		}
		if PValue(estimatedCurve(r, 10)) < 0.001 {
			found++
		}
	}
	if alarms > trials/20 || found < trials*9/10 {
		t.Errorf("of %d trials, %d raise a false alarm, and %d find a factor of ten", trials, alarms, found)
	}
}

func TestAnEstimateIsHeldToItsInterval(t *testing.T) {
	exact := func(ber float64) evidence { return tableEvidence(ber, 1e-4) }
	lopsided, openBelow := estimateEvidence(1e-12, 5e-13, 1e-10, 32), estimateEvidence(1e-12, 0, 1e-11, 8)
	for name, c := range map[string]struct {
		ours, theirs evidence
		z            float64
	}{
		"at its lower end":                {lopsided, exact(5e-13), 1.96},
		"at its upper end":                {lopsided, exact(1e-10), -1.96},
		"far below an open lower end":     {openBelow, exact(1e-20), 0},
		"beside a count too short to see": {lopsided, evidence{exposure: 1e7}, 0},
		"a mere bound, at that bound":     {estimateEvidence(0, 0, 1e-20, 8), exact(1e-20), -math.Sqrt(6)},
	} {
		if z := deviance(c.ours, c.theirs); !(math.Abs(z-c.z) < 0.03) {
			t.Errorf("%s: z = %g", name, z)
		}
	}
}

func TestAnUnsoundEstimateIsNeverCompared(t *testing.T) {
	point := pointsOf(t, sweep.Flag("snr", "7.2"))[0]
	point.Sampling = sim.Rare
	unsound := []results.Row{{Result: sim.Result{Point: point}}} // it has no walkers
	withRows := WithResults(counted(t, "7.2", 100), unsound, Options{})
	withPlain, _ := withTable(t, unsound, "snr,ber\n7.1,1e-6\n7.3,1e-8")
	want := Side{Points: 1, Unsound: 1}
	if withRows.Reference != want || withPlain.Ours != want || len(withRows.Pairs)+len(withPlain.Pairs) > 0 {
		t.Errorf("the comparisons are %+v and %+v", withRows, withPlain)
	}
}
