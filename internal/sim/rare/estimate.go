package rare

import (
	"math"

	"scc-sim/internal/sim/rare/interval"
	"scc-sim/internal/sim/rare/ladder"
)

// Estimate is what a point's samples say together.
type Estimate struct {
	// Part is the sum of the two below. Its High also holds what ladders that ended early may have left.
	interval.Part
	// Floor is the BER from stall patterns, and Waterfall that from all other failures.
	Waterfall, Floor float64
	// MayBeMissed is what High allows for stuck walkers. They all read low, so their spread says nothing of how far.
	MayBeMissed float64
	// ByKind splits the BER by the kind of failure. A superseded estimate has no such split.
	ByKind [ladder.Kinds]float64
	// Pattern names what makes most of the floor, such as "2 x 2, all HRBs". It is empty if no floor was found.
	Pattern string
	// Kind names the kind of failure that makes most of the BER.
	Kind string
	// Route names what that kind's figure comes from, such as "all+strong".
	Route string
	// InnerBER is what the walkers measured behind an inner code, or NaN.
	InnerBER float64
	// Doubt is empty if the estimate is sound.
	Doubt Doubt
}

// MainKind is the kind of failure that a BER is put down to.
// Strays and bursts are two ends of one range, so stalls must outweigh both.
func MainKind(byKind [ladder.Kinds]float64) ladder.Kind {
	switch {
	case byKind[ladder.Stall] > byKind[ladder.Burst]+byKind[ladder.Strays]:
		return ladder.Stall
	case byKind[ladder.Strays] > byKind[ladder.Burst]:
		return ladder.Strays
	}
	return ladder.Burst
}

// IsFlare reports whether most errors are strays that only the route of strong errors sees well.
// Those fall slowly with the SNR.
func (e Estimate) IsFlare() bool {
	return e.Kind == ladder.Strays.String() && e.Route == ladder.StrongErrors.String()
}

// Unlisted is the Pattern of a floor that ladders found, and planting did not.
const Unlisted = "other small stalls"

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
	SlowMixing      Doubt = "slow-mixing"
)

// Curable reports whether more walkers may remove the doubt.
func (d Doubt) Curable() bool { return d == FewWalkers || d == WalkersDisagree }

// Explain says what is wrong, and what to do about it.
func (d Doubt) Explain() string { return explanations[d] }

var explanations = map[Doubt]string{
	FewWalkers: "too few walkers have finished to show their spread; let it run on",
	WalkersDisagree: "the walkers disagree so widely that their mean may be too low; " +
		"let it run on without a limit, or raise --effort",
	PoorOverlap: "no failure reached the bottom of a ladder; raise --effort",
	EndlessBursts: "some bursts were not seen to end, so the BER may be far higher; " +
		"a decoder that never recovers needs a better channel or a restart",
	Miscorrections: "miscorrections make most of the floor's patterns, and their share is extrapolated too far; " +
		"count it where that is possible",
	BelowReach: "the ladders ended above this BER, as they do near 1e-24, " +
		"so only the upper end of its interval means anything; use a worse channel",
	SlowMixing: "the failures hang on the decoder's luck, which the walkers cannot keep up with, " +
		"so the BER may be many times higher, up to the end of its interval; " +
		"use a worse channel, or far more --effort",
}

const (
	// LeastWalkers is how many it takes to trust their spread.
	LeastWalkers = 8
	// SoundFactor bounds the upper end of a sound estimate's interval, over its BER. Walkers that
	// spread more widely than that allows usually have a mean below the truth, and often an interval too.
	SoundFactor = 3
)

// Needed guesses how many walkers it takes for an estimate that is sound, and within a factor.
// If more cannot help, it is their present number.
func (s Samples) Needed(factor float64) int {
	if len(s) < LeastWalkers {
		return LeastWalkers
	}
	e := s.Estimate()
	if e.Doubt != "" && !e.Doubt.Curable() {
		return len(s)
	}
	excess := e.UpperArm() / math.Log(min(factor, SoundFactor))
	if excess <= 1 && e.Doubt == "" {
		return len(s)
	}
	// An interval narrows with the square root of the walkers, and faster while their spread is still uncertain.
	exponent := 2 - float64(LeastWalkers)/float64(len(s))
	needed := float64(len(s)) * math.Pow(excess, exponent)
	return int(min(needed, MaxWalkers)) + 1
}
