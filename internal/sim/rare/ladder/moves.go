package ladder

import (
	"math"

	"scc-sim/internal/quant"
)

// move is one way to change one stage of a state, as Metropolis would.
type move struct {
	regrades bool // or else it redraws
	// share is the usual share of the stage's symbols that are drawn anew.
	share float64
	// times is how often a sweep makes the move, on average.
	times float64
	// acceptance is the share that was kept on recent sweeps. tried and kept count since the last tuning.
	acceptance, tried, kept float64
}

// moves lists the moves of each stage.
type moves [][]move

const (
	movesPerSweep = 18
	// Each use of a move varies its share by up to this factor, either way. So a stage
	// that has just become part of a failure is not stuck with large moves.
	shareSpread            = 2.5
	firstShare, leastShare = 0.3, 1e-3
	// farAcceptance is a first guess for the stages away from the hot ones.
	farAcceptance = 0.85
)

func newMoves(c *chain) moves {
	all := make(moves, c.stages)
	for stage := range all {
		first := move{share: firstShare, acceptance: c.acceptance}
		if block := stage * c.span; block < c.hot-c.span || block >= c.hotEnd {
			first = move{share: 1, acceptance: farAcceptance}
		}
		all[stage] = []move{first}
		if c.Detail() > quant.HardDecisions {
			first.regrades = true
			all[stage] = append(all[stage], first)
		}
	}
	all.tune(c.acceptance)
	return all
}

// tune brings each move's acceptance towards a target, and shares out a sweep. Most stages have no
// part in the failure and take any change. The few that cause it need small moves, and many.
func (m moves) tune(target float64) {
	// Past sweeps count as so many tries, and no move's claim on a sweep falls below the least.
	const gain, memory, leastClaim = 2, 24, 0.05
	total := 0.0
	for _, stage := range m {
		for i := range stage {
			v := &stage[i]
			surplus := (v.kept - target*v.tried) / (v.tried + memory)
			v.share = min(max(v.share*math.Exp(gain*surplus), leastShare), shareSpread)
			v.acceptance = (v.kept + memory*v.acceptance) / (v.tried + memory)
			v.tried, v.kept = 0, 0
			v.times = max(1-v.acceptance, leastClaim) / math.Sqrt(min(v.share, 1))
			total += v.times
		}
	}
	for _, stage := range m {
		for i := range stage {
			stage[i].times *= movesPerSweep / total
		}
	}
}

// smallestShare is that of the stage which the failures hang on most.
func (m moves) smallestShare() float64 {
	smallest := 1.0
	for _, stage := range m {
		smallest = min(smallest, stage[0].share)
	}
	return smallest
}

// sweep moves a member's stages in turn, so that the decoding of the earlier ones is shared.
// Unless atHot is nil, it is called when the prefix has decoded the blocks before the hot ones.
func (p *population) sweep(m *member, atHot func(seen outcome)) {
	var seen outcome
	for stage, moves := range p.moves {
		first := stage * p.span
		if first == p.hot && atHot != nil {
			atHot(seen)
		}
		for i := range moves {
			for range p.roundAtRandom(moves[i].times) {
				p.try(&moves[i], m, first, seen)
			}
		}
		if stage < p.stages-1 {
			seen = p.decode(p.prefix, m.state, first, first+p.span, seen)
		}
	}
}

// try makes a move on the stage that begins at block first.
// It keeps the move with probability min(1, new weight / old weight), which is Metropolis's rule.
func (p *population) try(v *move, m *member, first int, seen outcome) {
	if p.stop.Load() {
		return
	}
	share := v.share * math.Pow(shareSpread, 2*p.random.Uniform()-1)
	change := p.source.redraw
	if v.regrades {
		change = p.source.regrade
	}
	other := m.state.with(first, first+p.span, func(block int, old *noise) *noise {
		return change(block, old, p.lawOf(block), share)
	})
	weight := p.weigh(other, first, seen)
	v.tried++
	if p.random.Uniform()*m.weight < weight {
		v.kept++
		m.state, m.weight = other, weight
	}
}

// roundAtRandom rounds up or down, so that the mean stays.
func (p *population) roundAtRandom(x float64) int { return int(x + p.random.Uniform()) }
