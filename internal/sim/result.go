package sim

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"scc-sim/internal/decoder"
)

// Result is what is known of a point.
type Result struct {
	Point
	Tally
	// Coverage names the chains in the tally.
	Coverage Coverage
	// PlannedChains is the fixed budget over all shards, or 0 if the errors decide when the point ends.
	PlannedChains uint64
	// Seconds is the wall time spent, added up over runs.
	Seconds float64
	Status  Status
}

// Bits is the number of information bits counted.
func (r *Result) Bits() uint64 { return r.Blocks * uint64(r.Shape().InfoBits()) }

// BER is the error rate of information bits.
func (r *Result) BER() float64 { return float64(r.BitErrors) / float64(r.Bits()) }

// FER is the share of blocks with a wrong information bit.
func (r *Result) FER() float64 { return float64(r.BlockErrors) / float64(r.Blocks) }

// PreBER is the error rate of the hard decisions.
func (r *Result) PreBER() float64 {
	return float64(r.RawErrors) / float64(r.Blocks) / float64(r.Shape().BlockBits())
}

// NominalBDD is the number of BDD calls at one for each word in each pass: w(L-1)l for a block.
func (r *Result) NominalBDD() float64 {
	passes := (r.Decoder.Int(decoder.WindowBlocks) - 1) * r.Decoder.Int(decoder.Iterations)
	return float64(r.Blocks) * float64(r.Shape().Width*passes)
}

// ExtraBDDShare is the paper's eq. (5).
func (r *Result) ExtraBDDShare() float64 { return float64(r.ExtraBDD) / r.NominalBDD() }

// TraceReuse is how many times the chains went through a measured trace.
func (r *Result) TraceReuse() float64 {
	return float64(r.Chains) * float64(r.BlocksSent()) * float64(r.Shape().BlockBits()) / float64(r.Channel.Trace.Length)
}

// Events is the number of equal, independent bursts that would leave the BER as uncertain as the
// spread between the chains does: (mean / standard error)^2. It is 0 without errors.
func (t Tally) Events() float64 {
	if t.FailedChains <= 1 {
		return float64(t.FailedChains)
	}
	errors := float64(t.BitErrors)
	return max(min(errors*errors*float64(t.Chains-1)/t.Scatter(), errors), 1)
}

// Quantile is the 97.5 % point of Student's distribution for the tally's chains.
func (t Tally) Quantile() float64 {
	const manyChains = 10_000
	if t.Chains < 2 || t.Chains > manyChains {
		return distuv.UnitNormal.Quantile(0.975)
	}
	return distuv.StudentsT{Sigma: 1, Nu: float64(t.Chains - 1)}.Quantile(0.975)
}

// Interval returns a 95 % interval for the BER: that of a Poisson count of Events,
// in the Wilson-Hilferty form, with Student's quantile in place of the normal one.
func (r *Result) Interval() (low, high float64) {
	if r.BitErrors == 0 {
		return 0, min(unseenEvents*r.AssumedBurst()/float64(r.Bits()), 0.5)
	}
	events, z := r.Events(), r.Quantile()
	bound := func(count, z float64) float64 {
		root := max(1-1/(9*count)+z/(3*math.Sqrt(count)), 0)
		return r.BER() * count / events * root * root * root
	}
	return bound(events, -z), min(bound(events+1, z), 1)
}

// FERBound is the upper bound on the FER of an error-free point, for bursts as long as the window.
func (r *Result) FERBound() float64 {
	return min(unseenEvents*r.Decoder.Number(decoder.WindowBlocks)/float64(r.Blocks), 1)
}

// unseenEvents is the mean of a Poisson count that is zero 5 % of the time.
const unseenEvents = 3

// AssumedBurst is the size in bits that an error-free point's upper bound gives
// the bursts that it did not see: t+1 errors in every row of a block.
func (p Point) AssumedBurst() float64 { return float64((p.Code.T + 1) * p.Shape().Width) }
