package decoder

import "scc-sim/internal/window"

// The options of Priced.
var (
	FlipPrices = &Option{
		Name: "prices", Max: 1e6, Length: 3, TuneStep: 1,
		Help: "cost of flipping a HUB, an uncertain bit and an HRB",
	}
	SettledPrice = &Option{
		Name: "settled-price", Max: 1e6, TuneStep: 2,
		Help: "added cost of a bit whose crossing word is settled",
	}
	Budget = &Option{
		Name: "budget", Max: 1e6, TuneStep: 2,
		Help: "highest cost of a correction in the newest group",
	}
	BudgetPerAge = &Option{
		Name: "budget-per-age", Max: 1e6, TuneStep: 0.5,
		Help: "rise of the budget with each step in a group's age",
	}
	Trials = &Option{
		Name: "trials", Max: window.MaxTrials, Integer: true, TuneStep: 1,
		Help: "guesses at a word whose first result is refused",
	}
)

// Priced is this project's own decoder. Where iSABM refuses a correction outright, it puts a price on it.
var Priced = &Kind{
	Name: "priced",
	Defaults: markDefaults(
		HUBThreshold.At(4), FlipPrices.At(2, 6, 12), SettledPrice.At(6),
		Budget.At(8), BudgetPerAge.At(2), Trials.At(4),
	),
	Rule: Batches(newPriced),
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

func newPriced(w *window.Window, c Config) func(window.MarkedGroup) {
	code := w.Code.Component
	size := window.NewGuessSize(code, func(_, parity int) int { return errorsBeyondT(code, parity) })
	d := &priced{
		pricing:      newPricing(c, pricedRefund, 2),
		budget:       float32(c.Number(Budget)),
		budgetPerAge: float32(c.Number(BudgetPerAge)),
		guesses:      window.RandomGuesses{Size: size, Trials: c.Int(Trials), SkipSettled: true},
		absentPrice:  float32(c.Value(FlipPrices)[1]),
	}
	return d.pass
}

func (d *priced) pass(g window.MarkedGroup) {
	budget := d.budget + float32(d.budgetPerAge*float32(g.Age))
	refused := g.CorrectWithin(window.Test{Prices: d.prices, Limit: budget, AbsentPrice: d.absentPrice})
	d.applyCheapestTrials(g, refused, d.guesses, budget)
}
