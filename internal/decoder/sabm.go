package decoder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/quant"
)

// SABM is soft-aided bit marking (Lei, Chen, Liga, Deng, Cao, Li, Xu and Alvarado, 2019).
var SABM = &Kind{
	Name:     "sabm",
	Summary:  "marks in the newest block; flips its least reliable bits",
	Defaults: markDefaults(),
	Needs:    func(Config) Needs { return Needs{Detail: quant.Reliabilities, MarkedBlocks: 1} },
	New:      func(w *Window) Decoder { return &sabm{sorted: make([]bch.Pattern, w.Code.Width)} },
}

type sabm struct {
	sorted []bch.Pattern // each row's least reliable bits, as far as they have been needed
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
	for _, r := range words {
		guess, sorted := &g.Guess[r], &d.sorted[r]
		if sorted.Count < guess.Count {
			sorted.Count = guess.Count
			g.LeastReliable(r, sorted)
		}
		second := sorted.At[1]
		if guess.Count < 2 {
			second = g.code.Nowhere()
		}
		guess.At = sorted.At
		guess.At[1] = second
	}
	return g.TryGuesses(words, unsuspicious)
}
