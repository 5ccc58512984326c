// Package design searches for the code, window and decoder with the highest net coding gain within some limits.
//
// Every design that fits is predicted. Those that may be the best are counted near their waterfalls, and the leader is
// estimated at the target BER. What is learnt of one design corrects the predictions of its relatives.
package design

import (
	"math"

	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/staircase"
	"scc-sim/internal/study/merit"
	"scc-sim/internal/study/threshold"
	"scc-sim/internal/theory"
)

// Spec is what a design must meet.
type Spec struct {
	BER      float64
	Overhead Range
	// A limit of zero is none. The latency is at the LineRate, in bits a second.
	MaxMemoryBits     int64
	MaxLatencySeconds float64
	LineRate          float64
	// Setups has a point for each decoder, layout and modulation to try. Their codes and windows do not matter.
	Setups []sim.Point
	// Windows are in blocks. Without any, a design may have from a third to four thirds of its layout's default.
	Windows []int
}

// Status says how a design's SNR is known.
type Status string

// The statuses.
const (
	// Predicted is by formulas, which the counts of other designs may have corrected.
	Predicted Status = "predicted"
	// Extended is a count of the design's own waterfall, which a formula leads on to the target.
	Extended Status = "counted-extended"
	// Counted is a count at the target.
	Counted   Status = "counted"
	Estimated        = Status(sim.SoundEstimate)
	Unsound          = Status(sim.UnsoundEstimate)
)

// Cause is what makes most of the errors at a design's SNR.
type Cause string

// The causes.
const (
	Waterfall Cause = "waterfall"
	Floor     Cause = "floor"
	// Strays are what a short window leaves, or a flare.
	Strays Cause = "strays"
)

// Design is a code with a decoder and its window, and what is known of it so far.
type Design struct {
	Cost merit.Cost
	// SNR is the one at which it reaches the target, and Gain the net coding gain there. Both are in dB.
	SNR, Gain float64
	Status    Status
	// SetBy is empty for a count at the target, which does not tell.
	SetBy Cause
	// BurstSpans is the predicted length of a burst at the SNR.
	BurstSpans float64
	// Crossing is nil unless the design has been a finalist.
	Crossing *threshold.Crossing

	setup   *setup
	code    *code
	decoder *decoder.Config
	// predicted is the law of plain BDD, and law the design's own, as far as that is known.
	predicted, law theory.Scaling
	// shift is the factor by which the pre-FEC BER may be higher than with plain BDD, for the same floor and strays.
	shift float64
	// lawSNR is where the law reaches the target, and lawCause why not sooner.
	lawSNR   float64
	lawCause Cause
	// margin is by how many dB the gain may be higher than predicted.
	margin float64
	count  *count
	// hasLost says that a rough estimate has shown it to be worse than the leader.
	hasLost bool
	// firstBurstSpans is BurstSpans before any count.
	firstBurstSpans float64
	// isBelowRange says that its overhead is too low. It is listed only so that a picture can begin at the range's end.
	isBelowRange bool
}

// setup is one of the Spec's, with what its designs share.
type setup struct {
	sim.Point
	line *line
	// target is the BER.
	target float64
	// counted and finalists list its designs that have a count, and a Crossing.
	counted, finalists []*Design
}

// anyCode returns the setup without a component code, for a label.
func (s *setup) anyCode() sim.Point {
	point := s.Point
	point.Code = staircase.Params{Layout: point.Code.Layout}
	return point
}

// code is a code on a layout, with what its designs share.
type code struct {
	staircase.Params
	floor func(p float64) float64
}

// Point returns the design at its SNR, to be estimated.
func (d *Design) Point() sim.Point { return d.curve().AtSNR(roundSNR(d.SNR)) }

func (d *Design) curve() sim.Point {
	p := d.setup.Point
	p.Code = d.code.Params
	p.Decoder = *d.decoder
	return p
}

// IsConfirmed reports whether the SNR was counted or soundly estimated at the target itself.
func (d *Design) IsConfirmed() bool { return d.Status == Estimated || d.Status == Counted }

// GainInterval is the 95 % interval of a finalist's gain. It is NaN for any other design.
func (d *Design) GainInterval() (low, high float64) {
	if !d.hasCrossed() {
		return math.NaN(), math.NaN()
	}
	return d.Gain + d.SNR - d.Crossing.High, d.Gain + d.SNR - d.Crossing.Low
}

// Doubt says why a finalist's estimate is unsound.
func (d *Design) Doubt() rare.Doubt {
	if d.Status != Unsound {
		return ""
	}
	return d.Crossing.Estimate.Doubt
}

func (d *Design) hasCrossed() bool {
	return d.Crossing != nil && d.Crossing.Status != threshold.NotReached
}

func (d *Design) window() int     { return d.decoder.Int(decoder.WindowBlocks) }
func (d *Design) parityBits() int { return d.code.N - d.code.K }

// kind is shared by designs that a decoder treats much alike.
type kind struct {
	setup *setup
	t     int
}

// family is shared by designs that differ only in their shortening and their window.
type family struct {
	kind
	parityBits int
}

// variant is shared by designs that differ only in their shortening.
type variant struct {
	family
	window int
}

func (d *Design) variant() variant { return variant{d.family(), d.window()} }
func (d *Design) kind() kind       { return kind{d.setup, d.code.T} }
func (d *Design) family() family   { return family{d.kind(), d.parityBits()} }
