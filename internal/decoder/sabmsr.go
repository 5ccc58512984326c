package decoder

import (
	"scc-sim/internal/param"
	"scc-sim/internal/window"
)

// Weights is the option of SABMSR.
var Weights = &Option{
	Name: "weights", Max: 1e6, Length: param.AnyLength, TuneStep: 2,
	Help: "scaling weights, one for each decoding of a bit; the last repeats",
}

// SABMSR is SABM with scaled reliabilities.
var SABMSR = &Kind{
	Name: "sabm-sr",
	Defaults: markDefaults(
		PlainGroups.At(2),
		Weights.At(8.6, 8.7, 8.4, 9, 9.7, 9.9, 10.5, 11.4, 12, 11.2, 11.5, 12, 13.4, 13.5),
	),
	Tuned: []*Option{Weights},
	Savings: func(c Config) Savings {
		savings := softAidedSavings(c)
		savings.NoFlipMemory = savings.NewHalfOnly
		return savings
	},
	Rule: Batches(func(w *window.Window, c Config) func(window.SoftGroup) {
		d := &sabmSR{newSoftAided(w.Code.Component, c), c.Value(Weights), c.Needs().FlipMemory}
		return d.pass
	}),
}

type sabmSR struct {
	softAided
	weights Value
	scales  bool // with marks in the newest span alone, there is nothing to scale
}

// pass tests the channel's HRB marks, not scaled ones. That is the same: scaling
// only moves bits with a settled crossing word, and those are suspect anyway.
func (d *sabmSR) pass(g window.SoftGroup) {
	if g.Rank >= d.softRanks {
		g.DecodePlainly()
		return
	}
	h := g.Iteration + 1
	weights := window.Weights{Older: d.weight(2*h - 2), Newer: d.weight(2*h - 1)}
	doubtful := g.CorrectWithin(d.notSuspect)
	g.Apply(g.TryLeastReliable(doubtful, d.hubsToFlip, weights, d.notSuspect))
}

// weight returns the weight with that number, counted from 1. Number 0 is no weight.
func (d *sabmSR) weight(number int) float32 {
	if number == 0 || !d.scales {
		return 0
	}
	return float32(d.weights[min(number, len(d.weights))-1])
}
