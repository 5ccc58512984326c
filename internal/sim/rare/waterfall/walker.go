// Package waterfall estimates a BER by a random walk among the failures of a short chain, down a ladder of SNRs.
//
// Z is the mean weight of a chain's states. It is counted on the top rung. Below, probes decode the walk's states on the
// neighbouring rungs too, and Bennett's acceptance ratio gives Z(next)/Z(this) = up(this)/down(next), where up and down are
// the means of min(1, weight there/weight here). This is the method of Bravyi and Vargo (2013). The rungs are joined as in
// Neal's linked importance sampling (2005), so that bad mixing makes walkers disagree, and does not shift their mean.
package waterfall

import (
	"math"
	"sync/atomic"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/system"
)

// Walker is one independent estimate of a whole curve. What it finds on a rung depends only on its key and its effort.
type Walker struct {
	// Ladder holds the rungs that it has finished.
	Ladder Ladder

	terrain Terrain
	key     rng.Key
	effort  int
	moves   moves
	bursts  bursts // of the last rung
	// start is a state that fails on the last rung and on the next.
	start link
}

// link is a state picked from a rung's probes, with a chance in proportion to its overlap with the next rung.
type link struct {
	// snr and weight are those on the next rung.
	snr    float64
	weight int
	state  state
	// offered adds up the overlaps.
	offered float64
}

func (l *link) offer(s state, weight int, overlap float64, random *rng.Stream) {
	if l.offered += overlap; overlap > 0 && system.Uniform(random)*l.offered <= overlap {
		l.state.copyFrom(s)
		l.weight = weight
	}
}

// NewWalker returns a walker that makes as many moves on each rung as its effort says.
func NewWalker(terrain Terrain, key rng.Key, effort int) *Walker {
	return &Walker{terrain: terrain, key: key, effort: effort}
}

// Bytes is the memory that the walker holds between rungs, roughly.
func (w *Walker) Bytes() (bytes int) {
	for _, n := range w.start.state {
		bytes += 16*cap(n.spikes) + 8*len(n.sent) + 4*len(n.values) + 4*len(n.order)
	}
	return bytes
}

const (
	// A round has some probes of the next rung, and one of the rung before, which more often succeeds.
	movesPerProbe, probesPerRound = 3, 3
	// fallPerRung is the aim for ln(Z(this)/Z(next)).
	fallPerRung = 1.5
	// leastStep keeps rungs apart, in dB.
	leastStep = 1e-5
)

// Descend adds a rung. Once stop is set it gives up, leaves the walker as it was, and returns false.
func (w *Walker) Descend(c *Chain, stop *atomic.Bool) bool {
	c.key = w.key
	random := rng.New(w.key.Derive(uint64(len(w.Ladder))))
	if len(w.Ladder) == 0 {
		return w.countTop(c, random, stop)
	}
	// The next step follows the slope so far, but never changes by much, since that slope is noisy.
	last := w.Ladder.Last()
	fall := math.Log(last.Down / last.Up)
	step := (w.start.snr - last.SNR) * min(max(math.Sqrt(fallPerRung/max(fall, 0.1)), 0.7), 1.5)
	// If no probe fails on the next rung, that was too far. Trying again errs towards a higher BER.
	for ; !stop.Load(); step /= 2 {
		if w.explore(c, channel.RoundSNR(w.start.snr+max(step, leastStep)), random, stop) {
			return true
		}
	}
	return false
}

// countTop draws independent states until it has enough, and one of them fails on the second rung too.
func (w *Walker) countTop(c *Chain, random *rng.Stream, stop *atomic.Bool) bool {
	const stagesPerMove = 24 // which makes this rung about as costly as the others
	top := w.terrain.Top
	next := link{snr: channel.RoundSNR(top + w.terrain.firstStep())}
	here, after := newMedium(c.System, top, top), newMedium(c.System, next.snr, top)
	s := newState(c.System, c.blocks(), random)
	var draws, weights float64
	for wanted := float64(w.effort * stagesPerMove / max(c.stages, stagesPerMove)); draws < wanted || next.offered == 0; draws++ {
		if stop.Load() {
			return false
		}
		for i := range s {
			here.draw(&s[i], random)
		}
		if weight := c.weigh(here, s); weight > 0 {
			there := c.weigh(after, s)
			next.offer(s, there, float64(min(weight, there)), random)
			weights += float64(weight)
		}
	}
	w.Ladder = Ladder{{SNR: top, Rate: weights / draws / float64(c.span*c.Code.InfoBits()), Up: next.offered / weights, Down: 1}}
	w.moves, w.start = newMoves(c), next
	return true
}

// explore walks on the rung after the last, and adds it if a probe failed on the next one.
// The linking state takes a random place among the probed ones, so the walk has two arms from it.
func (w *Walker) explore(c *Chain, nextSNR float64, random *rng.Stream, stop *atomic.Bool) bool {
	last, top := w.Ladder.Last(), w.terrain.Top
	rung, next := Rung{SNR: w.start.snr}, link{snr: nextSNR}
	before, after := newMedium(c.System, last.SNR, top), newMedium(c.System, next.snr, top)
	here := walk{chain: c, medium: newMedium(c.System, rung.SNR, top), moves: w.moves.tuned(), random: random}

	var seen bursts
	fresh, rounds, wanted := c.NewSampler(rung.SNR, random), max(w.effort/(probesPerRound*movesPerProbe), 2), 0
	if next.snr > w.terrain.Border {
		wanted = min(w.bursts.wanted(2*w.effort), rounds)
	}
	secondArm := 1 + system.Below(random, rounds)
	for round := 0; round < rounds && !stop.Load(); round++ {
		if round == 0 || round == secondArm {
			here.startFrom(w.start.state, w.start.weight)
		}
		for probe := 0; probe < probesPerRound && round > 0; probe++ {
			for range movesPerProbe {
				here.step()
			}
			here.stirUnseen()
			there := c.weigh(after, here.state)
			next.offer(here.state, there, here.overlap(there), random)
		}
		rung.Down += here.overlap(c.weigh(before, here.state))
		// A burst is far slower to decode than a clean chain, so one that had to be cut off is the rung's last.
		if (round+1)*wanted/rounds > seen.started && seen.ended == seen.started {
			seen.runOn(c, fresh, 2*w.effort, stop)
		}
	}
	if next.offered == 0 || stop.Load() {
		return false
	}
	rung.Up, rung.Down = next.offered/float64(probesPerRound*(rounds-1)), rung.Down/float64(rounds)
	rung.Rate, rung.Growth, rung.Endless = last.Rate*last.Up/rung.Down, seen.growth(), seen.started > 0 && seen.ended == 0
	w.Ladder, w.start, w.moves, w.bursts = append(w.Ladder, rung), next, here.moves, seen
	return true
}
