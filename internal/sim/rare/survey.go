package rare

import (
	"math"
	"sync/atomic"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/theory"
)

// CountingLimit says where on a curve failures become too rare to count.
type CountingLimit struct {
	// SNR is the one, in dB, up to which counting is cheaper than estimating.
	SNR float64
	// Slope is a rough figure for the fall of ln BER with each dB there.
	Slope float64
}

const (
	// LimitSpans is the mean number of spans between failures at the counting limit.
	LimitSpans = 3000
	// frequentSpans is that number where they are frequent.
	frequentSpans = 120
	// How many failures the survey waits for at each. Rare ones cost more.
	frequentFailures, limitFailures = 12, 3
)

// Survey finds a curve's counting limit by counting. It uses no seed, so that all runs agree on which points they
// count. It gives up, and returns false, once stop is set.
func Survey(s system.System, stop *atomic.Bool) (CountingLimit, bool) {
	// Waterfalls are steeper where blocks are larger.
	start := theory.RoughWaterfall(s.Line, s.Code.Component.Params)
	fine := 1 / math.Sqrt(float64(s.Code.BlockBits()*s.Code.Span)) // dB

	search := snrSearch{start: start, firstStep: 0.25, finestStep: fine / 2}
	frequent := search.highest(func(snr float64) bool {
		return failsWithin(s, snr, frequentFailures, frequentSpans, stop)
	})
	search = snrSearch{start: frequent, firstStep: 2 * fine, finestStep: fine, slack: 0.2}
	limit := search.highest(func(snr float64) bool {
		return snr <= frequent || failsWithin(s, snr, limitFailures, LimitSpans, stop)
	})
	limit = max(limit, channel.RoundSNR(frequent+2*fine))
	slope := math.Log(LimitSpans/frequentSpans) / (limit - frequent)
	return CountingLimit{limit, slope}, !stop.Load()
}

// failsWithin reports whether so many failures come that many spans apart, on average, or sooner.
func failsWithin(s system.System, snr float64, failures, spans int, stop *atomic.Bool) bool {
	if stop.Load() {
		return false
	}
	key := rng.Key(math.Float64bits(snr))
	const rough = 1.0 / 16
	s = s.Measured(snr, rough, key.Derive(0), stop)
	window := s.NewWindow()
	block := s.NewBlock()
	sampler := s.NewSampler(snr, rng.New(key))
	window.Reset(key)
	pushed := 0
	for left := failures * spans * s.Code.Span; left > 0 && failures > 0 && !stop.Load(); {
		sampler.Draw(block)
		decoded := window.Push(block)
		pushed++
		if pushed <= window.Delay()+s.WeakBlocks() {
			continue
		}
		left--
		if s.Errors(decoded) > 0 {
			// A new chain begins, so that a burst counts once.
			window.Reset(key.Derive(uint64(failures)))
			pushed = 0
			failures--
		}
	}
	return failures == 0
}

// snrSearch goes from a start, in steps that grow from the first and then shrink to the finest. All are in dB.
type snrSearch struct {
	start, firstStep, finestStep float64
	// slack is the share of the distance from the start that is also fine enough. It spares work on a shallow curve.
	slack float64
}

// highest finds the highest SNR at which a condition holds.
func (s snrSearch) highest(holds func(snr float64) bool) float64 {
	low, step := s.start, s.firstStep
	for low > channel.MinSNR && !holds(channel.RoundSNR(low)) {
		low -= step
		step *= 2
	}
	for holds(channel.RoundSNR(low + step)) {
		low += step
		step *= 1.5
	}
	for step > max(s.finestStep, (low-s.start)*s.slack) {
		step /= 2
		if holds(channel.RoundSNR(low + step)) {
			low += step
		}
	}
	return channel.RoundSNR(low)
}
