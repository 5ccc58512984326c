package decoder

import "scc-sim/internal/window"

// Genie is the bound on decoders that only avoid miscorrections.
var Genie = &Kind{
	Name:        "genie",
	KnowsErrors: true,
	Rule:        Batches(func(*window.Window, Config) func(*window.Group) { return geniePass }),
}

// geniePass uses that BDD is right exactly when the word has as many errors as it locates.
func geniePass(g *window.Group) {
	for _, r := range g.Changed() {
		if result := g.Decode(r); int(result.Count) == g.Errors(r) {
			g.Flip(r, result.Positions()...)
		}
	}
}
