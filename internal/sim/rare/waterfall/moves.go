package waterfall

import (
	"math"
	"slices"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
)

// move is one way to change one stage of a state.
type move struct {
	stage int
	stirs bool // or else it redraws
	// size is the share of the stage's noise that is renewed. Each use varies it, up to 1.
	size float64
	// ease is the share that was accepted on recent rungs, and tried and accepted count on this one.
	ease, tried, accepted float64
}

// moves are a walker's moves. They are fixed while it is on a rung, and are tuned in between.
type moves struct {
	list []move
	// odds are the chances of picking each, and add up to total.
	odds  []float64
	total float64
}

const (
	// targetAcceptance is low because failures are chaotic: a move several times as large is accepted half as often.
	targetAcceptance                  = 0.17
	firstSize, leastSize, largestSize = 0.3, 1e-4, 2
	// sizeRange is the ratio of a move's largest share to its smallest.
	sizeRange = 16
)

func newMoves(c *Chain) moves {
	var m moves
	for stage := range c.stages {
		m.list = append(m.list, move{stage: stage, size: firstSize})
		// Other decoders cannot notice a stir, so theirs need no decoding, and are no moves.
		if c.Detail() == quant.Reliabilities {
			m.list = append(m.list, move{stage: stage, stirs: true, size: firstSize})
		}
	}
	return m.tuned()
}

// tuned brings each move's acceptance towards the target. Most stages have no part in
// the failure and take any change. The few that cause it need small moves, and many.
func (m moves) tuned() moves {
	const gain, caution, leastOdds = 3, 4, 0.12
	m = moves{list: slices.Clone(m.list)}
	for i := range m.list {
		v := &m.list[i]
		surplus := (v.accepted - targetAcceptance*v.tried) / (v.tried + caution)
		v.size = min(max(v.size*math.Exp(gain*surplus), leastSize), largestSize)
		v.ease, v.tried, v.accepted = (v.accepted+caution*v.ease)/(v.tried+caution), 0, 0
		odds := max(1-v.ease, leastOdds) / math.Sqrt(v.size)
		if v.stirs {
			// A failure that hangs on a few wrong bits takes any stir, and yet needs many. The stage's redraw shows where it lies.
			odds = max(odds, m.odds[i-1])
		}
		m.odds, m.total = append(m.odds, odds), m.total+odds
	}
	return m
}

// walk is a walker's state on one rung, which it visits in proportion to its probability times its weight.
type walk struct {
	chain  *Chain
	medium medium
	moves  moves
	random *rng.Stream
	state  state
	weight int
	other  state // one stage
}

// startFrom copies a state whose weight is known.
func (w *walk) startFrom(s state, weight int) {
	w.state.copyFrom(s)
	w.chain.load(w.medium, s)
	w.weight = weight
}

// step is one Metropolis move.
func (w *walk) step() {
	v := &w.moves.list[system.Pick(w.random, w.moves.odds, w.moves.total)]
	// Sizes vary, so that a stage that has just become part of the failure is not stuck with large moves.
	present, share := ofStage(w.chain, w.state, v.stage), min(v.size*math.Pow(sizeRange, system.Uniform(w.random)-0.5), 1)
	w.other.copyFrom(present)
	for i := range w.other {
		if v.stirs {
			w.medium.stir(&w.other[i], share, w.random)
		} else {
			w.medium.redraw(&w.other[i], share, w.random)
		}
	}
	weight := w.chain.weighChange(w.medium, v.stage, w.other)
	if v.tried++; system.Uniform(w.random) >= w.overlap(weight) {
		return
	}
	v.accepted++
	w.weight = weight
	w.chain.keepChange(v.stage)
	for i := range present {
		present[i], w.other[i] = w.other[i], present[i]
	}
}

// stirUnseen renews what the decoder cannot see on this rung, but a neighbouring rung would show.
func (w *walk) stirUnseen() {
	const share = 0.3
	for i := 0; i < len(w.state) && w.chain.Detail() < quant.Reliabilities; i++ {
		w.medium.stir(&w.state[i], share, w.random)
	}
}

// overlap is the chance of accepting a state with another weight.
func (w *walk) overlap(weight int) float64 { return min(float64(weight)/float64(w.weight), 1) }
