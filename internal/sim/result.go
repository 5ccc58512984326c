package sim

import (
	"errors"
	"fmt"
	"math/bits"

	"scc-sim/internal/sim/rare"
)

// Result is what is known of a point.
type Result struct {
	Point
	// The sums are a Tally at a counted point, and Samples at an estimated one. Those are nil before the first walker.
	Tally
	Samples rare.Sums
	// ChainIDs names the units in the sums.
	ChainIDs ChainSet
	// PlannedChains is the fixed budget over all shards, in units, or 0 if the errors decide when the point ends.
	PlannedChains uint64
	// Rule is the budget that lets the errors decide. It is zero under a fixed budget, and in files of format 1.
	Rule Budget
	// BurstSize is that of provoked bursts.
	BurstSize BurstSize
	// Seconds is the wall time spent, added up over runs.
	Seconds float64
	Status  Status
	// Underway is the work, in units, that a running point has done but not yet added to its sums.
	Underway float64
}

// Units is the number of chains or walkers in the sums.
func (r *Result) Units() uint64 {
	if r.Samples != nil {
		return uint64(r.Samples.Walkers())
	}
	return r.Chains
}

// Pool adds the sums of other units of the same point.
func (r *Result) Pool(other *Result) error {
	fits := r.Add(other.Tally)
	high, _ := bits.Mul64(r.Blocks, uint64(r.Shape().InfoBits()))
	if !fits || high != 0 {
		return errors.New("a count past 1.8e19")
	}
	r.addSamples(other.Samples)
	if r.Estimated() && r.Units() > rare.MaxWalkers {
		return fmt.Errorf("a point past the limit of %d walkers", rare.MaxWalkers)
	}
	return nil
}

// Bits is the number of information bits counted.
func (r *Result) Bits() uint64 { return r.Blocks * uint64(r.Shape().InfoBits()) }

// BER is the error rate of information bits.
func (r *Result) BER() float64 { return r.method().ber(r) }

// Interval returns a 95 % interval for the BER.
func (r *Result) Interval() (low, high float64) { return r.method().interval(r) }

// FER is the share of blocks with a wrong information bit.
func (r *Result) FER() float64 { return float64(r.BlockErrors) / float64(r.Blocks) }

// PreBER is the error rate of the line's hard decisions: as measured, or for an estimate as the channel has it.
func (r *Result) PreBER() float64 { return r.method().preBER(r) }

// InnerBER is the error rate that leaves the inner decoder, at a point that has one. It is always measured.
func (r *Result) InnerBER() float64 { return r.method().innerBER(r) }

// NominalBDD is the number of BDD calls at one for each word in each pass: w(L-1)l for a staircase block.
func (r *Result) NominalBDD() float64 {
	return float64(r.Blocks) * float64(r.Shape().Words*r.Decoder.Passes())
}

// ExtraBDDShare is the paper's eq. (5).
func (r *Result) ExtraBDDShare() float64 { return float64(r.ExtraBDD) / r.NominalBDD() }

// TraceReuse is how many times the chains went through a measured trace.
func (r *Result) TraceReuse() float64 {
	codeBits := float64(r.Chains) * float64(r.BlocksSent()) * float64(r.Shape().BlockBits())
	return codeBits / r.Channel.Rate() / float64(r.Channel.Trace.Length)
}
