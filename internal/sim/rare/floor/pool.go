package floor

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/sim/rare/interval"
)

// Estimate is what independent samples say together.
type Estimate struct {
	interval.Part
	// Measured is the BER from the patterns that were planted: those that are whole, or lack one bit.
	Measured float64
	// Pattern names the class that adds most. It is empty if no pattern survived.
	Pattern string
	// OfStrays says that this class is only stray errors.
	OfStrays bool
	// MostlyExtrapolated says that miscorrections make most of that class's bits, whose share is extrapolated.
	MostlyExtrapolated bool
	// highByCount is the floor if the patterns that lack a bit were as common as their few survivors allow.
	highByCount float64
}

// Pool takes the floor's error from a jackknife over the samples.
// Its interval is that of a Poisson count with that error.
func Pool(samples []Sample) Estimate {
	whole := interval.MeanOf(samples, func(s Sample) float64 { return s.Whole })
	lessOne := interval.MeanOf(samples, func(s Sample) float64 { return s.LessOne })
	perSurvivor := interval.MeanOf(samples, func(s Sample) float64 { return s.PerSurvivor })
	if whole == 0 {
		return Estimate{}
	}
	// Survivors are alike only for hard decisions. With soft ones, one survivor
	// of a huge weight can make a ratio far above 1, whose powers would mean nothing.
	survivorsAlike := perSurvivor > 0
	mostRatio := 1.0
	if survivorsAlike {
		mostRatio = math.Inf(1)
	}
	pattern, bits := weightiestPattern(samples)
	floorOf := func(whole, lessOne float64) float64 { return withMiscorrections(whole, lessOne, bits, mostRatio) }
	ber := floorOf(whole, lessOne)
	const mostMeasuredBits = 4 // a pattern of so few can lack only one
	e := Estimate{
		Part:               interval.Part{BER: ber, Low: ber / interval.MarkovRatio, High: 1},
		Measured:           whole + lessOne,
		Pattern:            pattern,
		OfStrays:           isStray(bits),
		MostlyExtrapolated: bits > mostMeasuredBits && lessOne/whole/float64(bits) > 1,
	}
	n := float64(len(samples))
	if n < 2 {
		return e
	}
	meanWithout := func(mean, value float64) float64 { return max(n*mean-value, 0) / (n - 1) }
	leftOut := make([]float64, len(samples))
	for i, s := range samples {
		leftOut[i] = floorOf(meanWithout(whole, s.Whole), meanWithout(lessOne, s.LessOne)) / ber
	}
	events := equivalentEvents(leftOut)
	bound := func(count, p float64) float64 { return ber * distuv.Gamma{Alpha: count, Beta: events}.Quantile(p) }
	withSurvivors := func(count float64) float64 { return floorOf(whole, count*perSurvivor/n) }
	// Samples that all saw no miscorrection agree well, but a Poisson count of 0 leaves room for a mean of 3.7.
	const unseenSurvivors = 3.7
	unseen := withSurvivors(unseenSurvivors)
	if survivorsAlike {
		survivors := math.Round(n * lessOne / perSurvivor)
		mostSurvivors := distuv.Gamma{Alpha: survivors + 1, Beta: 1}.Quantile(0.975)
		e.highByCount = withSurvivors(mostSurvivors)
	}
	e.Low = max(bound(events, 0.025), e.Low)
	e.High = min(max(bound(events+1, 0.975), unseen), 1)
	return e
}

// Widened adds to the interval what the spread of the samples does not show:
//   - A few survivors may agree by chance.
//   - The extrapolated part may be nothing, or twice as large, as counts have shown.
//   - A failure is counted once for each pattern in it.
func (e Estimate) Widened() interval.Part {
	const mostPatternsInAFailure = 2
	extrapolated := max(e.BER-e.Measured, 0)
	low := min(e.Low, e.Measured/mostPatternsInAFailure)
	high := max(e.High, e.highByCount) + extrapolated
	return interval.Part{BER: e.BER, Low: low, High: min(high, 1)}
}

func weightiestPattern(samples []Sample) (pattern string, bits int) {
	shares := map[string]float64{}
	for _, s := range samples {
		shares[s.Pattern] += s.Whole
		if s.Whole > 0 && shares[s.Pattern] >= shares[pattern] {
			pattern, bits = s.Pattern, s.Bits
		}
	}
	return pattern, bits
}

// equivalentEvents is the Poisson count that is as uncertain as an estimate.
// It takes the estimate's jackknife values, as shares of itself.
func equivalentEvents(leftOut []float64) float64 {
	const fewest, most = 0.1, 1e6
	n := float64(len(leftOut))
	events := n / ((n - 1) * (n - 1) * stat.Variance(leftOut, nil))
	// A variance from few samples calls for Student's quantile in place of the normal one.
	events *= math.Pow(distuv.UnitNormal.Quantile(0.975)/interval.Student(n), 2)
	return min(max(events, fewest), most)
}

// withMiscorrections is the whole floor. A pattern of s bits may lack j of them, as long as it has most.
// If each missing bit changes its share by the same ratio z, that of all j is C(s, j) z^j times that of none.
// Only j = 0 and 1 are measured, and the further ratios are taken to be no higher than mostRatio.
func withMiscorrections(whole, lessOne float64, bits int, mostRatio float64) float64 {
	ratio := min(lessOne/whole/float64(bits), mostRatio)
	share := lessOne / float64(bits) // of one choice of j missing bits
	ber := whole
	for j := 1; 2*j < bits && whole > 0; j++ {
		ber += combin.GeneralizedBinomial(float64(bits), float64(j)) * share
		share *= ratio
	}
	return min(ber, 1)
}
