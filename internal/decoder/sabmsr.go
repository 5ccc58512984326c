package decoder

import (
	"scc-sim/internal/quant"
	"scc-sim/internal/window"
)

// Weights is the option of SABMSR.
var Weights = &Option{
	Name: "weights", Help: "scaling weights, one for each decoding of a bit; the last repeats",
	Max: 1e6, Length: AnyLength, TuneStep: 2,
}

// SABMSR is SABM with scaled reliabilities.
var SABMSR = &Kind{
	Name: "sabm-sr",
	Defaults: markDefaults(
		Setting{PlainGroups, Value{2}},
		Setting{Weights, Value{8.6, 8.7, 8.4, 9, 9.7, 9.9, 10.5, 11.4, 12, 11.2, 11.5, 12, 13.4, 13.5}},
	),
	Tuned: []*Option{Weights},
	Needs: func(c Config) Needs {
		needs := softAidedNeeds(c, quant.Reliabilities)
		needs.FlipMemory = !needs.NewHalfOnly
		return needs
	},
	New: func(w *window.Window, c Config) window.Decoder {
		return &sabmSR{newSoftAided(w.Code.Component, c), c.Value(Weights), c.Needs().FlipMemory}
	},
}

type sabmSR struct {
	softAided
	weights Value
	scales  bool // with marks in the newest span alone, there is nothing to scale
}

// Pass tests the channel's HRB marks, not scaled ones. That is the same: scaling
// only moves bits with a settled crossing word, and those are suspect anyway.
func (d *sabmSR) Pass(g *window.Group) {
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
