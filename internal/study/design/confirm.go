package design

import (
	"context"
	"math"
	"slices"

	"scc-sim/internal/sim/rare"
	"scc-sim/internal/study/threshold"
)

// confirm finds a finalist's SNR at the target.
// One that only challenges the leader gets the fewest walkers first, which mostly show that it loses.
func (s *Search) confirm(ctx context.Context, d *Design) error {
	ranking := s.Ranking()
	if isChallenger := !slices.Contains(bestOfFamilies(ranking, s.Finalists), d); isChallenger {
		const fewestWalkers = 1 // as a limit on bits
		rough, err := s.findCrossing(ctx, d, fewestWalkers)
		if err != nil {
			return err
		}
		highestGain := d.setup.line.gain(rough.Low, d.Cost.OverheadPercent)
		if !rough.Sound() && highestGain < ranking[0].Gain {
			d.hasLost = true
			return nil
		}
	}
	crossing, err := s.findCrossing(ctx, d, 0)
	if err != nil {
		return err
	}
	d.Crossing = &crossing
	if d.hasCrossed() && crossing.Sound() {
		d.setup.finalists = append(d.setup.finalists, d)
	} else {
		s.failed = append(s.failed, d)
	}
	return nil
}

// findCrossing searches the design's curve from where its law says that the target is. A maxBits of zero is no limit.
func (s *Search) findCrossing(ctx context.Context, d *Design, maxBits uint64) (threshold.Crossing, error) {
	curve := d.curve()
	curve.Effort = d.effort()
	limit := d.setup.line.snr(d.law.AtBurstRate(1.0 / rare.LimitSpans))
	s.Simulator.AssumeCountingLimit(curve, rare.CountingLimit{SNR: roundSNR(limit), Slope: d.slopeAt(limit)})
	goal := threshold.Goal{
		BER:         s.BER,
		ToleranceDB: threshold.DefaultToleranceDB,
		MaxBits:     maxBits,
		Guess:       &threshold.Guess{SNR: roundSNR(d.SNR), Slope: d.slopeAt(d.lawSNR)},
	}
	return threshold.Find(ctx, s.Simulator, curve, s.Seed, goal)
}

// effort is that of a finalist's walkers. On large blocks they spread so widely that fewer and better ones cost less.
func (d *Design) effort() float64 {
	const manyErrors = 2000 // in a block
	if d.predicted.BlockSpread() < 1/math.Sqrt(manyErrors) {
		return 2
	}
	return 1
}
