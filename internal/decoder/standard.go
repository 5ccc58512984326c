package decoder

// Standard iterates BDD on hard decisions, and applies every result.
var Standard = &Kind{
	Name:  "standard",
	Needs: hardDecisions,
	New:   func(*Window) Decoder { return standard{} },
}

type standard struct{}

func (standard) Pass(g *Group) { g.DecodePlainly() }
