// Package walks reads and pools the samples of estimator version 1, so that the files which hold them keep their
// numbers. Each of its walkers was a single random walk among failures, down a ladder of SNRs. It can miss a flare,
// and then reads low.
package walks

import (
	"slices"
	"strings"

	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/cell"
	"scc-sim/internal/sim/rare/floor"
	"scc-sim/internal/sim/rare/interval"
)

// Sample is what one walker found.
type Sample struct {
	// bursts and stalls are the parts of the walk's BER.
	bursts, stalls float64
	// rest is the BER at which the walk ended, if that was before this SNR.
	rest float64
	// overlap is the least share of failures that also failed on the next rung.
	overlap float64
	endless bool
	floor   floor.Sample
}

func (s *Sample) numbers() []*float64 {
	return []*float64{&s.bursts, &s.stalls, &s.rest, &s.overlap, &s.floor.Whole, &s.floor.LessOne}
}

// String gives a w, or an e if bursts were endless.
// The numbers follow, then the pattern's size and name, and the floor's PerSurvivor unless that is 0.
func (s Sample) String() string {
	fields := slices.Concat([]string{"w"}, cell.Format(s.numbers()), cell.FormatPattern(s.floor))
	if s.endless {
		fields[0] = "e"
	}
	if s.floor.PerSurvivor > 0 {
		fields = append(fields, cell.Format([]*float64{&s.floor.PerSurvivor})...)
	}
	return strings.Join(fields, "/")
}

func parseSample(text string) (s Sample, ok bool) {
	const allFields = 10 // with PerSurvivor
	fields := strings.Split(text, "/")
	if len(fields) == allFields && cell.ParseNumber(fields[allFields-1], &s.floor.PerSurvivor) {
		fields = fields[:allFields-1]
	}
	s.endless = strings.EqualFold(fields[0], "e")
	ok = (s.endless || strings.EqualFold(fields[0], "w")) && cell.Parse(fields[1:], s.numbers(), &s.floor)
	return s, ok
}

// Samples are those of one point, sorted.
type Samples []Sample

// With returns both sets together.
func (s Samples) With(others ...Sample) Samples {
	return cell.Sorted(slices.Concat(s, others), Sample.burstBER, func(x Sample) float64 { return x.floor.Whole })
}

func (s Sample) burstBER() float64 { return s.bursts }

func (s Samples) String() string { return cell.Join(s) }

// Parse reads what String wrote.
func Parse(text string) (Samples, error) {
	samples, err := cell.Split(text, parseSample)
	return Samples(samples).With(), err
}

// Estimate pools one sample or more.
func (s Samples) Estimate() rare.Estimate {
	planted := floor.Pool(interval.Each(s, func(x Sample) floor.Sample { return x.floor }))
	// Planting is far more precise, so the walks' stalls count only if they are many more.
	stalls := interval.MeanOf(s, func(x Sample) float64 { return x.stalls })
	missed := stalls > 2*planted.High
	values := interval.Each(s, Sample.burstBER)
	if missed {
		values = interval.Each(s, func(x Sample) float64 { return x.bursts + x.stalls })
	}
	const farthestBelowMedian = 4
	walked := interval.OfProductsWithin(values, func(float64) float64 { return farthestBelowMedian })
	rest := interval.MeanOf(s, func(x Sample) float64 { return x.rest })
	total := walked.Plus(planted.Part).Plus(interval.Part{High: rest})
	e := rare.Estimate{Part: total, Waterfall: walked.BER, Floor: planted.BER, Pattern: planted.Pattern}
	if missed && stalls > walked.BER/2 {
		e.Waterfall = max(walked.BER-stalls, 0)
		e.Floor = planted.BER + stalls
		e.Pattern = rare.Unlisted
	}
	e.Doubt = s.doubt(e.BER, rest, walked, planted)
	return e
}

func (s Samples) doubt(ber, rest float64, walked interval.Part, planted floor.Estimate) rare.Doubt {
	const widestSound, leastOverlap, mostEndless = 30, 0.05, 0.25
	endless := slices.DeleteFunc(slices.Clone(s), func(x Sample) bool { return !x.endless })
	walkMatters, floorMatters := walked.High > ber/2, planted.High > ber/2
	switch {
	case len(s) < rare.LeastWalkers:
		return rare.FewWalkers
	case rest > ber:
		return rare.BelowReach
	case walkMatters && interval.MeanOf(s, func(x Sample) float64 { return x.overlap }) < leastOverlap:
		return rare.PoorOverlap
	case walkMatters && float64(len(endless)) > mostEndless*float64(len(s)):
		return rare.EndlessBursts
	case floorMatters && planted.MostlyExtrapolated:
		return rare.Miscorrections
	case walked.High > widestSound*ber:
		return rare.WalkersDisagree
	}
	return ""
}
