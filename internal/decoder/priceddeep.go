package decoder

import "scc-sim/internal/window"

// The options that PricedDeep has beyond those of Priced.
var (
	BudgetWhenSolved = &Option{
		Name: "budget-when-solved", Max: 1e6, TuneStep: 2,
		Help: "rise of the budget as a group goes from no solved words to all",
	}
	TrialsPerAge = &Option{
		Name: "trials-per-age", Max: window.MaxTrials, Integer: true, TuneStep: 1,
		Help: "rise of the trials with each step in a group's age",
	}
)

// PricedDeep is Priced, remade for a BER of 1e-15. It spends its effort where a group is in trouble:
// old groups get more and larger guesses, a nearly solved group may pay more, and stall removal is on.
var PricedDeep = &Kind{
	Name: "priced-deep",
	Defaults: markDefaults(
		HUBThreshold.At(4.5), FlipPrices.At(2, 6, 12), SettledPrice.At(6),
		Budget.At(7.5), BudgetPerAge.At(1.4), BudgetWhenSolved.At(9),
		Trials.At(3), TrialsPerAge.At(3),
	),
	Adapt: func(c Config) Config { return c.With(StallRemoval, 1) },
	Rule:  Batches(newPricedDeep),
}

// deepRefund is the share of a flip's price that undoing it earns.
const deepRefund = 0.25

type pricedDeep struct {
	pricing
	budget, budgetPerAge, budgetWhenSolved float32
	trials, trialsPerAge                   int
	// sizes has the likeliest number of errors beyond t, and then the next likeliest.
	sizes [2]*window.GuessSize
}

func newPricedDeep(w *window.Window, c Config) func(window.MarkedGroup) {
	code := w.Code.Component
	step := 1 + min(code.Extension, 1) // parity rules out every other number of errors
	d := &pricedDeep{
		pricing:          newPricing(c, deepRefund, 2+step),
		budget:           float32(c.Number(Budget)),
		budgetPerAge:     float32(c.Number(BudgetPerAge)),
		budgetWhenSolved: float32(c.Number(BudgetWhenSolved)),
		trials:           c.Int(Trials),
		trialsPerAge:     c.Int(TrialsPerAge),
		sizes: [2]*window.GuessSize{
			window.NewGuessSize(code, func(_, parity int) int { return errorsBeyondT(code, parity) }),
			window.NewGuessSize(code, func(_, parity int) int { return errorsBeyondT(code, parity) + step }),
		},
	}
	return d.pass
}

func (d *pricedDeep) pass(g window.MarkedGroup) {
	solved := 1 - float32(len(g.Unsolved()))/float32(g.Size())
	budget := d.budget + float32(d.budgetPerAge*float32(g.Age)) + float32(d.budgetWhenSolved*solved)
	trials := min(d.trials+d.trialsPerAge*g.Age, window.MaxTrials)

	refused := g.CorrectWithin(window.Test{Prices: d.prices, Limit: budget})
	for _, size := range d.sizes {
		guesses := window.RandomGuesses{Size: size, Trials: trials, SkipSettled: true}
		d.applyCheapestTrials(g, refused, guesses, budget)
		refused = g.Unsolved()
	}
}
