// Package study runs points and curves against a results file, so that any of them can be resumed.
// The packages below it hold the work of one command each.
package study

import (
	"cmp"
	"context"
	"errors"

	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/sim/external"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/study/sweep"
)

// Simulator adds simulated points to a results file.
type Simulator struct {
	Results *results.File
	Workers int
	// SkipProvoking saves measuring the size of the bursts, where only the counts matter and not their bounds.
	SkipProvoking bool
	// Watch, unless nil, sees a running point several times a second, with the estimated
	// share of its work that is done.
	Watch func(r sim.Result, share float64)

	// Programs holds the external decoders that are running. Whoever may have started some must close it.
	Programs external.Pool

	// limit is that of the system which surveyed names.
	limit    rare.CountingLimit
	surveyed string
}

// Point runs a point on from what the file has of it. With an error, it still returns and records the result so far.
func (s *Simulator) Point(ctx context.Context, p sim.Point, seed uint64, budget sim.Budget) (sim.Result, error) {
	record := func(r sim.Result) error {
		s.Results.Put(r, seed)
		if s.Watch != nil {
			s.Watch(r, budget.Progress(&r, seed))
		}
		return s.Results.Checkpoint()
	}
	if ctx.Err() != nil {
		return sim.Result{Point: p}, context.Cause(ctx)
	}
	footprint, err := Fit(p, budget, s.Workers)
	if err != nil {
		return sim.Result{Point: p}, err
	}
	footprint.makeRoom() // for the fingerprint
	result, err := s.start(ctx, p, seed, budget.MaxTime)
	if errors.Is(err, ErrOutOfTime) {
		return sim.Result{Point: p, Status: sim.TimeLimit}, nil
	} else if err != nil {
		return result, err
	}
	footprint.makeRoom()
	runner := sim.Runner{
		Seed:     seed,
		Workers:  footprint.Workers,
		Provoke:  !s.SkipProvoking,
		Programs: &s.Programs,
		Watch:    record,
	}
	result, err = runner.Run(ctx, result, budget)
	return result, cmp.Or(err, record(result))
}

// Curve runs a curve's points in turn, and passes each that has a result to done. It returns how many
// points it left out, after one that was below the target or, without a fixed budget, free of errors.
func (s *Simulator) Curve(ctx context.Context, curve sweep.Curve, done func(sim.Result)) (skipped int, err error) {
	for i, point := range curve.Points {
		result, err := s.Point(ctx, point, curve.Seed, curve.Budget)
		if result.Units() > 0 {
			done(result)
		} else if result.Status == sim.TimeLimit && point.Decoder.IsExternal() {
			return 0, errors.New("--max-time ended before the external decoder had finished a chain; " +
				"allow more time, shorten --chain-blocks, or check that it answers every bit and flushes its output")
		} else if result.Status == sim.TimeLimit {
			return len(curve.Points) - i, ErrOutOfTime
		}
		if err != nil {
			return 0, err
		}
		if endsCurve(&result, curve) {
			return len(curve.Points) - 1 - i, nil
		}
	}
	return 0, nil
}

// endsCurve reports whether a point is below the target or, without a fixed budget, free of errors.
// An estimate must be sound to say so.
func endsCurve(r *sim.Result, curve sweep.Curve) bool {
	if r.Estimated() && r.Estimate().Doubt == rare.BelowReach {
		return curve.Budget.Blocks == 0 || r.Estimate().High < curve.TargetBER
	}
	if curve.Points[0].Estimated() && !r.Estimated() && r.BER() == 0 {
		return false // a short count says nothing of the points that are still to be estimated
	}
	belowTarget := r.BER() < curve.TargetBER
	outOfErrors := r.BER() == 0 && curve.Budget.Blocks == 0
	return r.Sound() && (belowTarget || outOfErrors)
}
