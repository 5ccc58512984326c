package threshold

import (
	"context"
	"errors"
	"math"
	"time"

	"scc-sim/internal/sim"
	"scc-sim/internal/study"
)

// walkGrid is the spacing of estimated points, in dB.
const walkGrid = 0.01

// walkStep asks for so many walkers at an SNR, which is NaN if the curve's terrain is to say.
// From and to are the shares of the search that are done before and after.
type walkStep struct {
	snr      float64
	walkers  uint64
	from, to float64
}

// estimate is Find by rare sampling. The first walkers go down the curve together, some decades at a
// time, until the crossing lies between close points. More then join them at those points.
func estimate(ctx context.Context, s *study.Simulator, curve sim.Point, seed uint64, goal Goal) (Crossing, error) {
	began, earlier := time.Now(), gather(s, curve, seed).Seconds
	spent := func() float64 { return earlier + time.Since(began).Seconds() }
	for {
		c := gather(s, curve, seed)
		points := walked(c.Points)
		c.Seconds = spent()
		points.read(&c, goal.BER)
		step, verdict := points.next(c, curve, goal)
		if verdict == "" && goal.MaxTime > 0 && c.Seconds >= goal.MaxTime.Seconds() {
			verdict = sim.TimeLimit
		}
		if verdict != "" {
			if c.Status != NotReached {
				c.Status = verdict.OfEstimate(c.Sound())
			}
			return c, nil
		}

		if math.IsNaN(step.snr) {
			terrain, err := s.Terrain(ctx, curve, goal.timeLeft(spent()))
			if errors.Is(err, study.ErrOutOfTime) {
				continue
			} else if err != nil {
				return c, err
			}
			if step.snr = points.opening(terrain, goal.BER); math.IsNaN(step.snr) {
				return Find(ctx, s, curve.Counted(), seed, goal)
			}
		}
		if err := walk(ctx, s, curve.AtSNR(step.snr), seed, step, goal, spent()); err != nil {
			return c, err
		}
	}
}

// walk takes a step of a search that has spent so many seconds.
func walk(ctx context.Context, s *study.Simulator, point sim.Point, seed uint64, step walkStep, goal Goal, spent float64) error {
	before := s.Results.Find(point, seed)
	budget := sim.Budget{Walks: sim.WalkBudget{Walkers: step.walkers}, MaxTime: goal.timeLeft(spent - before.Seconds)}
	defer watchSearch(s, goal, spent-before.Seconds, func(r *sim.Result) float64 {
		return step.from + (step.to-step.from)*float64(r.Chains-before.Chains)/float64(step.walkers-before.Chains)
	})()
	_, err := s.Point(ctx, point, seed, budget)
	return err
}
