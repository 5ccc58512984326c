package threshold

import (
	"math"

	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/ladder"
)

// Guess is what a law for the waterfall says: an SNR near the crossing, and the fall of ln BER with each dB there.
//
// A search by estimates starts from it. If bursts make the errors, as the law supposes,
// its slope also stands in for the flanks, over a short way from the anchor.
type Guess struct{ SNR, Slope float64 }

// guides reports whether the guess may lead from a point to the target.
func (e estimated) guides(i int) bool {
	if e.guess == nil {
		return false
	}
	const longestWayDB, mostFromOtherKinds = 0.02, 0.2
	// A point that already has the walkers to be sound is worth keeping from further away.
	const fallForScouts, fallForSound = 4, 7
	mostFall := min(fallForScouts, longestWayDB*e.guess.Slope)
	if e.points[i].Units() >= rare.LeastWalkers {
		mostFall = min(fallForSound, 2*longestWayDB*e.guess.Slope)
	}
	estimate := e.points[i].Estimate()
	otherKinds := estimate.BER - estimate.ByKind[ladder.Burst]
	return math.Abs(e.levels[i]) <= mostFall && otherKinds <= mostFromOtherKinds*min(e.target, estimate.BER)
}

// guessedSegment leads from the anchor to a flank that the guess predicts. Only the bursts change on the way.
func (e estimated) guessedSegment(anchor, side int) segment {
	const fall, slopeError = 12, 0.15 // the error is a standard one, as a share of the slope
	s := segment{near: e.points[anchor].Estimate(), nearSNR: e.snr(anchor), farError: fall * slopeError}
	s.far = s.near
	s.far.ByKind[ladder.Burst] *= math.Exp(-float64(side) * fall)
	s.farSNR = s.nearSNR + float64(side)*fall/e.guess.Slope
	return s
}
