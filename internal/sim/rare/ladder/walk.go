// Package ladder estimates a BER by leading a population of failures down a ladder of ever fewer errors.
//
// The SNR stays as it is. In the hot blocks of a short chain, errors are made κ times as frequent. On the top rung κ
// is so large that failures can be counted, and at the bottom it is 1, which is the real channel. On each rung the
// failures move at random, and those that still fail with fewer errors become the next rung's population. This is
// sequential Monte Carlo.
package ladder

import (
	"sync/atomic"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/system"
)

const (
	// LowestBER is where ladders end.
	LowestBER = 1e-24
	// Negligible is the share of a BER below which a further part of it is not worth much work.
	Negligible = 0.02
)

// Ladder is one route at one point. Goroutines may share it.
type Ladder struct {
	system system.System
	snr    float64
	route  Route
	tails  *tails
	// work is how many sweeps a population makes on a rung, over all its members, at the usual effort.
	work float64
}

// All returns the ladders of the routes that serve a system, which are the first ones.
func All(s system.System, snr float64) (ladders []Ladder) {
	for route := range Routes {
		if tails, serves := newTails(s, snr, route); serves {
			ladders = append(ladders, Ladder{s, snr, route, tails, styles[route].workBeside})
		}
	}
	if len(ladders) == 1 {
		ladders[AllErrors].work = styles[AllErrors].workAlone
	}
	return ladders
}

// Walk leads one population down each of some ladders of a point.
type Walk struct {
	Ladders []Ladder
	Key     rng.Key
	// Effort is the work, as a multiple of the usual.
	Effort float64
	// Found is a BER that is already known, by other means, to be a part of the answer.
	Found float64
	// Stop, once set, ends the walk with readings that mean nothing.
	Stop *atomic.Bool
	// Report, unless nil, is told the share of the work that is done.
	Report func(share float64)
}

// Reading is what a population found. Its BERs are unbiased estimates, and may be far off.
type Reading struct {
	BER [Kinds]float64
	// Endless is the share of the BER that comes from bursts which were not seen to end.
	Endless float64
	// Rest is the BER of the rung on which the descent ended, if that was above the bottom.
	// It bounds the BER, which is then 0.
	Rest float64
	// StuckAt is the BER of the rung below which the moves did not keep up, or 0 if they did.
	// It bounds the BER, which may be far too low.
	StuckAt float64
}

// Total adds up the kinds.
func (r Reading) Total() (sum float64) {
	for _, ber := range r.BER {
		sum += ber
	}
	return sum
}

// Run returns each route's reading, and a typical failure from the highest of them, unless none found any.
//
// The population with the highest projected BER always takes the next step. So the ladder that
// matters most is the first to end, and the others can then save the work that would not matter.
func (w Walk) Run() (readings [Routes]Reading, typical *Failure) {
	var descents []*descent
	for _, l := range w.Ladders {
		if l.system.Constellation(l.snr).BER() < LowestBER {
			readings[l.route].Rest = LowestBER
			continue
		}
		descents = append(descents, l.start(w.Key.Derive(uint64(l.route)), w.Effort, w.Stop))
	}
	highest := 0.0
	for d := leader(descents); d != nil; d = leader(descents) {
		negligible := Negligible * max(w.Found, highest)
		d.advance(max(negligible, LowestBER))
		w.report(descents)
		readings[d.ladder.route] = d.reading
		if d.reading.Total() > highest {
			highest, typical = d.reading.Total(), d.typical
		}
	}
	return readings, typical
}

// leader returns the descent with the highest projected BER among those that have not ended, or nil.
func leader(descents []*descent) (best *descent) {
	for _, d := range descents {
		if !d.ended && (best == nil || d.projectedBER() > best.projectedBER()) {
			best = d
		}
	}
	return best
}

func (w Walk) report(descents []*descent) {
	if w.Report == nil {
		return
	}
	work, done := 0.0, 0.0
	for _, d := range descents {
		work += d.ladder.work
		done += d.ladder.work * d.progress()
	}
	w.Report(done / work)
}
