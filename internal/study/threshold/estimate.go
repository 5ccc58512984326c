package threshold

import (
	"context"
	"errors"
	"time"

	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/study"
)

// estimate is Find by rare sampling. A few walkers scout down the curve, some decades
// at a time, until a point is close to the target. More walkers then join that one.
func estimate(ctx context.Context, s *study.Simulator, curve sim.Point, seed uint64, goal Goal) (Crossing, error) {
	earlier := gather(s, curve, seed).Seconds
	began := time.Now()
	spent := func() float64 { return earlier + time.Since(began).Seconds() }
	for {
		c := gather(s, curve, seed)
		points := newEstimated(c.Points, goal)
		points.read(&c)
		c.Seconds = spent()
		if verdict := points.verdict(c, curve, goal); verdict != "" { // which spares a finished search its survey
			return c.endedBy(verdict), nil
		}
		limit, err := s.CountingLimit(ctx, curve, goal.timeLeft(time.Since(began).Seconds()))
		c.Seconds = spent()
		if errors.Is(err, study.ErrOutOfTime) {
			return c.endedBy(sim.TimeLimit), nil
		} else if err != nil {
			return c, err
		}
		next, verdict := points.next(c, curve, goal, limit)
		switch {
		case verdict != "":
			return c.endedBy(verdict), nil
		case goal.outOfTime(c.Seconds):
			return c.endedBy(sim.TimeLimit), nil
		case next.snr <= limit.SNR:
			return Find(ctx, s, curve.Counted(), seed, goal)
		}
		if err := next.take(ctx, s, curve, seed, goal, c); err != nil {
			return c, err
		}
	}
}

// endedBy gives an estimated crossing its last status.
func (c Crossing) endedBy(verdict sim.Status) Crossing {
	if c.Status != NotReached {
		c.Status = verdict.OfEstimate(c.Sound())
	}
	return c
}

// take runs a step of the search that has come to c.
func (next step) take(
	ctx context.Context, s *study.Simulator, curve sim.Point, seed uint64, goal Goal, c Crossing,
) error {
	point := curve.AtSNR(next.snr)
	start := s.Results.Find(point, seed)
	elsewhere := c.Seconds - start.Seconds
	// Walkers that are added to make a point sound need not go on beyond that.
	untilSound := start.Units() >= rare.LeastWalkers && !start.Sound()
	budget := sim.Budget{
		Estimates: sim.WalkerBudget{Walkers: next.walkers, UntilSound: untilSound},
		MaxTime:   goal.timeLeft(elsewhere),
	}
	// The walkers to come are taken to cost as much as this step's.
	shareDone := func(r *sim.Result) float64 {
		done := float64(r.Units()) + r.Underway
		inThisStep := done - float64(start.Units())
		if inThisStep <= 0 {
			return 0
		}
		secondsPerWalker := (r.Seconds - start.Seconds) / inThisStep
		secondsLeft := secondsPerWalker * (float64(next.walkers) - done + next.later)
		return (elsewhere + r.Seconds) / (elsewhere + r.Seconds + secondsLeft)
	}
	undo := watchSearch(s, goal, elsewhere, shareDone)
	defer undo()
	_, err := s.Point(ctx, point, seed, budget)
	return err
}
