package compare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/files/curvetable"
)

// Verdict is the outcome of a comparison.
type Verdict string

// The verdicts.
const (
	Agrees    Verdict = "agrees"
	Disagrees Verdict = "disagrees"
	// Incomplete is agreement that left points out, where that is not allowed.
	Incomplete Verdict = "incomplete"
)

// Judge gives the verdict. A strict one needs every point of both sides compared.
func (c Comparison) Judge(significance float64, strict bool) Verdict {
	switch {
	case !(PValue(c.Pairs) >= significance):
		return Disagrees
	case strict && c.Ours.Unmatched()+c.Reference.Unmatched() > 0:
		return Incomplete
	}
	return Agrees
}

// PValue is the chance of differences as large if the two agree. It is the least of three tests, corrected
// for their number: on the scatter of all points, on their common shift, and on the worst point.
func PValue(pairs []Pair) float64 {
	var sum, squares, worst float64
	groups := independentGroups(pairs)
	for _, scores := range groups {
		for _, z := range scores {
			share := 1 / float64(len(scores))
			sum += share * z
			squares += share * z * z
			worst = max(worst, math.Abs(z))
		}
	}
	n, points := float64(len(groups)), float64(len(pairs))
	twoSided := func(z float64) float64 { return 2 * distuv.UnitNormal.CDF(-math.Abs(z)) }
	ofScatter := distuv.ChiSquared{K: n}.Survival(squares)
	ofShift := twoSided(sum / math.Sqrt(n))
	ofWorst := points * twoSided(worst)
	tests := min(points, 3) // Bonferroni's correction; with one point, the three are the same test
	return min(tests*min(ofScatter, ofShift, ofWorst), 1)
}

// independentGroups sorts the scores into groups that each count as one point. Counted points are independent.
// Estimates may all err together: the same walkers serve all those of a curve, and the same noise other decoders.
// So may the pairs that rest on one measured point of a table.
func independentGroups(pairs []Pair) (groups [][]float64) {
	var estimated []float64
	places := map[curvetable.Point]int{}
	for _, pair := range pairs {
		switch {
		case pair.Estimated() || pair.ReferenceEstimated:
			estimated = append(estimated, pair.Z)
		case pair.restsOn == nil:
			groups = append(groups, []float64{pair.Z})
		default:
			if _, known := places[*pair.restsOn]; !known {
				places[*pair.restsOn] = len(groups)
				groups = append(groups, nil)
			}
			place := places[*pair.restsOn]
			groups[place] = append(groups[place], pair.Z)
		}
	}
	if len(estimated) > 0 {
		groups = append(groups, estimated)
	}
	return groups
}

// factors are the steps in which the power of a test is given.
var factors = []float64{1.1, 1.2, 1.5, 2, 3, 5, 10, 20, 50, 100, 1000}

// DetectableFactor says how many times the reference's BERs ours would have to be for the test to fail about
// every second time. It is infinite if a thousand would not do. A tolerance comes on top.
func DetectableFactor(pairs []Pair, significance float64) float64 {
	worse := slices.Clone(pairs)
	for _, factor := range factors {
		for i, pair := range pairs {
			worse[i].ours.ber = min(factor*pair.ReferenceBER, 0.5)
			worse[i].score(1, false)
		}
		if PValue(worse) < significance {
			return factor
		}
	}
	return math.Inf(1)
}
