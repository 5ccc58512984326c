package threshold

import (
	"math"
	"time"

	"scc-sim/internal/sim"
	"scc-sim/internal/study"
)

// outOfTime reports whether so many seconds have used up the limit.
func (g Goal) outOfTime(spent float64) bool { return g.MaxTime > 0 && spent >= g.MaxTime.Seconds() }

// timeLeft is the limit for the next step, after so many seconds. It is zero only if there is no limit.
func (g Goal) timeLeft(spent float64) time.Duration {
	if g.MaxTime == 0 {
		return 0
	}
	return max(g.MaxTime-time.Duration(spent*1e9), 0) + time.Millisecond
}

// watchSearch makes the simulator report on the whole search, and not on one step of it, until undo is called.
// The search has spent so many seconds elsewhere, and share says how much of it is done, given the running point.
func watchSearch(s *study.Simulator, goal Goal, elsewhere float64, share func(*sim.Result) float64) (undo func()) {
	watch := s.Watch
	if watch != nil {
		s.Watch = func(r sim.Result, _ float64) {
			done := share(&r)
			r.Seconds += elsewhere
			if goal.MaxTime > 0 {
				done = max(done, r.Seconds/goal.MaxTime.Seconds())
			}
			watch(r, min(done, 1))
		}
	}
	return func() { s.Watch = watch }
}

// BitsNeeded guesses how many bits it takes to count down to a BER:
// some tens of bursts there, and as much again on the way.
func BitsNeeded(ber float64, curve sim.Point) float64 {
	return usualBursts * float64(curve.PlainBurst().Bits) / ber
}

const usualBursts = 60

// bitsInAll guesses how many bits a counting search will have taken at its end.
func (c Crossing) bitsInAll(curve sim.Point, goal Goal) float64 {
	const leastGrowth = 1.25 // a step adds about a sixth
	bits := float64(c.Bits)
	needed := BitsNeeded(goal.BER, curve)
	if excess := c.HalfWidth() / goal.ToleranceDB; c.Status != NotReached && !math.IsInf(excess, 0) {
		// The interval narrows with the square root of the work.
		needed = bits * excess * excess
	} else if i := lastAbove(c.Points, goal.BER); i >= 0 && c.Points[i].FailedChains >= trustedChains {
		// Bursts shrink with about the cube root of the BER.
		p := &c.Points[i]
		burst := float64(p.BitErrors) / p.Events() * math.Cbrt(goal.BER/p.BER())
		needed = usualBursts * max(burst, 1) / goal.BER
	}
	return min(max(needed, leastGrowth*bits), float64(goal.MaxBits))
}
