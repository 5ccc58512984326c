package threshold

import (
	"cmp"
	"math"
	"slices"

	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/waterfall"
)

// walked is a curve's estimated points, by rising SNR. They share their walkers, so their errors
// move together, and the interval of a crossing lies where the ends of their intervals cross.
type walked []sim.Result

// level reads a point's BER, or an end of its interval. It is never zero, so that it has a logarithm.
type level func(r *sim.Result) float64

func lowEnd(r *sim.Result) float64  { return max(r.Estimate().Low, rare.LowestBER) }
func middle(r *sim.Result) float64  { return max(r.Estimate().BER, rare.LowestBER) }
func highEnd(r *sim.Result) float64 { return max(r.Estimate().High, rare.LowestBER) }

// crossing returns the index of the point after the last whose level is not below the target.
func (w walked) crossing(of level, target float64) int {
	i := len(w)
	for i > 0 && of(&w[i-1]) < target {
		i--
	}
	return i
}

// fall is the logarithm of a level's fall from the point before i to point i, and gap is their distance in dB.
func (w walked) fall(of level, i int) (fall, gap float64) {
	return math.Log(of(&w[i-1]) / of(&w[i])), w[i].Channel.SNR - w[i-1].Channel.SNR
}

// snrAt returns where a level meets the target, with its logarithm taken as straight between points. Outside them it is infinite.
func (w walked) snrAt(of level, target float64) float64 {
	switch i := w.crossing(of, target); i {
	case 0:
		return math.Inf(-1)
	case len(w):
		return math.Inf(1)
	default:
		fall, gap := w.fall(of, i)
		return w[i-1].Channel.SNR + gap*math.Log(of(&w[i-1])/target)/fall
	}
}

// closeAt reports whether the curve cannot bend much between the point before i and point i.
func (w walked) closeAt(i int) bool {
	fall, gap := w.fall(middle, i)
	return gap < 1.5*walkGrid || gap < 4.5*walkGrid && fall < 3 || fall < 1
}

// read fills in the crossing, if it lies between close points.
func (w walked) read(c *Crossing, target float64) {
	i := w.crossing(middle, target)
	if i == 0 || i == len(w) || !w.closeAt(i) {
		return
	}
	c.SNR, c.Low, c.High, c.Status = w.snrAt(middle, target), w.snrAt(lowEnd, target), w.snrAt(highEnd, target), sim.Running
	before, after := w[i-1].Estimate(), w[i].Estimate()
	share := (c.SNR - w[i-1].Channel.SNR) / (w[i].Channel.SNR - w[i-1].Channel.SNR)
	between := func(a, b float64) float64 { return math.Pow(a, 1-share) * math.Pow(b, share) }
	waterfall, floor := between(before.Waterfall, after.Waterfall), between(before.Floor, after.Floor)
	if waterfall+floor == 0 {
		waterfall, floor = before.Waterfall, before.Floor
	}
	c.Estimate = &Makeup{
		Waterfall: target * waterfall / (waterfall + floor), Floor: target * floor / (waterfall + floor),
		Pattern: cmp.Or(after.Pattern, before.Pattern), Doubt: cmp.Or(before.Doubt, after.Doubt),
	}
	// A steep curve turns a wide interval of the BER into a narrow one of the SNR, which is all that a crossing claims.
	const narrowDB = 0.02
	if c.Estimate.Doubt == rare.WalkersDisagree && c.HalfWidth() <= narrowDB && w[i-1:w.crossing(highEnd, target)+1].intervalsHold() {
		c.Estimate.Doubt = ""
	}
}

// intervalsHold reports whether every point's interval can be trusted, however wide it is.
func (w walked) intervalsHold() bool {
	return !slices.ContainsFunc(w, func(r sim.Result) bool { return !r.Sound() && !r.Estimate().OnlyWide })
}

// Makeup is what an estimated crossing knows beyond a counted one.
type Makeup struct {
	// Waterfall and Floor are the parts of the target BER.
	Waterfall, Floor float64
	Pattern          string
	Doubt            rare.Doubt
}

// FloorSets reports whether the floor, and not the waterfall, decides the SNR.
func (m *Makeup) FloorSets() bool { return m.Floor > m.Waterfall }

