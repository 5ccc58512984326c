package study

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/waterfall"
)

// estimatorFor returns the estimator of a point's curve, which keeps its walkers until another curve is asked for.
func (s *Simulator) estimatorFor(p sim.Point) (estimator *rare.Estimator, err error) {
	if s.estimator == nil || s.estimated != p.Curve() {
		s.estimator, err = p.NewEstimator()
		s.estimated = p.Curve()
	}
	return s.estimator, err
}

// ErrOutOfTime says that the time ran out before a first walker had finished.
var ErrOutOfTime = errors.New("--max-time ended before a first walker did; allow more time")

// Terrain finds where on a curve estimating becomes cheaper than counting. A limit of zero is none.
func (s *Simulator) Terrain(ctx context.Context, p sim.Point, limit time.Duration) (waterfall.Terrain, error) {
	estimator, err := s.estimatorFor(p)
	if err != nil {
		return waterfall.Terrain{}, err
	}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit, ErrOutOfTime)
		defer cancel()
	}
	var stop atomic.Bool
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	terrain, ok := estimator.Terrain(&stop)
	if !ok {
		err = context.Cause(ctx)
	}
	return terrain, err
}

// start returns what the file has of a point. One that is to be estimated is counted instead, if that is cheaper.
func (s *Simulator) start(ctx context.Context, p sim.Point, seed uint64, limit time.Duration) (sim.Result, error) {
	result := s.Results.Find(p, seed)
	if !p.Estimated() {
		return result, nil
	}
	if result.Chains > 0 {
		_, err := s.estimatorFor(p)
		return result, err
	}
	if s.Watch != nil {
		s.Watch(result, 0)
	}
	began := time.Now()
	terrain, err := s.Terrain(ctx, p, limit)
	if err == nil && p.Channel.SNR <= terrain.Border {
		return s.Results.Find(p.Counted(), seed), nil
	}
	result.Seconds = time.Since(began).Seconds()
	return result, err
}
