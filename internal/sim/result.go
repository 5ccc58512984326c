package sim

import (
	"scc-sim/internal/channel"
	"scc-sim/internal/sim/rare"
)

// Result is what is known of a point.
type Result struct {
	Point
	Tally
	// Samples are what the walkers of an estimated point found.
	Samples rare.Samples
	// ChainIDs names the chains in the tally.
	ChainIDs ChainSet
	// PlannedChains is the fixed budget over all shards, or 0 if the errors decide when the point ends.
	PlannedChains uint64
	// Rule is the budget that lets the errors decide. It is zero under a fixed budget, and in files of format 1.
	Rule Budget
	// BurstSize is that of provoked bursts.
	BurstSize BurstSize
	// Seconds is the wall time spent, added up over runs.
	Seconds float64
	Status  Status
}

// Bits is the number of information bits counted.
func (r *Result) Bits() uint64 { return r.Blocks * uint64(r.Shape().InfoBits()) }

// BER is the error rate of information bits.
func (r *Result) BER() float64 {
	if r.Estimated() {
		return r.Estimate().BER
	}
	return float64(r.BitErrors) / float64(r.Bits())
}

// FER is the share of blocks with a wrong information bit.
func (r *Result) FER() float64 { return float64(r.BlockErrors) / float64(r.Blocks) }

// PreBER is the error rate of the hard decisions: as measured, or for an estimate as the channel has it.
func (r *Result) PreBER() float64 {
	if r.Estimated() {
		return channel.NewPAM(r.Channel.PAM, r.Channel.SNR).BER()
	}
	return float64(r.RawErrors) / float64(r.Blocks) / float64(r.Shape().BlockBits())
}

// NominalBDD is the number of BDD calls at one for each word in each pass: w(L-1)l for a staircase block.
func (r *Result) NominalBDD() float64 {
	return float64(r.Blocks) * float64(r.Shape().Words*r.Decoder.Passes())
}

// ExtraBDDShare is the paper's eq. (5).
func (r *Result) ExtraBDDShare() float64 { return float64(r.ExtraBDD) / r.NominalBDD() }

// TraceReuse is how many times the chains went through a measured trace.
func (r *Result) TraceReuse() float64 {
	return float64(r.Chains) * float64(r.BlocksSent()) * float64(r.Shape().BlockBits()) / float64(r.Channel.Trace.Length)
}