// next says what to do next, or why the search has ended.
func (w walked) next(c Crossing, curve sim.Point, goal Goal) (walkStep, sim.Status) {
	first := walkStep{snr: math.NaN(), walkers: rare.LeastWalkers, from: w.depthShare(goal.BER, 0)}
	if i := slices.IndexFunc(w, func(r sim.Result) bool { return r.Chains < rare.LeastWalkers }); i >= 0 || len(w) < 2 || w.startsBelow(goal.BER) {
		if first.to = w.depthShare(goal.BER, 4); i >= 0 {
			first.snr = w[i].Channel.SNR
		}
		return first, ""
	}
	low, at, high := w.crossing(lowEnd, goal.BER), w.crossing(middle, goal.BER), w.crossing(highEnd, goal.BER)
	switch {
	case high == len(w):
		snr, fall := w.stride(goal.BER)
		if first.snr, first.to = snr, w.depthShare(goal.BER, fall); snr > highestSNR {
			return first, sim.BitLimit
		}
		return first, ""
	case !w.closeAt(at):
		nearest := math.Round(w.snrAt(middle, goal.BER)/walkGrid) * walkGrid
		first.snr, first.to = min(max(nearest, w[at-1].Channel.SNR+walkGrid), w[at].Channel.SNR-walkGrid), first.from
		return first, ""
	}
	return w[max(low-1, 0):high+1].reinforce(c, curve, goal)
}

// startsBelow reports whether no point is surely above the target.
func (w walked) startsBelow(target float64) bool { return w.crossing(lowEnd, target) == 0 }

// opening returns the SNR of a search's first or second point. It is NaN if the target lies where counting is cheaper.
// A results file may come with points that are all past the target, and the search then starts before them.
func (w walked) opening(terrain waterfall.Terrain, target float64) float64 {
	switch first := onGrid(terrain.Border+walkGrid/10, walkGrid); {
	case !w.startsBelow(target):
		return onGrid(w[0].Channel.SNR+terrain.Border-terrain.Top, walkGrid)
	case len(w) == 0 || w[0].Channel.SNR > first+walkGrid/2:
		return first
	}
	return math.NaN()
}

// stride returns the next SNR down the curve, and the fall that is expected there. It aims a little past the target.
func (w walked) stride(target float64) (snr, fall float64) {
	const longestFall, growth = 9, 3
	last := &w[len(w)-1]
	before, gap := w.fall(middle, len(w)-1)
	fall = min(math.Log(highEnd(last)/target)+0.5, longestFall)
	// Waterfalls steepen, so the slope so far would lead too far.
	return onGrid(last.Channel.SNR+max(gap*min(0.8*fall/max(before, 1e-9), growth), walkGrid), walkGrid), fall
}

// scoutShare is the share of a usual search that its first walkers take.
const scoutShare = 0.8

// depthShare is the share of a search that is done once its first walkers have gone a fall further than the last point.
func (w walked) depthShare(target, further float64) float64 {
	const aboveFirst, pastTarget = 6, 3 // falls that the walkers make as well
	if len(w) == 0 {
		return scoutShare * min(further, 1) * aboveFirst / (aboveFirst + math.Log(max(1e-4/target, 1)) + pastTarget)
	}
	whole := aboveFirst + math.Log(max(middle(&w[0])/target, 1)) + pastTarget
	return scoutShare * min((aboveFirst+math.Log(middle(&w[0])/middle(&w[len(w)-1]))+further)/whole, 1)
}

// reinforce brings the points round a crossing to the same number of walkers, and then adds more while that helps.
func (w walked) reinforce(c Crossing, curve sim.Point, goal Goal) (walkStep, sim.Status) {
	const batch = 4
	byWalkers := func(a, b sim.Result) int { return cmp.Compare(a.Chains, b.Chains) }
	fewest, walkers := slices.MinFunc(w, byWalkers), slices.MaxFunc(w, byWalkers).Chains
	curable, most := c.Estimate.Doubt.Curable(), uint64(sim.UsualWalkers)
	if goal.MaxBits > 0 {
		most = curve.WalkersForBits(goal.MaxBits)
	} else if curable {
		most = sim.PatientWalkers
	}
	if fewest.Chains == walkers {
		switch {
		case !curable && c.HalfWidth() <= goal.ToleranceDB:
			return walkStep{}, sim.Precise
		case walkers >= most:
			return walkStep{}, sim.BitLimit
		}
		walkers = min(walkers+max(batch, walkers/4), most)
	}
	// The interval narrows with the square root of the walkers. Nearly all of a new walker's time goes to its first point.
	excess := c.HalfWidth() / goal.ToleranceDB
	needed := max(min(float64(fewest.Chains)*excess*excess, float64(most)), float64(walkers)+1)
	step := walkStep{snr: fewest.Channel.SNR, walkers: walkers, from: float64(fewest.Chains) / needed, to: float64(walkers) / needed}
	if slices.ContainsFunc(w, func(r sim.Result) bool { return r.Chains == walkers }) {
		step.from = step.to
	}
	return step, ""
}
