package decoder

import "scc-sim/internal/window"

// Genie is the bound on decoders that only avoid miscorrections.
var Genie = &Kind{
	Name:  "genie",
	Needs: func(Config) Needs { return Needs{Errors: true} },
	New:   func(*window.Window, Config) window.Decoder { return genie{} },
}

type genie struct{}

// Pass uses that BDD is right exactly when the word has as many errors as it locates.
func (genie) Pass(g *window.Group) {
	for _, r := range g.Changed() {
		if result := g.Decode(r); int(result.Count) == g.Errors(r) {
			g.Flip(r, result.Positions()...)
		}
	}
}
