package design

import (
	"context"
	"math"

	"scc-sim/internal/channel"
	"scc-sim/internal/sim"
)

// count is what short chains have shown of a design's waterfall.
//
// It asks only how many of the chains fail, and not how badly. So it needs no burst to end, and is as
// precise for a code whose bursts last thousands of blocks as for any other.
type count struct {
	// onset is that of the design's theory.Scaling. It is 0 if no waterfall was found.
	onset float64
	// secondsPerBlock is the pace of all workers together.
	secondsPerBlock float64
}

func (c *count) succeeded() bool { return c != nil && c.onset > 0 }

// probe is so many chains of so many spans.
type probe struct{ chains, spans int }

// A rough probe finds the waterfall, and a fine one places it to about 0.005 dB.
var rough, fine = probe{chains: 6, spans: 24}, probe{chains: 64, spans: 64}

// aim is the rate of bursts at which a third of the chains fail.
func (p probe) aim() float64 { return p.burstRate(1.0 / 3) }

func (p probe) burstRate(failedShare float64) float64 {
	return 1 - math.Pow(1-failedShare, 1/float64(p.spans))
}

// count finds the onset of a design's bursts.
func (s *Search) count(ctx context.Context, d *Design) (*count, error) {
	const mostProbes = 24
	line, law, next := d.setup.line, d.law, rough
	snr := line.snr(law.AtBurstRate(next.aim()))
	// The waterfall lies between an SNR at which all chains fail and one at which none does.
	allFail, noneFails := math.Inf(-1), math.Inf(1)
	stride := line.snr(law.AtBurstRate(fine.aim())) - snr
	for range mostProbes {
		snr = roundSNR(min(max(snr, channel.MinSNR), line.uncodedSNR))
		result, err := s.runProbe(ctx, d, snr, next)
		if err != nil {
			return nil, err
		}
		failed := float64(result.FailedChains) / float64(result.Chains)
		if failed > 0 && failed < 1 {
			law = law.Through(line.preBER(snr), next.burstRate(failed))
			if isTelling := failed > 0.1 && failed < 0.8; isTelling && next == fine {
				blocks := float64(result.Chains) * float64(result.BlocksSent())
				return &count{law.Onset, result.Seconds / blocks}, nil
			}
			next = fine
			snr = line.snr(law.AtBurstRate(next.aim()))
			allFail, noneFails = math.Inf(-1), math.Inf(1)
			continue
		}
		if failed == 1 {
			allFail = snr
		} else {
			noneFails = snr
		}
		snr = min(max((allFail+noneFails)/2, snr-stride), snr+stride)
		stride *= 2
	}
	return &count{}, nil
}

func (s *Search) runProbe(ctx context.Context, d *Design, snr float64, p probe) (sim.Result, error) {
	point := d.curve().Counted().AtSNR(snr)
	shape := point.Shape()
	point.Chain = sim.ChainLength{Counted: p.spans * shape.Span}
	if shape.Windowed() {
		// A chain's first blocks are easier than the rest, or on some layouts harder.
		point.Chain.WarmUp = 2*shape.Reach + 2*shape.Span
	}
	return s.Simulator.Point(ctx, point, s.Seed, sim.Budget{Blocks: uint64(p.chains * point.Chain.Counted)})
}
