package decoder

// Standard is the decoder of Smith, Farhood, Hunt, Kschischang and Lodge (2012).
var Standard = &Kind{
	Name:  "standard",
	Needs: hardDecisions,
	New:   func(*Window) Decoder { return standard{} },
}

type standard struct{}

func (standard) Pass(g *Group) { g.DecodePlainly() }
