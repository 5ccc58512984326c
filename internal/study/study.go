// Package study runs points and curves against a book of results, so that any of them can be resumed.
package study

import (
	"context"

	"scc-sim/internal/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/sweep"
)

// Study is a book, and the means to add to it.
type Study struct {
	Book    *results.Book
	Workers int
	// Watch, unless nil, sees a running point several times a second, with the estimated share of its work that is done.
	Watch func(r sim.Result, share float64)
}

// Point runs a point on from what the book has of it. With an error, it still returns and records the result so far.
func (s *Study) Point(ctx context.Context, p sim.Point, seed uint64, budget sim.Budget) (sim.Result, error) {
	record := func(r sim.Result) error {
		s.Book.Put(r, seed)
		if s.Watch != nil {
			s.Watch(r, budget.Progress(&r, seed))
		}
		return s.Book.Checkpoint()
	}
	if ctx.Err() != nil {
		return sim.Result{Point: p}, context.Cause(ctx)
	}
	result, err := sim.Runner{Seed: seed, Workers: s.Workers, Watch: record}.Run(ctx, s.Book.Find(p, seed), budget)
	if saveErr := record(result); err == nil {
		err = saveErr
	}
	return result, err
}

// Curve runs a curve's points in turn, and passes each that has chains to done. It returns how many
// points it left out, after one that was below the target or, without a fixed budget, free of errors.
func (s *Study) Curve(ctx context.Context, curve sweep.Curve, done func(sim.Result)) (skipped int, err error) {
	for i, point := range curve.Points {
		result, err := s.Point(ctx, point, curve.Seed, curve.Budget)
		if result.Chains > 0 {
			done(result)
		}
		if err != nil {
			return 0, err
		}
		if result.BER() < curve.TargetBER || result.BitErrors == 0 && curve.Budget.Blocks == 0 {
			return len(curve.Points) - 1 - i, nil
		}
	}
	return 0, nil
}
