package threshold

import (
	"cmp"
	"math"
	"slices"

	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/ladder"
)

// estimated is a curve's estimated points, by rising SNR, which are independent of each other.
//
// Most walkers go to the anchor, a point close to the target, which alone has to be sound.
// A flank on either side of it, with few walkers, gives the slope that leads from there to the target.
type estimated struct {
	points []sim.Result
	target float64
	guess  *Guess
	// levels has ln(BER/target) of each point.
	levels []float64
}

func newEstimated(points []sim.Result, goal Goal) estimated {
	e := estimated{points: points, target: goal.BER, guess: goal.Guess}
	for i := range points {
		e.levels = append(e.levels, math.Log(max(points[i].BER(), ladder.LowestBER)/goal.BER))
	}
	return e
}

func (e estimated) snr(i int) float64 { return e.points[i].Channel.SNR }

// none stands for a missing point.
const none = -1

// finestGrid is the least distance between estimated points, in dB.
const finestGrid = 0.001

// firstPast returns the point after the last that is not below a level. It may be one past the end.
func (e estimated) firstPast(level float64) int {
	i := len(e.points)
	for i > 0 && e.levels[i-1] < level {
		i--
	}
	return i
}

// slope is the fall of the level with each dB, between two points.
func (e estimated) slope(a, b int) float64 {
	return (e.levels[a] - e.levels[b]) / (e.snr(b) - e.snr(a))
}

// inseparable reports whether a point and the one before it have no room for another between them.
func (e estimated) inseparable(i int) bool {
	return i > 0 && i < len(e.points) && e.snr(i)-e.snr(i-1) < 2*finestGrid-gridRounding
}

// anchor returns the point with most walkers among those close to the target, and of several the closest.
// It may be none.
func (e estimated) anchor() int {
	// A point that already has the walkers to be sound is worth keeping from further away.
	const nearForScouts, nearForSound = 1.5, 2.3
	var near []int
	for i, level := range e.levels {
		reach := nearForScouts
		if e.points[i].Units() >= rare.LeastWalkers {
			reach = nearForSound
		}
		if math.Abs(level) <= reach || e.guides(i) {
			near = append(near, i)
		}
	}
	if len(near) > 0 {
		return slices.MinFunc(near, func(a, b int) int {
			mostWalkers := cmp.Compare(e.points[b].Units(), e.points[a].Units())
			return cmp.Or(mostWalkers, cmp.Compare(math.Abs(e.levels[a]), math.Abs(e.levels[b])))
		})
	}
	if past := e.firstPast(0); e.inseparable(past) {
		return past - 1
	}
	return none
}

// The sides of an anchor.
const before, after = -1, 1

// A flank's level differs from the anchor's by enough to stand out from
// its own error, and by too little for the curve to bend much.
const leastFlankFall, usualFlankFall, mostFlankFall = 2.5, 4.5, 9

// firstBeyond returns the nearest point on one side of the anchor
// that is past the target and stands out from the anchor, or none.
func (e estimated) firstBeyond(anchor, side int) int {
	for i := anchor + side; i >= 0 && i < len(e.points); i += side {
		pastTarget := float64(side)*e.levels[i] < 0
		if pastTarget && float64(side)*(e.levels[anchor]-e.levels[i]) >= leastFlankFall {
			return i
		}
	}
	return none
}

// flank returns the anchor's flank on one side, or none.
func (e estimated) flank(anchor, side int) int {
	i := e.firstBeyond(anchor, side)
	if i == none {
		return none
	}
	tooFar := math.Abs(e.levels[anchor]-e.levels[i]) > mostFlankFall
	if tooFar && !e.inseparable(max(i, i-side)) {
		return none
	}
	return i
}

// lacksFlank reports whether nothing gives the slope on one side of the anchor.
func (e estimated) lacksFlank(anchor, side int) bool {
	return e.flank(anchor, side) == none && !e.guides(anchor)
}

// aim returns a new SNR at which the curve should be near a level.
// While there is only one point, it goes by a given slope.
func (e estimated) aim(level, firstSlope float64) float64 {
	switch past := e.firstPast(level); past {
	case 0:
		return e.beyond(before, level, firstSlope)
	case len(e.points):
		return e.beyond(after, level, firstSlope)
	default:
		return e.between(past, level)
	}
}

// between aims between a point and the one before it. It stays off both, so that the gap narrows.
func (e estimated) between(i int, level float64) float64 {
	const margin = 0.15 // as a share of the gap
	gap := e.snr(i) - e.snr(i-1)
	slope := e.slope(i-1, i)
	offset := (e.levels[i-1] - level) / slope
	offset = min(max(offset, margin*gap), (1-margin)*gap)
	snr := rounded(e.snr(i-1)+offset, min(1/slope, margin*gap))
	return min(max(snr, e.snr(i-1)+finestGrid), e.snr(i)-finestGrid)
}

// beyond aims past all points on one side. Waterfalls steepen and floors flatten, so no slope is trusted far.
func (e estimated) beyond(side int, level, firstSlope float64) float64 {
	// A stride lowers or raises ln BER by at most longestFall, and is at most growth times the one that gave its slope.
	const longestFall, growth = 11, 2.5
	end := 0
	if side == after {
		end = len(e.points) - 1
	}
	fall := min(math.Abs(e.levels[end]-level), longestFall)
	distance := fall / firstSlope
	if len(e.points) > 1 {
		distance = finestGrid
	}
	// A near point gives a noisy slope, and a far one misses a knee.
	// The longest stride wins, since overshooting brackets the level.
	for i := end - side; i >= 0 && i < len(e.points); i -= side {
		stride := growth * math.Abs(e.snr(i)-e.snr(end))
		if slope := e.slope(i, end); slope > 0 {
			stride = min(stride, fall/slope)
		}
		distance = max(distance, stride)
		if math.Abs(e.levels[i]-e.levels[end]) >= leastFlankFall {
			break
		}
	}
	distance = max(distance, finestGrid)
	return rounded(e.snr(end)+float64(side)*distance, distance/max(fall, 2))
}

// rounded puts an SNR on the coarsest of some plain grids whose step is within a limit.
func rounded(snr, limit float64) float64 {
	grids := []float64{0.1, 0.05, 0.02, 0.01, 0.005, 0.002}
	grid := finestGrid
	if i := slices.IndexFunc(grids, func(step float64) bool { return step <= limit }); i >= 0 {
		grid = grids[i]
	}
	return math.Round(snr/grid) * grid
}
