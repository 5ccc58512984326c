package decoder

import "scc-sim/internal/quant"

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
		return Needs{Detail: quant.Reliabilities, MarkedBlocks: markedBlocks(c), FlipMemory: markedBlocks(c) > 1}
	},
	New: func(w *Window) Decoder { return sabmSR{softGroups(w.Config), w.Config.Value(Weights)} },
}

type sabmSR struct {
	softGroups int
	weights    Value
}

// Pass tests the channel's HRB marks, not scaled ones. That is the same: scaling
// only moves bits with a settled crossing word, and those are suspect anyway.
func (d sabmSR) Pass(g *Group) {
	if g.Age >= d.softGroups {
		g.DecodePlainly()
		return
	}
	softAidedStep(g, d.tryLeastReliable)
}

func (d sabmSR) tryLeastReliable(g *Group, words []Word) []Word {
	h := g.Iteration + 1
	g.Weigh(d.weight(2*h-2), d.weight(2*h-1))
	g.LeastReliable(words, g.Guess)
	return g.TryGuesses(words, unsuspicious)
}

// weight returns the weight with that number, counted from 1. Number 0 is no weight.
func (d sabmSR) weight(number int) float32 {
	if number == 0 {
		return 0
	}
	return float32(d.weights[min(number, len(d.weights))-1])
}
