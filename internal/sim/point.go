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
	"scc-sim/internal/param"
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

// ChainLength is a chain's length in blocks. A fresh chain starts clean, which flatters it, hence the warm-up.
type ChainLength struct{ WarmUp, Counted int }

// counts reports whether a block is counted. The warm-up has the numbers below 0.
func (c ChainLength) counts(block int) bool { return block >= 0 && block < c.Counted }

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
	// Superseded marks an estimate that an earlier version of its estimator made.
	Superseded bool
	// Fingerprint is that of the decoder which made a result.
	// It is empty in a plan, and in rows of results formats 1 and 2.
	Fingerprint Fingerprint
	// Unknown holds a saved row's options that this build lacks. They keep it apart from all that this build runs.
	Unknown  []UnknownOption
	Notation Notation
}

// UnknownOption is a cell of a results file.
type UnknownOption struct{ Column, Text string }

func (u UnknownOption) String() string { return u.Column + " " + u.Text }

// Shape returns the geometry of the point's code.
func (p Point) Shape() staircase.Shape { return p.Code.Shape() }

// Rate is the information for each bit on the line.
func (p Point) Rate() float64 { return p.Channel.InfoRate(p.Shape().Rate()) }

// Options lists every option of a decoder or of a channel's stage.
func Options() []*param.Option {
	var options []*param.Option
	for _, setting := range channel.Defaults() {
		options = append(options, setting.Option)
	}
	return append(options, decoder.AllOptions()...)
}

// Value returns an option of the point's decoder or channel, or nil if it means nothing to them.
func (p Point) Value(o *param.Option) param.Value {
	if p.Channel.Has(o) {
		return p.Channel.Value(o)
	}
	return p.Decoder.Value(o)
}

// With returns the point with another value for an option of its decoder or channel.
func (p Point) With(o *param.Option, numbers ...float64) Point {
	p.Decoder = p.Decoder.With(o, numbers...)
	p.Channel = p.Channel.With(o.At(numbers...))
	return p
}

// EbN0 is the point's Eb/N0 in dB.
func (p Point) EbN0() float64 { return p.Channel.SNR - p.Offset(EbN0) }

// AtSNR returns the point on the same curve at another SNR. On a BSC, that is the one with 2-PAM's error rate.
func (p Point) AtSNR(snr float64) Point {
	p.Channel = p.Channel.AtSNR(snr)
	return p
}

// System identifies what is simulated, but for the channel's quality and the method of simulation.
func (p Point) System() string {
	return fmt.Sprintf("%s %v %v %v", codeID(p.Code), p.Decoder, p.Channel, p.Unknown)
}

func codeID(code staircase.Params) string {
	return fmt.Sprintf("%v %#x %s %d", code, code.Primitive, code.Layout.Name, code.Tile)
}

// Curve is equal for points that differ only in the channel's quality.
func (p Point) Curve() string {
	return fmt.Sprintf("%s %s %v %g %t %s", p.System(), p.Sampling, p.Chain, p.Effort, p.Superseded, p.Fingerprint)
}

// ID is equal for equal points.
func (p Point) ID() string { return fmt.Sprintf("%s %v", p.Curve(), p.Channel.Quality()) }

// key leaves out the decoder, the layout and the stages, so that they meet the same noise, but not
// the channel's quality, so that the points of a curve are independent.
func (p Point) key(seed uint64) rng.Key {
	key := rng.Key(StreamVersion).Derive(seed).Derive(math.Float64bits(p.Channel.Quality()))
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
