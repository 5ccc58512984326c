package threshold

import (
	"math"
	"slices"

	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
)

// step asks for so many walkers at an SNR, and guesses how many more the search will take after them.
type step struct {
	snr     float64
	walkers uint64
	later   float64
}

const (
	// scouts is the number of walkers that a new point gets.
	scouts = 2
	// usualWalkers is about what an anchor takes to be sound.
	// It gets no more for a tolerance that is the default or wider.
	usualWalkers = 16
)

// DefaultToleranceDB is the half-width that a search aims at, unless it is told otherwise.
const DefaultToleranceDB = 0.01

// scoutingLeft is about the walkers that an anchor and its flanks take.
const scoutingLeft = 3*scouts + usualWalkers

// next says what to do next, or why the search has ended.
// A step that is not past the counting limit says that the target is cheaper to count.
func (e estimated) next(c Crossing, curve sim.Point, goal Goal, limit rare.CountingLimit) (step, sim.Status) {
	// No counting limit has a BER near this. A search for less that
	// leads there has been misled, and counting would never end.
	const lowestCounted = 1e-10
	first := step{onGrid(limit.SNR+finestGrid, 10*finestGrid), scouts, scouts + scoutingLeft}
	start, slope := first, limit.Slope
	if goal.Guess != nil && goal.Guess.SNR > first.snr {
		start.snr, slope = goal.Guess.SNR, goal.Guess.Slope
	}
	if len(e.points) == 0 {
		return start, ""
	}
	next, verdict := e.nextAmongPoints(c, curve, goal, slope)
	switch {
	case verdict != "" || next.snr > limit.SNR:
		return next, verdict
	case e.snr(0) > first.snr+finestGrid/2:
		return first, ""
	case goal.BER < lowestCounted:
		return step{}, sim.BitLimit
	}
	return next, ""
}

func (e estimated) nextAmongPoints(c Crossing, curve sim.Point, goal Goal, firstSlope float64) (step, sim.Status) {
	if i := slices.IndexFunc(e.points, lacksScouts); i >= 0 {
		return step{e.snr(i), scouts, scoutingLeft}, ""
	}
	anchor := e.anchor()
	if anchor == none {
		return scout(e.aim(0, firstSlope), scoutingLeft)
	}
	for _, side := range []int{after, before} {
		if e.lacksFlank(anchor, side) {
			return scout(e.aimAtFlank(anchor, side, firstSlope), scouts+usualWalkers)
		}
	}
	return e.reinforce(anchor, c, curve, goal)
}

// verdict says why a search that has its anchor and both flanks has ended. It is empty otherwise.
func (e estimated) verdict(c Crossing, curve sim.Point, goal Goal) sim.Status {
	anchor := e.anchor()
	hasFlanks := anchor != none && !e.lacksFlank(anchor, before) && !e.lacksFlank(anchor, after)
	if !hasFlanks || slices.ContainsFunc(e.points, lacksScouts) {
		return ""
	}
	_, verdict := e.reinforce(anchor, c, curve, goal)
	return verdict
}

func lacksScouts(r sim.Result) bool { return r.Units() < scouts }

func scout(snr, later float64) (step, sim.Status) {
	if snr > highestSNR {
		return step{}, sim.BitLimit
	}
	return step{snr, scouts, later}, ""
}

// aimAtFlank returns a new SNR for a flank that is missing.
func (e estimated) aimAtFlank(anchor, side int, firstSlope float64) float64 {
	level := e.levels[anchor] - float64(side)*usualFlankFall
	if tooFar := e.firstBeyond(anchor, side); tooFar != none {
		return e.between(max(tooFar, tooFar-side), level)
	}
	return e.beyond(side, level, firstSlope)
}

// reinforce adds walkers to the anchor while that helps.
func (e estimated) reinforce(anchor int, c Crossing, curve sim.Point, goal Goal) (step, sim.Status) {
	point := &e.points[anchor]
	walkers := point.Units()
	doubt := c.Estimate.Doubt
	most := uint64(sim.PatientWalkers)
	switch {
	case goal.MaxBits > 0:
		most = curve.WalkersForBits(goal.MaxBits)
	case doubt == "" && goal.ToleranceDB >= DefaultToleranceDB:
		most = usualWalkers
	}
	switch {
	case doubt == "" && c.HalfWidth() <= goal.ToleranceDB:
		return step{}, sim.Precise
	case walkers >= most, doubt != "" && !doubt.Curable():
		return step{}, sim.BitLimit
	}
	// However many walkers a distant anchor gets, the error of the slope stays.
	// A tight tolerance needs one at the crossing.
	const farInTolerances = 2
	tooFar := math.Abs(c.SNR-e.snr(anchor)) > max(farInTolerances*goal.ToleranceDB, finestGrid)
	if doubt == "" && goal.ToleranceDB < DefaultToleranceDB && tooFar {
		return step{rounded(c.SNR, finestGrid), walkers + scouts, usualWalkers}, ""
	}
	needed := uint64(point.Samples.Needed(rare.SoundFactor))
	if doubt == "" {
		// The interval narrows with the square root of the walkers.
		excess := c.HalfWidth() / goal.ToleranceDB
		needed = uint64(math.Min(float64(walkers)*excess*excess, float64(most))) + 1
	}
	needed = min(needed, most)
	// That is only a guess, so the walkers come in batches, of an even number for the sake of two cores.
	batch := min(needed, max(walkers+walkers/2, rare.LeastWalkers))
	batch = min(batch+batch%2, most)
	if walkers < rare.LeastWalkers { // which are too few to say how many it takes
		needed = min(usualWalkers, most)
	}
	return step{e.snr(anchor), batch, max(float64(needed)-float64(batch), 0)}, ""
}
