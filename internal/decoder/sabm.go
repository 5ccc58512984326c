package decoder

import (
	"scc-sim/internal/quant"
	"scc-sim/internal/window"
)

// SABM is soft-aided bit marking, the forerunner of ISABM. In a window it works in the newest
// span alone. A product code has no such part, so there it works in all but the last K iterations.
var SABM = &Kind{
	Name:     "sabm",
	Defaults: markDefaults(),
	Adapt: func(c Config) Config {
		if !c.Schedule.Windowed() {
			c.Settings = append(c.Settings, Setting{PlainGroups, Value{2}})
		}
		return c
	},
	Needs: func(c Config) Needs {
		if !c.Schedule.Windowed() {
			return softAidedNeeds(c, quant.Reliabilities)
		}
		return newestSpanNeeds(c, quant.Reliabilities)
	},
	New: func(w *window.Window, c Config) window.Decoder { return &sabm{newSoftAided(w.Code.Component, c)} },
}

type sabm struct{ softAided }

func (d *sabm) Pass(g *window.Group) {
	if g.Rank >= d.softRanks {
		g.DecodePlainly()
		return
	}
	doubtful := g.CorrectWithin(d.notSuspect)
	g.Apply(g.TryLeastReliable(doubtful, d.hubsToFlip, window.Weights{}, d.notSuspect))
}
