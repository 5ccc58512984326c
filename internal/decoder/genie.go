package decoder

import (
	"scc-sim/internal/bitvec"
	"scc-sim/internal/quant"
)

// Genie is the bound on decoders that only avoid miscorrections.
var Genie = &Kind{
	Name:  "genie",
	Needs: func(Config) Needs { return Needs{Errors: true} },
	New: func(w *Window) Decoder {
		return &genie{width: w.Code.Width, errors: make([]int16, w.Words())}
	},
}

type genie struct {
	width  int
	errors []int16 // by Ref.ID
}

func (d *genie) Arrive(newest *Group, block *quant.Block) {
	rows, columns := d.errors[newest.Ref(0).ID():], d.errors[newest.Next().Ref(0).ID():]
	clear(columns[:d.width])
	splitter := bitvec.NewSplitter(d.width)
	for _, i := range block.Errors {
		row, column := splitter.Split(i)
		rows[row]++
		columns[column]++
	}
}

// Pass uses that BDD is right exactly when the word has as many errors as it locates.
func (d *genie) Pass(g *Group) {
	words := g.Changed()
	right := words[:0]
	for _, r := range words {
		word, result := g.Ref(r), &g.First[r]
		if result.Count != d.errors[word.ID()] {
			continue
		}
		right, d.errors[word.ID()] = append(right, r), 0
		for _, position := range result.Positions() {
			d.errors[word.Crossing(position).ID()]--
		}
	}
	g.Apply(right)
}
