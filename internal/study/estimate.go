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

// Border finds where on a curve estimating becomes cheaper than counting. A limit of zero is none.
func (s *Simulator) Border(ctx context.Context, p sim.Point, limit time.Duration) (rare.Border, error) {
	if s.surveyed == p.System() {
		return s.border, nil
	}
	system, err := p.RareSystem()
	if err != nil {
		return rare.Border{}, err
	}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit, ErrOutOfTime)
		defer cancel()
	}
	var stop atomic.Bool
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	border, ok := rare.Survey(system, &stop)
	if !ok {
		return border, context.Cause(ctx)
	}
	s.border, s.surveyed = border, p.System()
	return border, nil
}

// start returns what the file has of a point. One that is to be estimated is counted instead, if that is cheaper.
func (s *Simulator) start(ctx context.Context, p sim.Point, seed uint64, limit time.Duration) (sim.Result, error) {
	result := s.Results.Find(p, seed)
	if !p.Estimated() || result.Units() > 0 {
		return result, nil
	}
	if s.Watch != nil {
		s.Watch(result, 0)
	}
	began := time.Now()
	border, err := s.Border(ctx, p, limit)
	if err == nil && p.Channel.SNR <= border.SNR {
		return s.Results.Find(p.Counted(), seed), nil
	}
	result.Seconds = time.Since(began).Seconds()
	return result, err
}
