package ladder

import (
	"math"
	"sync/atomic"

	"scc-sim/internal/kernel/rng"
)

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
	luck   luck
	// aim is the share of its moves that it aims to keep on this rung.
	aim float64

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

func (l Ladder) populationAtTop(key rng.Key, effort float64, stop *atomic.Bool) *population {
	random := rng.New(key)
	p := &population{
		chain:      newChain(l.system, l.route),
		source:     newSource(l.system, l.snr, l.tails, random),
		random:     random,
		stop:       stop,
		size:       populationSize(effort),
		meanWeight: 1,
	}
	p.source.drawOrders(p.blocks())
	p.moves = newMoves(p.chain)
	p.aim = p.acceptance
	p.findTop()
	p.resample(p.countTop())
	return p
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

// resample makes the population a systematic sample of some failures.
// It multiplies the mean weight by the sum of their shares, and returns that sum.
func (p *population) resample(failures []member) (sum float64) {
	sum = sumOfShares(failures)
	p.meanWeight *= sum
	p.members = nil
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
