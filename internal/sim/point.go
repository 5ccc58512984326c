// Package sim runs Monte Carlo simulations: units of work on workers, the sums that they yield, and rules for stopping.
//
// A point's BER is counted or estimated. Either method has a unit of work, which is also that of statistical
// independence. Counting's is the chain: a staircase started afresh with its own random stream. Units are numbered,
// and are added to a result in order, so nothing depends on the number of workers or on interruptions.
package sim

import (
	"fmt"
	"math"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/staircase"
)

// Sampling is how received blocks are made.
type Sampling string

// The ways of sampling.
const (
	// Full encodes, modulates and adds noise.
	Full Sampling = "full"
	// Direct draws errors and reliabilities, with the same distribution.
	Direct Sampling = "direct"
	// Rare estimates a BER that is too low to count.
	Rare Sampling = "rare"
)

// Samplings lists their names.
var Samplings = []string{string(Full), string(Direct), string(Rare)}

// ChainLength is a chain's length in blocks. A fresh chain starts clean, which flatters it, hence the warm-up.
type ChainLength struct{ WarmUp, Counted int }

// MaxChainBlocks bounds both parts of a ChainLength.
const MaxChainBlocks = 1 << 20

// DefaultChain is the staircase's. Its warm-up is as long as the error bursts of a t = 4 code.
var DefaultChain = ChainLength{WarmUp: 128, Counted: 1024}

// DefaultChainOn returns the chain with as many bits on another layout. Blocks that stand alone need no warm-up.
func DefaultChainOn(schedule staircase.Schedule) ChainLength {
	if !schedule.Windowed() {
		return ChainLength{Counted: DefaultChain.Counted / 4}
	}
	return ChainLength{WarmUp: DefaultChain.WarmUp * schedule.Span, Counted: DefaultChain.Counted * schedule.Span}
}

// Point is everything that a BER depends on.
type Point struct {
	Code     staircase.Params // resolved
	Decoder  decoder.Config
	Channel  channel.Model
	Sampling Sampling
	Chain    ChainLength
	// Effort multiplies the work of an estimate. It is 0 at a counted point.
	Effort float64
	// Superseded marks an estimate that the estimator of version 1 made.
	Superseded bool
	// Fingerprint is that of the decoder which made a result. It is empty in a plan, and in rows of results formats 1 and 2.
	Fingerprint Fingerprint
	Notation    Notation
}

// Shape returns the geometry of the point's code.
func (p Point) Shape() staircase.Shape { return p.Code.Shape() }

// EbN0 is the point's Eb/N0 in dB.
func (p Point) EbN0() float64 { return p.Channel.SNR - p.Offset(EbN0) }

// AtSNR returns the point on the same curve at another SNR. On a BSC, that is the one with 2-PAM's error rate.
func (p Point) AtSNR(snr float64) Point {
	p.Channel.SNR = channel.RoundSNR(snr)
	if p.Channel.Kind == channel.BSC {
		const places = 1 / channel.MinCrossover
		p.Channel = channel.NewBSC(max(math.Round(channel.NewPAM(2, snr).BER()*places), 1) / places)
	}
	return p
}

// System identifies what is simulated, but for the channel's quality and the method of simulation.
func (p Point) System() string {
	text := fmt.Sprintf("%v %#x %s %d %v %s %d %t", p.Code, p.Code.Primitive, p.Code.Layout.Name, p.Code.Tile, p.Decoder, p.Channel.Kind, p.Channel.PAM, p.Channel.Interleave)
	if trace := p.Channel.Trace; trace != nil {
		text += fmt.Sprintf(" %s %t", trace.ID, trace.Shuffle)
	}
	return text
}

// Curve is equal for points that differ only in the channel's quality.
func (p Point) Curve() string {
	return fmt.Sprintf("%s %s %v %g %t %s", p.System(), p.Sampling, p.Chain, p.Effort, p.Superseded, p.Fingerprint)
}

// ID is equal for equal points.
func (p Point) ID() string { return fmt.Sprintf("%s %v", p.Curve(), p.quality()) }

func (p Point) quality() float64 {
	switch p.Channel.Kind {
	case channel.BSC:
		return p.Channel.Crossover
	case channel.AWGN:
		return p.Channel.SNR
	}
	return 0
}

// key leaves out the decoder and the layout, so that they meet the same noise, but not
// the channel's quality, so that the points of a curve are independent.
func (p Point) key(seed uint64) rng.Key {
	key := rng.Key(StreamVersion).Derive(seed).Derive(math.Float64bits(p.quality()))
	for _, n := range []int{p.Code.N, p.Code.K, p.Code.T, p.Channel.PAM} {
		key = key.Derive(uint64(n))
	}
	return key
}

// source names the units that a seed gives the point.
func (p Point) source(seed uint64) Source { return Source{p.method().version(), seed} }

// BlocksSent is how many blocks a chain transmits: the last counted one must pass through the whole window.
func (p Point) BlocksSent() int {
	return p.Chain.WarmUp + p.Chain.Counted + p.Decoder.Delay()
}
