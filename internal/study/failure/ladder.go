package failure

import (
	"context"
	"errors"
	"sync/atomic"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/ladder"
)

// ErrBelowReach is Run's error if no ladder brought a failure down to the point.
var ErrBelowReach = errors.New("no failure reached the bottom of a ladder; use a worse channel, or raise --effort")

// opening returns blocks in which the decoder fails, for a point at which waiting for that would take too long.
// Otherwise it has none.
func (s Search) opening(ctx context.Context) (ladder.Failure, error) {
	if !s.Point.Estimated() {
		return ladder.Failure{}, nil
	}
	system, err := s.Point.RareSystem()
	if err != nil {
		return ladder.Failure{}, err
	}
	var stop atomic.Bool
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	snr := s.Point.Channel.SNR
	if limit, _ := rare.Survey(system, &stop); snr <= limit.SNR {
		return ladder.Failure{}, context.Cause(ctx)
	}
	found := rare.NewEstimator(system, snr, s.Point.WalkerEffort()).Failure(rng.Key(s.Seed), &stop, s.Report)
	switch {
	case ctx.Err() != nil:
		return ladder.Failure{}, context.Cause(ctx)
	case found == nil:
		return ladder.Failure{}, ErrBelowReach
	}
	return *found, nil
}
