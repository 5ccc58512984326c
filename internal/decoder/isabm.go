package decoder

import (
	"scc-sim/internal/quant"
	"scc-sim/internal/window"
)

// ISABM is the improved SABM of Lei, Chen, Liga, Balatsoukas-Stimming, Sun and Alvarado (2021).
var ISABM = &Kind{
	Name:     "isabm",
	Defaults: markDefaults(Setting{HUBThreshold, Value{2.5}}, Setting{PlainGroups, Value{2}}),
	Needs:    func(c Config) Needs { return softAidedNeeds(c, quant.Marks) },
	New:      func(w *window.Window, c Config) window.Decoder { return &isabm{newSoftAided(w.Code.Component, c)} },
}

type isabm struct{ softAided }

func (d *isabm) Pass(g *window.Group) {
	if g.Rank >= d.softRanks {
		g.DecodePlainly()
		return
	}
	doubtful := g.CorrectWithin(d.notSuspect)
	g.Apply(g.TryRandomHUBs(doubtful, window.RandomGuesses{Size: d.hubsToFlip, Trials: 1}, d.notSuspect))
}
