package study

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
)

// ErrOutOfTime says that the time ran out before a first walker had finished.
var ErrOutOfTime = errors.New("--max-time ended before a first walker did; allow more time")

// CountingLimit finds where on a curve estimating becomes cheaper than counting. A maxTime of zero is no limit.
func (s *Simulator) CountingLimit(ctx context.Context, p sim.Point, maxTime time.Duration) (rare.CountingLimit, error) {
	if s.surveyed == p.System() {
		return s.limit, nil
	}
	system, err := p.RareSystem()
	if err != nil {
		return rare.CountingLimit{}, err
	}
	if maxTime > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, maxTime, ErrOutOfTime)
		defer cancel()
	}
	var stop atomic.Bool
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	limit, ok := rare.Survey(system, &stop)
	if !ok {
		return limit, context.Cause(ctx)
	}
	s.AssumeCountingLimit(p, limit)
	return limit, nil
}

// AssumeCountingLimit spares a curve its survey, until another curve is surveyed.
func (s *Simulator) AssumeCountingLimit(p sim.Point, limit rare.CountingLimit) {
	s.limit = limit
	s.surveyed = p.System()
}

// start returns what the file has of a point. One that is to be estimated is counted instead, if that is cheaper.
func (s *Simulator) start(ctx context.Context, p sim.Point, seed uint64, maxTime time.Duration) (sim.Result, error) {
	result := s.Results.Find(p, seed)
	if !p.Estimated() || result.Units() > 0 {
		return result, nil
	}
	if s.Watch != nil {
		s.Watch(result, 0)
	}
	began := time.Now()
	limit, err := s.CountingLimit(ctx, p, maxTime)
	if err == nil && p.Channel.SNR <= limit.SNR {
		return s.Results.Find(p.Counted(), seed), nil
	}
	result.Seconds = time.Since(began).Seconds()
	return result, err
}
