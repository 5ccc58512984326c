package decoder

import "scc-sim/internal/window"

// ISABM is the improved SABM of Lei, Chen, Liga, Balatsoukas-Stimming, Sun and Alvarado (2021).
var ISABM = &Kind{
	Name:     "isabm",
	Defaults: markDefaults(HUBThreshold.At(2.5), PlainGroups.At(2)),
	Savings:  softAidedSavings,
	Rule:     Batches(newISABM),
}

func newISABM(w *window.Window, c Config) func(window.MarkedGroup) {
	rules := newSoftAided(w.Code.Component, c)
	guesses := window.RandomGuesses{Size: rules.hubsToFlip, Trials: 1}
	return func(g window.MarkedGroup) {
		if g.Rank >= rules.softRanks {
			g.DecodePlainly()
			return
		}
		doubtful := g.CorrectWithin(rules.notSuspect)
		g.Apply(g.TryRandomHUBs(doubtful, guesses, rules.notSuspect))
	}
}
