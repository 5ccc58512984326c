package sim

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Events is the number of equal, independent bursts that would leave the BER as uncertain as the
// spread between the chains does: (mean / standard error)^2. It is 0 without errors.
func (t Tally) Events() float64 {
	if t.FailedChains <= 1 {
		return float64(t.FailedChains)
	}
	errors := float64(t.BitErrors)
	events := errors * errors * float64(t.Chains-1) / t.Scatter()
	return max(min(events, errors), 1)
}

// Quantile is the 97.5 % point of Student's distribution for the tally's chains.
func (t Tally) Quantile() float64 {
	const manyChains = 10_000
	if t.Chains < 2 || t.Chains > manyChains {
		return distuv.UnitNormal.Quantile(0.975)
	}
	return distuv.StudentsT{Sigma: 1, Nu: float64(t.Chains - 1)}.Quantile(0.975)
}

// spread returns a 95 % interval for what was counted, as factors: that of a Poisson count of Events,
// in the Wilson-Hilferty form, with Student's quantile in place of the normal one. Without errors, both are 0.
func (t Tally) spread() (low, high float64) {
	if t.BitErrors == 0 {
		return 0, 0
	}
	return poissonInterval(t.Events(), t.Quantile())
}

// unseenBursts is how many bursts a run may have missed by chance: a Poisson count of
// that mean is zero 5 % of the time.
const unseenBursts = 3

// withUnseen adds to some errors those of the bursts that may have been missed. The sum is never below plain bursts'.
func withUnseen(errors, inUnseenBurst, inPlainBurst uint64) float64 {
	return max(float64(errors)+unseenBursts*float64(inUnseenBurst), unseenBursts*float64(inPlainBurst))
}

// interval is that of the BER. The spread between the chains knows only the
// bursts that were seen, so the upper end also leaves room for those that were not.
func (counting) interval(r *Result) (low, high float64) {
	low, high = r.spread()
	errors := withUnseen(r.BitErrors, r.unseen().Bits, r.PlainBurst().Bits)
	bySpread := min(r.BER()*high, 1)
	byUnseen := min(errors/float64(r.Bits()), 0.5)
	return r.BER() * low, max(bySpread, byUnseen)
}

// FERInterval is Interval for the FER.
func (r *Result) FERInterval() (low, high float64) {
	low, high = r.spread()
	errors := withUnseen(r.BlockErrors, r.unseen().Blocks, r.PlainBurst().Blocks)
	return r.FER() * low, min(max(r.FER()*high, errors/float64(r.Blocks)), 1)
}

// UnseenBurst is the size in bits of the bursts that an error-free point may have missed.
func (r *Result) UnseenBurst() float64 { return float64(max(r.unseen().Bits, r.PlainBurst().Bits)) }

// mostlyFails reports whether half the blocks or more are wrong. Such a point has seen its large bursts.
// If it holds for some tallies, it holds for their sum, so merged shards have a provoked size whenever they need one.
func (t Tally) mostlyFails() bool { return t.BlockErrors >= t.Blocks-t.Blocks/2 }

// Provoked is the size of the point's provoked bursts, or zero if that is unknown or not needed.
func (r *Result) Provoked() BurstSize {
	if r.mostlyFails() {
		return BurstSize{}
	}
	return r.BurstSize
}

// unseen is the size of the bursts that the point may have missed.
func (r *Result) unseen() BurstSize {
	if r.mostlyFails() {
		return BurstSize{}
	}
	size, byNoise := r.BurstSize, r.noiseBurst()
	if size.Bits == 0 {
		size = r.guessedBurst()
	}
	return BurstSize{max(size.Bits, byNoise.Bits), max(size.Blocks, byNoise.Blocks)}
}

// noiseBurst is what a burst of the channel's noise leaves if none of its errors are corrected.
// A long one outlasts all that can be provoked.
func (p Point) noiseBurst() BurstSize {
	bits, preBER := p.Channel.NoiseBurst()
	blocks := min(bits/float64(p.Shape().BlockBits()), float64(p.Chain.Counted))
	return BurstSize{uint64(blocks * float64(p.Shape().InfoBits()) * preBER), uint64(blocks)}
}

// PlainBurst has t+1 errors in every row of a span, and lasts for a window. No upper end rests on a smaller one, since
// bursts cannot be provoked on a very good channel.
func (p Point) PlainBurst() BurstSize {
	shape := p.Shape()
	return BurstSize{uint64((p.Code.T + 1) * shape.Words * shape.Span), uint64(p.Decoder.Delay() + 1)}
}

// burstGrowth is the plain bursts that make one at the cliff. There, bursts grow steeply with t and with the length n
// of the words, and (n/32)^(t-2) is a rough fit.
func (p Point) burstGrowth() float64 {
	if !p.Shape().Windowed() {
		return 1
	}
	return math.Pow(max(float64(p.Code.N)/32, 1), float64(max(p.Code.T-2, 0)))
}

// guessedBurst stands in where no bursts were provoked. It is at most all the channel's errors in a chain.
func (r *Result) guessedBurst() BurstSize {
	plain, growth := r.PlainBurst(), r.burstGrowth()
	return BurstSize{
		Bits:   min(uint64(growth*float64(plain.Bits)), r.RawErrors/r.Chains),
		Blocks: min(uint64(growth*float64(plain.Blocks)), uint64(r.Chain.Counted)),
	}
}
