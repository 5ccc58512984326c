package decoder

import "scc-sim/internal/window"

// Standard iterates BDD on hard decisions, and applies every result.
var Standard = &Kind{
	Name: "standard",
	Rule: Batches(func(*window.Window, Config) func(*window.Group) { return (*window.Group).DecodePlainly }),
}
