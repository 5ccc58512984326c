package decoder

import "scc-sim/internal/window"

// SABM is soft-aided bit marking, the forerunner of ISABM. In a window it works in the newest
// span alone. A product code has no such part, so there it works in all but the last K iterations.
var SABM = &Kind{
	Name:     "sabm",
	Defaults: markDefaults(),
	Adapt: func(c Config) Config {
		if !c.Schedule.Windowed() {
			c.Settings = append(c.Settings, PlainGroups.At(2))
		}
		return c
	},
	Savings: func(c Config) Savings {
		if !c.Schedule.Windowed() {
			return softAidedSavings(c)
		}
		return newestSpanSavings(c)
	},
	Rule: Batches(newSABM),
}

func newSABM(w *window.Window, c Config) func(window.SoftGroup) {
	rules := newSoftAided(w.Code.Component, c)
	return func(g window.SoftGroup) {
		if g.Rank >= rules.softRanks {
			g.DecodePlainly()
			return
		}
		doubtful := g.CorrectWithin(rules.notSuspect)
		g.Apply(g.TryLeastReliable(doubtful, rules.hubsToFlip, window.Weights{}, rules.notSuspect))
	}
}
