package decoder

import "scc-sim/internal/window"

// Standard iterates BDD on hard decisions, and applies every result.
var Standard = &Kind{
	Name:  "standard",
	Needs: hardDecisions,
	New:   func(*window.Window, Config) window.Decoder { return standard{} },
}

type standard struct{}

func (standard) Pass(g *window.Group) { g.DecodePlainly() }
