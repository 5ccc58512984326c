package decoder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/quant"
)

// SABM is soft-aided bit marking, the forerunner of ISABM.
var SABM = &Kind{
	Name:     "sabm",
	Defaults: markDefaults(),
	Needs:    func(Config) Needs { return Needs{Detail: quant.Reliabilities, MarkedBlocks: 1} },
	New:      func(w *Window) Decoder { return &sabm{sorted: make([]bch.Pattern, w.Code.Width)} },
}

type sabm struct {
	sorted   []bch.Pattern // each row's least reliable bits, as far as they have been needed
	unsorted []Word
}

func (d *sabm) Arrive(*Group, *quant.Block) { clear(d.sorted) }

func (d *sabm) Pass(g *Group) {
	if g.Age > 0 {
		g.DecodePlainly()
		return
	}
	softAidedStep(g, d.tryLeastReliable)
}

func (d *sabm) tryLeastReliable(g *Group, words []Word) []Word {
	// The reliabilities never change, so a row is only searched when it needs more bits than before.
	d.unsorted = d.unsorted[:0]
	for _, r := range words {
		if wanted := g.Guess[r].Count; wanted > d.sorted[r].Count {
			d.sorted[r].Count, d.unsorted = wanted, append(d.unsorted, r)
		}
	}
	g.LeastReliable(d.unsorted, d.sorted)
	for _, r := range words {
		guess := &g.Guess[r]
		guess.At = d.sorted[r].At
		guess.At[1] = [2]uint16{g.code.Nowhere(), guess.At[1]}[bit(guess.Count > 1)]
	}
	return g.TryGuesses(words, unsuspicious)
}
