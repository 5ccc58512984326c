package decoder

// ISABM is the improved SABM of Lei, Chen, Liga, Balatsoukas-Stimming, Sun and Alvarado (2021).
var ISABM = &Kind{
	Name:     "isabm",
	Defaults: markDefaults(Setting{HUBThreshold, Value{2.5}}, Setting{PlainGroups, Value{2}}),
	Needs:    needsMarks,
	New:      func(w *Window) Decoder { return isabm{softGroups(w.Config)} },
}

type isabm struct{ softGroups int }

func (d isabm) Pass(g *Group) {
	if g.Age >= d.softGroups {
		g.DecodePlainly()
		return
	}
	softAidedStep(g, func(g *Group, words []Word) []Word { return g.TryRandomHUBs(words, g.HUBs(), 0, unsuspicious) })
}
