package design

import (
	"fmt"
	"math"
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
	"scc-sim/internal/study/merit"
	"scc-sim/internal/theory"
)

// mostDesigns keeps a search within some hundred megabytes, and its first ranking within seconds.
const mostDesigns = 500_000

// ErrTooMany says that a Spec is too wide.
var ErrTooMany = fmt.Errorf("there are more than %d designs to try; "+
	"narrow --overhead, or give fewer decoders, layouts or windows", mostDesigns)

// setups returns those of the Spec, each once.
func (s Spec) setups() (setups []*setup) {
	for _, point := range s.Setups {
		point = point.With(decoder.WindowBlocks, float64(point.Decoder.Schedule.Window))
		point.Sampling, point.Effort = sim.Rare, 1
		if !slices.ContainsFunc(setups, func(known *setup) bool { return known.Curve() == point.Curve() }) {
			setups = append(setups, &setup{Point: point, line: newLine(point.Channel.PAM, s.BER), target: s.BER})
		}
	}
	return setups
}

// list returns the designs in the range of overheads and just below, whatever their costs.
// Those of one code and setup follow each other, by rising window.
func (s Spec) list(setups []*setup) (designs []*Design, err error) {
	const justBelow = 0.97
	wider := Range{justBelow * s.Overhead.Low, s.Overhead.High}
	below, above := math.Inf(-1), math.Inf(1) // the nearest overheads outside the range
	type geometry struct {
		layout   *staircase.Layout
		schedule staircase.Schedule
	}
	codes := map[geometry][]staircase.Params{} // which all decoders share
	for _, setup := range setups {
		point := setup.Point
		decoders := s.decoders(point.Decoder)
		own := geometry{point.Code.Layout, point.Decoder.Schedule}
		if codes[own] == nil {
			codes[own] = codesLike(point)
		}
		for _, params := range codes[own] {
			point.Code = params
			overhead := merit.OverheadPercent(point)
			if overhead < s.Overhead.Low {
				below = max(below, overhead)
			} else {
				above = min(above, overhead)
			}
			if wider.holds(overhead) {
				designs = append(designs, setup.designsOf(params, decoders, !s.Overhead.holds(overhead))...)
			}
			if len(designs) > mostDesigns {
				return nil, ErrTooMany
			}
		}
	}
	if !slices.ContainsFunc(designs, func(d *Design) bool { return !d.isBelowRange }) {
		return nil, s.noOverheadFits(below, above)
	}
	return designs, nil
}

// decoders returns a decoder with each window that it can have.
func (s Spec) decoders(config decoder.Config) (configs []decoder.Config) {
	if !config.Schedule.Windowed() {
		return []decoder.Config{config}
	}
	windows := slices.Clone(s.Windows)
	if windows == nil {
		for _, ninths := range []int{3, 4, 5, 6, 7, 8, 9, 12} {
			windows = append(windows, config.Schedule.Window*ninths/9)
		}
	}
	slices.Sort(windows)
	for _, window := range slices.Compact(windows) {
		windowed := config.With(decoder.WindowBlocks, float64(window))
		if windowed.Check() == nil {
			configs = append(configs, windowed)
		}
	}
	return configs
}

// codesLike lists the codes that a point's layout can have with the same schedule. So a zipper keeps its span.
func codesLike(p sim.Point) (codes []staircase.Params) {
	if p.Code.Layout.Component.N != 0 {
		return []staircase.Params{p.Code}
	}
	for _, component := range bch.Codes() {
		tile := component.N / 2 / p.Decoder.Schedule.Span // which a layout without tiles passes over
		code, err := staircase.Params{Params: component, Layout: p.Code.Layout, Tile: tile}.Resolve()
		if err == nil && code.Shape().Schedule == p.Decoder.Schedule {
			codes = append(codes, code)
		}
	}
	return codes
}

func (s *setup) designsOf(params staircase.Params, decoders []decoder.Config, isBelowRange bool) (designs []*Design) {
	code := &code{Params: params, floor: theory.Floor(params)}
	for i := range decoders {
		d := &Design{setup: s, code: code, decoder: &decoders[i], isBelowRange: isBelowRange}
		d.Cost = merit.CostOf(d.curve())
		d.predicted = theory.NewScaling(params.Params, scheduleOf(decoders[i]), !s.Decoder.Kind.KnowsErrors)
		designs = append(designs, d)
	}
	return designs
}

// scheduleOf returns the schedule of a staircase that gives a word as many passes as a decoder does.
func scheduleOf(c decoder.Config) theory.Schedule {
	iterations := c.AllIterations()
	if !c.Schedule.Windowed() {
		return theory.Schedule{Iterations: 2 * iterations} // the rows and the columns
	}
	span := c.Schedule.Span
	return theory.Schedule{Groups: max(c.Ranks()/span, 1), Iterations: iterations * span}
}
