package sim

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// This file gives intervals to the counts of other simulators, which have no chains to show how errors cluster.

// Burst is the wrong bits and frames that count as one independent event. Zero stands for unknown.
type Burst struct{ Bits, Frames float64 }

// BurstOfMean is that of bursts with geometric sizes of those means m: E[size^2] / E[size] = 2m - 1.
func BurstOfMean(bits, frames float64) Burst { return Burst{max(2*bits-1, 0), max(2*frames-1, 0)} }

// Covering returns the least burst that is as large as both.
func (b Burst) Covering(other Burst) Burst {
	return Burst{max(b.Bits, other.Bits), max(b.Frames, other.Frames)}
}

// BurstModel gives the burst to assume at an error rate, and says whether it was measured at about that rate.
type BurstModel func(rate float64) (burst Burst, measured bool)

// LikelyBursts models those of a system, given results that may be of it. A burst is the largest that they
// measured at about that BER, or that FER. If there is none, it is also no less than a guess.
func LikelyBursts(system Point, known []*Result, byFER bool) BurstModel {
	const near = 3 // a factor between error rates
	plain, growth := system.PlainBurst(), system.burstGrowth()
	cautious := BurstOfMean(growth*float64(plain.Bits), growth*float64(plain.Blocks))
	measured := map[float64]Burst{} // by error rate
	for _, r := range known {
		if r.Estimated() {
			continue
		}
		cautious = cautious.Covering(Burst{float64(r.Provoked().Bits), float64(r.Provoked().Blocks)})
		if r.FailedChains >= MinFailedChains {
			burst := r.measuredBurst()
			cautious = cautious.Covering(burst)
			rate := r.BER()
			if byFER {
				rate = r.FER()
			}
			measured[rate] = measured[rate].Covering(burst)
		}
	}
	infoBits := float64(system.Shape().InfoBits())
	return func(rate float64) (Burst, bool) {
		var nearby Burst
		for own, burst := range measured {
			if own <= near*rate && rate <= near*own {
				nearby = nearby.Covering(burst)
			}
		}
		switch {
		case nearby != Burst{}:
			return nearby, true
		case byFER:
			return cautious, false
		}
		// A wrong block has at least the errors of an average one, which tells at high BERs.
		return cautious.Covering(Burst{Bits: cautious.Frames * rate * infoBits}), false
	}
}

// measuredBurst is widened by Student's quantile over the normal one, since few chains may have measured it.
func (t Tally) measuredBurst() Burst {
	widening := t.Quantile() / distuv.UnitNormal.Quantile(0.975)
	events := t.Events() / (widening * widening)
	return Burst{float64(t.BitErrors) / events, float64(t.BlockErrors) / events}
}

// EventInterval returns the 95 % interval of a rate that rests on so many independent events, as factors of that rate.
// As for our own counts, its upper end leaves room for the bursts that may have been missed.
func EventInterval(events float64) (low, high float64) {
	low, high = poissonInterval(max(events, 1), distuv.UnitNormal.Quantile(0.975))
	return low, max(high, 1+unseenBursts/events)
}

// ErrorFreeBound is the upper bound of a rate, if none of so many trials failed and a burst fails that many of them.
func ErrorFreeBound(trials, inBurst float64) float64 { return unseenBursts * inBurst / trials }

// poissonInterval is that of a count, as factors of it, in the Wilson-Hilferty form with the quantile z.
func poissonInterval(events, z float64) (low, high float64) {
	bound := func(count, z float64) float64 {
		root := max(1-1/(9*count)+z/(3*math.Sqrt(count)), 0)
		return count / events * root * root * root
	}
	return bound(events, -z), bound(events+1, z)
}
