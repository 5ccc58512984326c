package ladder

import (
	"math"
	"sync/atomic"

	"scc-sim/internal/kernel/rng"
)

// descent is one population's way down one ladder, a rung at a time.
type descent struct {
	*population
	ladder Ladder
	effort float64

	// top is the first rung's κ, and rung counts those since.
	top  float64
	rung int
	// step is the next fall of ln κ, which aims to make failures e times rarer.
	step float64
	// sweeps is how many each member made on the last rung.
	sweeps int
	// stuckRungs counts the rungs on which the members changed too little.
	stuckRungs int
	// stuckAt is the BER of the last rung that is trusted, once there have been too many stuckRungs.
	stuckAt float64
	// errorsPerWeight is a rough figure for the errors of a member's burst, over its weight.
	errorsPerWeight float64

	// These are set at the end.
	ended   bool
	reading Reading
	typical *Failure
}

func (l Ladder) start(key rng.Key, effort float64, stop *atomic.Bool) *descent {
	const firstStep = 0.4 // a guess, in deviations; the later ones follow the slope so far
	p := l.populationAtTop(key, effort, stop)
	return &descent{
		population:      p,
		ladder:          l,
		effort:          effort,
		top:             p.kappa,
		step:            firstStep * p.deviation(p.kappa),
		sweeps:          1,
		errorsPerWeight: p.roughBurstSize(),
	}
}

// rungBER is a rough figure for the BER on the present rung.
func (d *descent) rungBER() float64 { return d.meanWeight * d.errorsPerWeight / d.onsetBits() }

func (d *descent) rungsLeft() float64 { return math.Log(d.kappa) / d.step }

// projectedBER is the BER at the bottom, if the slope stays as it is.
// It usually steepens, so this errs on the high side.
func (d *descent) projectedBER() float64 {
	const rungsToLearnSlope = 2
	if d.rung < rungsToLearnSlope {
		return d.rungBER()
	}
	return d.rungBER() * math.Exp(-d.rungsLeft())
}

// advance goes down a rung, or takes the reading and ends. A BER below negligible is of no interest.
func (d *descent) advance(negligible float64) {
	if len(d.members) == 0 || d.stop.Load() {
		d.ended = true
		return
	}
	if d.kappa == 1 {
		d.endSilence(d.sweeps/3 + 1)
		d.reading, d.typical = d.measureBursts(d.bottomRungs*d.sweeps, d.effort)
		d.reading.StuckAt = d.stuckAt
		d.ended = true
		return
	}
	if d.rungBER() < negligible {
		measured, _ := d.measureBursts(1, d.effort)
		if measured.Total() < negligible && measured.Endless == 0 {
			d.reading = Reading{Rest: measured.Total()}
			d.ended = true
			return
		}
	}
	d.sweeps = d.sweepsFor(d.projectedBER() >= negligible)
	d.descend()
}

func (d *descent) descend() {
	const shortest, longest = 0.6, 1.5 // a step, against the one before
	const rungsPerBurstSize = 4        // how often the size of the bursts is measured anew
	next := max(d.kappa*math.Exp(-d.step), 1)
	berAbove := d.rungBER()
	d.luck.age()
	ratio := d.resample(d.stepDown(next, d.sweeps))
	d.heedLuck()
	if d.stuckRungs > mostStuckRungs && d.stuckAt == 0 {
		d.stuckAt = berAbove
	}
	fall := max(-math.Log(ratio), 0)
	d.kappa = next
	d.step *= min(max(1/math.Sqrt(fall), shortest), longest)
	d.rung++
	if d.rung%rungsPerBurstSize == 0 {
		d.errorsPerWeight = d.roughBurstSize()
	}
}

// mostStuckRungs is where the error begins to show.
// On priced-deep, each further one lowers the reading by about a quarter.
const mostStuckRungs = 10

// heedLuck sets the next rung's aim. It counts the last rung as stuck if luck decides and the members barely changed.
//
// A small move risks a member's luck as a large one does.
// At the usual aim the moves would shrink until nothing changes.
func (d *descent) heedLuck() {
	const aimByLuck, enoughChange = 0.06, 0.6
	if !d.luck.decides() {
		d.aim = d.acceptance
		return
	}
	if d.change()*float64(d.sweeps) < enoughChange {
		d.stuckRungs++
	}
	d.aim = aimByLuck
}

// change is the share of a move on the hardest stage, discounted if fewer moves are kept than usual.
func (d *descent) change() float64 { return d.moves.smallestShare() * d.aim / d.acceptance }

// sweepsFor is how many each member makes on the next rung.
func (d *descent) sweepsFor(readingMatters bool) int {
	// Each rung adds to the variance, so a short ladder needs less on each.
	const usualRungs, leastForShort = 18, 0.35
	rungs := float64(d.rung) + d.rungsLeft()
	forLength := min(max(rungs/usualRungs, leastForShort), 1)
	work := d.ladder.work * d.effort * forLength
	if readingMatters {
		// Failures that allow only tiny moves, as those of large codes do, need more.
		const easyShare, mostForTiny = 0.06, 3
		work *= min(max(easyShare/d.change(), 1), mostForTiny)
	} else {
		// The population goes on, since it may yet drift into failures that fall more slowly.
		const shareToKeepWatch = 0.25
		work *= shareToKeepWatch
	}
	return max(int(math.Round(work/float64(d.size))), 1)
}

// progress is the share of the work that is done.
func (d *descent) progress() float64 {
	const top, bottom = 0.05, 0.15 // their usual shares
	switch {
	case d.ended:
		return 1
	case d.kappa == 1:
		return 1 - bottom
	}
	return top + (1-top-bottom)*(1-math.Log(d.kappa)/math.Log(d.top))
}
