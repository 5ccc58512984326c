package sim

import (
	"errors"
	"fmt"
	"slices"

	"scc-sim/internal/channel"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/sim/rare/walks"
	"scc-sim/internal/staircase"
)

// Estimators lists every method of estimating. A superseded one has the name of its successor.
var Estimators = []*rare.Method{
	rare.Ladders,
	walks.Method,
}

// Samplings lists the values of --sampling.
func Samplings() []string {
	names := []string{string(Full), string(Direct)}
	for _, method := range Estimators {
		if !isSuperseded(method) {
			names = append(names, method.Name)
		}
	}
	return names
}

func isSuperseded(method *rare.Method) bool { return method.Prepare == nil }

// estimator is nil at a counted point.
func (p Point) estimator() *rare.Method {
	for _, method := range Estimators {
		if method.Name == string(p.Sampling) && isSuperseded(method) == p.Superseded {
			return method
		}
	}
	return nil
}

// Estimated reports whether the point's BER is an estimate, and no count.
func (p Point) Estimated() bool { return p.estimator() != nil }

// Counted returns the same point, to be counted: an estimated one gets direct sampling, and any other stays as it is.
func (p Point) Counted() Point {
	if p.Estimated() {
		p.Sampling = Direct
	}
	p.Effort, p.Superseded = 0, false
	return p
}

// CheckEstimable reports why a point's BER cannot be estimated, with the remedy.
func (p Point) CheckEstimable() error {
	const leastUnits = 16
	hasInner := p.Channel.Has(channel.Inner) // whose law the walkers measure
	switch stage := p.Channel.With(channel.Inner.At(0)).UnknownLaw(); {
	case p.Channel.Kind == channel.Measured:
		return errors.New("rare needs a model of the channel, to make noise that is rarer than any in a trace; " +
			"use --sampling direct, or --snr for --trace")
	case stage != nil:
		return fmt.Errorf("estimates need the law of the channel's errors, which is not known with %s; "+
			"use --sampling direct, or drop --%s", stage.Name, stage.Switch().Name)
	case hasInner && !p.Channel.Has(channel.Interleave):
		return errors.New("without an interleaver, the errors of an inner word lie together and make stall patterns " +
			"that estimates do not look for; add --interleave, or use --sampling direct")
	case hasInner && p.Shape().BlockBits() < leastUnits*channel.UnitBits:
		return fmt.Errorf("estimates take blocks to have their own inner words, which needs "+
			"blocks of %d bits or more; use a larger code or tile, or --sampling direct", leastUnits*channel.UnitBits)
	case p.Channel.FrameBlocks() > 1:
		return errors.New("estimates draw each block by itself, which an interleaver over several does not allow; " +
			"use --sampling direct, or drop --interleave-blocks")
	case p.Decoder.IsExternal():
		return errors.New("estimates copy a decoder in mid-chain, which an external one does not allow; " +
			"use --sampling full")
	}
	return nil
}

// RareSystem returns what an estimator needs to know of the point's curve.
func (p Point) RareSystem() (system.System, error) {
	if err := p.CheckEstimable(); err != nil {
		return system.System{}, err
	}
	code, err := staircase.New(p.Code)
	return system.System{Code: code, Decoder: p.Decoder, Line: p.Channel}, err
}

// FindEstimator sets the point to the estimator that made the walkers in ChainIDs.
func (r *Result) FindEstimator() error {
	for _, method := range Estimators {
		ofOther := func(s Span) bool { return s.Version != method.Version }
		if method.Name == string(r.Sampling) && !slices.ContainsFunc(r.ChainIDs, ofOther) {
			r.Superseded = isSuperseded(method)
			return nil
		}
	}
	return errors.New("these walkers are not all of one estimator that this release knows; " +
		"restore the cell, or upgrade scc-sim")
}

// ParseSamples sets the sums of an estimated point from their text.
func (r *Result) ParseSamples(text string) (err error) {
	r.Samples, err = r.estimator().Parse(text)
	return err
}

// Estimate pools the samples of an estimated point.
func (r *Result) Estimate() rare.Estimate {
	if r.Samples == nil {
		return rare.Samples(nil).Estimate()
	}
	return r.Samples.Estimate()
}

// Sound is false for an estimate that is not to be trusted.
func (r *Result) Sound() bool { return !r.Estimated() || r.Estimate().Doubt == "" }

func (r *Result) addSamples(more rare.Sums) {
	switch {
	case more == nil:
	case r.Samples == nil:
		r.Samples = more
	default:
		r.Samples = r.Samples.Plus(more)
	}
}
