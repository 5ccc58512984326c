package decoder

import (
	"scc-sim/internal/quant"
	"scc-sim/internal/window"
)

// The options of Priced.
var (
	FlipPrices   = &Option{Name: "prices", Help: "cost of flipping a HUB, an uncertain bit and an HRB", Max: 1e6, Length: 3, TuneStep: 1}
	SettledPrice = &Option{Name: "settled-price", Help: "added cost of a bit whose crossing word is settled", Max: 1e6, TuneStep: 2}
	Budget       = &Option{Name: "budget", Help: "highest cost of a correction in the newest group", Max: 1e6, TuneStep: 2}
	BudgetPerAge = &Option{Name: "budget-per-age", Help: "rise of the budget with each step in a group's age", Max: 1e6, TuneStep: 0.5}
	Trials       = &Option{Name: "trials", Help: "guesses at a word whose first result is refused", Max: window.MaxTrials, Integer: true, TuneStep: 1}
)

// Priced is this project's own decoder. Where iSABM refuses a correction outright, it puts a price on it.
var Priced = &Kind{
	Name: "priced",
	Defaults: markDefaults(
		Setting{HUBThreshold, Value{4}}, Setting{FlipPrices, Value{2, 6, 12}}, Setting{SettledPrice, Value{6}},
		Setting{Budget, Value{8}}, Setting{BudgetPerAge, Value{2}}, Setting{Trials, Value{4}},
	),
	Needs: pricedNeeds,
	New:   newPriced,
}

func pricedNeeds(c Config) Needs {
	return Needs{Detail: quant.Marks, MarkedBlocks: c.Delay() + 1, FlipMemory: true}
}

// pricedRefund is the share of a flip's price that undoing it earns.
const pricedRefund = 0.5

type priced struct {
	pricing
	budget, budgetPerAge float32
	guesses              window.RandomGuesses
	// absentPrice gains nothing, but is part of the released decoder, whose counts must not change.
	absentPrice float32
}

func newPriced(w *window.Window, c Config) window.Decoder {
	size := window.NewGuessSize(w.Code.Component, func(_, parity int) int { return errorsBeyondT(w.Code.Component, parity) })
	return &priced{
		pricing: newPricing(c, pricedRefund, 2), budget: float32(c.Number(Budget)), budgetPerAge: float32(c.Number(BudgetPerAge)),
		guesses: window.RandomGuesses{Size: size, Trials: c.Int(Trials), SkipSettled: true}, absentPrice: float32(c.Value(FlipPrices)[1]),
	}
}

func (d *priced) Pass(g *window.Group) {
	budget := d.budget + float32(d.budgetPerAge*float32(g.Age))
	refused := g.CorrectWithin(window.Test{Prices: d.prices, Limit: budget, AbsentPrice: d.absentPrice})
	d.applyCheapestTrials(g, refused, d.guesses, budget)
}
