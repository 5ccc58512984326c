package waterfall

import (
	"math"
	"sync/atomic"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/theory"
)

// Terrain says where on a curve failures become rare. Its SNRs are in dB.
type Terrain struct {
	// Top is where ladders start, since a short chain often fails there.
	Top float64
	// Border is the SNR up to which counting is cheaper than walking.
	Border float64
}

// The mean numbers of spans between failures at the top and at the border.
const topSpans, borderSpans = 120, 3000

// firstStep is about as far as makes failures e times rarer.
func (t Terrain) firstStep() float64 { return (t.Border - t.Top) / math.Log(borderSpans/topSpans) }

// Survey finds a curve's terrain by counting. It uses no seed, so that all runs agree on which points they count.
// It gives up, and returns false, once stop is set.
func Survey(s system.System, stop *atomic.Bool) (Terrain, bool) {
	// Waterfalls lie near 2t errors in a word, and are steeper where blocks are larger.
	start := theory.UncodedSNR(s.PAM, min(2*float64(s.Code.Component.T)/float64(s.Code.Component.N), 0.4))
	fine := 1 / math.Sqrt(float64(s.Code.BlockBits()*s.Code.Span))
	top := lastHolding(start, 0.25, fine/2, 0, func(snr float64) bool { return failsWithin(s, snr, 12, topSpans, stop) })
	border := lastHolding(top, 2*fine, fine, 0.2, func(snr float64) bool { return snr <= top || failsWithin(s, snr, 3, borderSpans, stop) })
	return Terrain{top, max(border, channel.RoundSNR(top+2*fine))}, !stop.Load()
}

// failsWithin reports whether so many failures come that many spans apart, on average, or sooner.
func failsWithin(s system.System, snr float64, failures, spans int, stop *atomic.Bool) bool {
	if stop.Load() {
		return false
	}
	key := rng.Key(math.Float64bits(snr))
	window, block, sampler := s.NewWindow(), s.NewBlock(), s.NewSampler(snr, rng.New(key))
	window.Reset(key)
	pushed := 0
	for left := failures * spans * s.Code.Span; left > 0 && failures > 0 && !stop.Load(); {
		sampler.Draw(block)
		decoded := window.Push(block)
		if pushed++; pushed <= window.Delay()+s.WeakBlocks() {
			continue
		}
		if left--; s.Errors(decoded) > 0 {
			window.Reset(key.Derive(uint64(failures)))
			failures, pushed = failures-1, 0
		}
	}
	return failures == 0
}

// lastHolding finds the highest SNR at which a condition holds, in steps that grow from the first and then shrink to the finest.
func lastHolding(start, first, finest, slack float64, holds func(snr float64) bool) float64 {
	low, step := start, first
	for ; low > channel.MinSNR && !holds(channel.RoundSNR(low)); step *= 2 {
		low -= step
	}
	for ; holds(channel.RoundSNR(low + step)); step *= 1.5 {
		low += step
	}
	// Where the curve is shallow, as in a floor, a share of the distance is fine enough.
	for step > max(finest, (low-start)*slack) {
		if step /= 2; holds(channel.RoundSNR(low + step)) {
			low += step
		}
	}
	return channel.RoundSNR(low)
}
