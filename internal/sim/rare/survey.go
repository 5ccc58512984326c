package rare

import (
	"math"
	"sync/atomic"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/theory"
)

// Border says where on a curve failures become too rare to count.
type Border struct {
	// SNR is the one, in dB, up to which counting is cheaper than estimating.
	SNR float64
	// Slope is a rough figure for the fall of ln BER with each dB there.
	Slope float64
}

// The mean numbers of spans between failures where they are frequent, and at the border.
const frequentSpans, borderSpans = 120, 3000

// Survey finds a curve's border by counting. It uses no seed, so that all runs agree on which points they count.
// It gives up, and returns false, once stop is set.
func Survey(s system.System, stop *atomic.Bool) (Border, bool) {
	// Waterfalls lie near 2t errors in a word, and are steeper where blocks are larger.
	start := theory.UncodedSNR(s.PAM, min(2*float64(s.Code.Component.T)/float64(s.Code.Component.N), 0.4))
	fine := 1 / math.Sqrt(float64(s.Code.BlockBits()*s.Code.Span))
	frequent := lastHolding(start, 0.25, fine/2, 0, func(snr float64) bool { return failsWithin(s, snr, 12, frequentSpans, stop) })
	border := lastHolding(frequent, 2*fine, fine, 0.2, func(snr float64) bool {
		return snr <= frequent || failsWithin(s, snr, 3, borderSpans, stop)
	})
	border = max(border, channel.RoundSNR(frequent+2*fine))
	return Border{border, math.Log(borderSpans/frequentSpans) / (border - frequent)}, !stop.Load()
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
