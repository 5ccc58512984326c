package rare

import "fmt"

// Part is an estimate of a BER, with its 95 % interval.
type Part struct{ BER, Low, High float64 }

// Estimate is what a point's samples say together.
type Estimate struct {
	// Part is the sum of the two below. Its High also holds what the walks may have left.
	Part
	Waterfall, Floor float64
	// Pattern names what makes most of the floor, such as "2 x 2, all HRBs". It is empty if no floor was found.
	Pattern string
	// Doubt is empty if the estimate is sound.
	Doubt Doubt
	// OnlyWide says that the sole doubt is WalkersDisagree, and that the interval is wide enough to allow for it.
	OnlyWide bool
}

// Doubt is a reason not to trust an estimate.
type Doubt string

// The doubts.
const (
	FewWalkers      Doubt = "few-walkers"
	WalkersDisagree Doubt = "walkers-disagree"
	PoorOverlap     Doubt = "poor-overlap"
	EndlessBursts   Doubt = "endless-bursts"
	Miscorrections  Doubt = "floor-extrapolated"
	BelowReach      Doubt = "below-reach"
)

// Curable reports whether more walkers may remove the doubt.
func (d Doubt) Curable() bool { return d == FewWalkers || d == WalkersDisagree }

// Explain says what is wrong, and what to do about it, for a point whose chains count so many blocks.
func (d Doubt) Explain(chainBlocks int) string {
	moreMoves := fmt.Sprintf("give the walkers more moves, as with --chain-blocks %d", 4*chainBlocks)
	return map[Doubt]string{
		FewWalkers:      "too few walkers have finished to show their spread; let it run on",
		WalkersDisagree: "the walkers disagree so widely that their mean is probably too low; " + moreMoves,
		PoorOverlap:     "too few states fail on two neighbouring rungs, which makes a BER too low; " + moreMoves,
		EndlessBursts:   "bursts outlast the walk's patience, so their size and the BER may be higher; count this point, or " + moreMoves,
		Miscorrections:  "miscorrections make most of the floor's patterns, and their share is extrapolated too far; count it where that is possible",
		BelowReach:      "the walks ended above this BER, as they do at 1e-24, so only the upper end of its interval means anything; use a worse channel",
	}[d]
}

// LeastWalkers is how many it takes to trust their spread.
const LeastWalkers = 8

// unlisted names a floor that the walk found, and planting did not.
const unlisted = "other small stalls"

// Estimate pools the samples.
func (s Samples) Estimate() Estimate {
	if len(s) == 0 {
		return Estimate{Part: Part{High: 1}, Doubt: FewWalkers}
	}
	planted := poolFloors(s)
	// Both methods see small stalls. Planting is far more precise, so the walk's count only if it has found many more.
	const manyMore = 2
	stalls := mean(s.each(func(x Sample) float64 { return x.Walk.BER.Stalls }))
	missed := stalls > manyMore*planted.High
	walked := poolWalks(s.each(func(x Sample) float64 {
		if missed {
			return x.Walk.BER.Total()
		}
		return x.Walk.BER.Bursts
	}))
	rest := mean(s.each(func(x Sample) float64 { return x.Rest }))
	e := Estimate{
		Part:      Part{walked.BER + planted.BER, walked.Low + planted.Low, min(walked.High+planted.High+rest, 1)},
		Waterfall: walked.BER, Floor: planted.BER, Pattern: planted.pattern,
	}
	// Where they are the lesser part, such stalls are only the smallest bursts of the waterfall.
	if missed && stalls > walked.BER/2 {
		e.Waterfall, e.Floor, e.Pattern = max(walked.BER-stalls, 0), planted.BER+stalls, unlisted
	}
	e.Doubt = s.doubt(e.BER, rest, walked, planted)
	e.OnlyWide = e.Doubt == WalkersDisagree && walked.holds
	return e
}

// doubt finds the first reason not to trust an estimate. A fault in a part that is too small to matter is none.
func (s Samples) doubt(ber, rest float64, walked pooledWalks, planted pooledFloors) Doubt {
	const widestSound, leastOverlap, mostEndless, mostFilled = 30, 0.05, 0.25, 1
	walkMatters, floorMatters := walked.High > ber/2, planted.High > ber/2
	switch {
	case len(s) < LeastWalkers:
		return FewWalkers
	case rest > ber:
		return BelowReach
	case walkMatters && mean(s.each(func(x Sample) float64 { return x.Walk.Overlap })) < leastOverlap:
		return PoorOverlap
	case walkMatters && s.endlessShare() > mostEndless:
		return EndlessBursts
	case floorMatters && planted.extrapolated && planted.filled > mostFilled:
		return Miscorrections
	case walked.High > widestSound*ber:
		return WalkersDisagree
	}
	return ""
}

func (s Samples) endlessShare() (share float64) {
	for _, sample := range s {
		if sample.Walk.Endless {
			share += 1 / float64(len(s))
		}
	}
	return share
}

func (s Samples) each(value func(Sample) float64) []float64 {
	values := make([]float64, len(s))
	for i, sample := range s {
		values[i] = value(sample)
	}
	return values
}
