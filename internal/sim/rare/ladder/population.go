// Package ladder estimates a BER by leading a population of failures down a ladder of ever fewer errors.
//
// The SNR stays as it is. In the hot blocks of a short chain, errors are made κ times as frequent. On the top rung κ is so
// large that failures can be counted, and at the bottom it is 1, which is the real channel. On each rung the failures move at
// random, and those that still fail with fewer errors become the next rung's population. This is sequential Monte Carlo.
package ladder

import (
	"math"
	"sync/atomic"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/system"
)

// Job is one population's way down one route.
type Job struct {
	System system.System
	SNR    float64
	Route  Route
	Key    rng.Key
	// Effort is the work, as a multiple of the usual.
	Effort float64
	// Lowest ends the descent early, once even a rung above the bottom has a lower BER.
	Lowest float64
	// Stop, once set, ends the descent with a reading that means nothing.
	Stop *atomic.Bool
	// Report, unless nil, is told the share of the work that is done.
	Report func(share float64)
}

// Reading is what a population found. Its BERs are unbiased estimates, and may be far off.
type Reading struct {
	BER [Kinds]float64
	// Endless is the share of the BER that comes from bursts which were not seen to end.
	Endless float64
	// Rest is the BER of the rung on which the descent ended, if that was above the bottom. It bounds the BER, which is then 0.
	Rest float64
}

// Total adds up the kinds.
func (r Reading) Total() (sum float64) {
	for _, ber := range r.BER {
		sum += ber
	}
	return sum
}

// member is a failure, with its weight and its share of a population.
type member struct {
	state         state
	weight, share float64
}

// overlap is a(x, y) = min(1, w(y)/w(x)), for the member x and a state y of some weight.
func (m member) overlap(weight float64) float64 { return min(weight/m.weight, 1) }

// population is some failures on one rung, each drawn in proportion to its probability there times its weight.
type population struct {
	*chain
	source *source
	random *rng.Stream
	stop   *atomic.Bool
	moves  moves

	size    int
	members []member
	kappa   float64
	// meanWeight is Z: the estimated mean weight of all states on the rung, of which most have none.
	meanWeight float64
}

// populationSize is the number of members at an effort. More effort goes half to them, and half to their moves.
func populationSize(effort float64) int {
	const usual, fewest, most = 12, 4, 96
	return min(max(int(math.Round(usual*math.Sqrt(effort))), fewest), most)
}

// Run leads a population from the top to the bottom. It also returns a typical failure, unless it found none. The route must serve the system.
func (j Job) Run() (Reading, *Failure) {
	if channel.NewPAM(j.System.PAM, j.SNR).BER() < j.Lowest {
		return Reading{Rest: j.Lowest}, nil
	}
	p := j.populationAtTop()

	// A step, in ln κ, aims to make failures e times rarer. The first is a guess, and the others follow the slope so far.
	const firstStep, shortest, longest = 0.4, 0.6, 1.5
	top, step, sweeps := p.kappa, firstStep*p.deviation(), 1
	for rung := 0; p.kappa > 1 && len(p.members) > 0 && !p.stop.Load(); rung++ {
		if bound, below := p.isBelow(j.Lowest, j.Effort); below {
			return Reading{Rest: bound}, nil
		}
		sweeps = j.sweeps(p, float64(rung)+math.Log(p.kappa)/step)
		next := max(p.kappa*math.Exp(-step), 1)
		ratio := p.resample(p.stepDown(next, sweeps))
		p.kappa = next
		fall := max(-math.Log(ratio), 0)
		step *= min(max(1/math.Sqrt(fall), shortest), longest)
		j.report(1 - math.Log(p.kappa)/math.Log(top))
	}
	p.endSilence(sweeps/3 + 1)
	if len(p.members) == 0 || p.stop.Load() {
		return Reading{}, nil
	}
	return p.measureBursts(p.bottomRungs*sweeps, j.Effort)
}

func (j Job) populationAtTop() *population {
	tails, _ := newTails(j.System, j.SNR, j.Route)
	random := rng.New(j.Key)
	p := &population{
		chain: newChain(j.System, j.Route), source: newSource(j.System, j.SNR, tails, random),
		random: random, stop: j.Stop, size: populationSize(j.Effort), meanWeight: 1,
	}
	p.source.drawInterleavers(p.blocks())
	p.moves = newMoves(p.chain)
	p.findTop()
	p.resample(p.countTop())
	return p
}

// sweeps is how many each member makes on a rung of a ladder that looks to have so many.
func (j Job) sweeps(p *population, rungs float64) int {
	// Each rung adds to the variance, so a short ladder needs less on each.
	const usualRungs, leastForShort = 18, 0.35
	forLength := min(max(rungs/usualRungs, leastForShort), 1)
	// Failures that allow only tiny moves, as those of large codes do, need more.
	const easyShare, mostForTiny = 0.04, 3
	forMoves := min(max(easyShare/p.moves.smallestShare(), 1), mostForTiny)
	return max(int(math.Round(p.work*j.Effort*forLength*forMoves/float64(p.size))), 1)
}

func (j Job) report(descended float64) {
	const top, bottom = 0.05, 0.15 // their usual shares of the work
	if j.Report != nil {
		j.Report(top + (1-top-bottom)*descended)
	}
}

// lawOf returns the probabilities of the grades in a block, on the present rung.
func (p *population) lawOf(block int) byGrade {
	switch {
	case block >= p.silentFrom:
		return noErrors
	case block >= p.hot && block < p.hotEnd:
		return p.source.tails.at(p.kappa)
	}
	return p.source.tails.real
}

func sumOfShares(failures []member) (sum float64) {
	for _, m := range failures {
		sum += m.share
	}
	return sum
}

// resample makes the population a systematic sample of some failures. It multiplies the mean weight by the sum of their shares, and returns that sum.
func (p *population) resample(failures []member) (sum float64) {
	sum = sumOfShares(failures)
	p.members, p.meanWeight = nil, p.meanWeight*sum
	if sum == 0 {
		return 0
	}
	untilNext := p.random.Uniform()
	for _, m := range failures {
		untilNext -= m.share / sum * float64(p.size)
		for ; untilNext < 0 && len(p.members) < p.size; untilNext++ {
			p.members = append(p.members, m)
		}
	}
	return sum
}
