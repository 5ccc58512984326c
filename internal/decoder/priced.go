package decoder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/quant"
)

// The options of Priced.
var (
	FlipPrices   = &Option{Name: "prices", Help: "cost of flipping a HUB, an uncertain bit and an HRB", Max: 1e6, Length: 3, TuneStep: 1}
	SettledPrice = &Option{Name: "settled-price", Help: "added cost of a bit whose crossing word is settled", Max: 1e6, TuneStep: 2}
	Budget       = &Option{Name: "budget", Help: "highest cost of a correction in the newest group", Max: 1e6, TuneStep: 2}
	BudgetPerAge = &Option{Name: "budget-per-age", Help: "rise of the budget from each group to the next older", Max: 1e6, TuneStep: 0.5}
	Trials       = &Option{Name: "trials", Help: "guesses at a word whose first result is refused", Max: 64, Integer: true, TuneStep: 1}
)

// Priced is this project's own decoder. Where iSABM refuses a correction outright, it puts a price on it.
var Priced = &Kind{
	Name: "priced",
	Defaults: markDefaults(
		Setting{HUBThreshold, Value{4}}, Setting{FlipPrices, Value{2, 6, 12}}, Setting{SettledPrice, Value{6}},
		Setting{Budget, Value{8}}, Setting{BudgetPerAge, Value{2}}, Setting{Trials, Value{4}},
	),
	Needs: func(c Config) Needs {
		return Needs{Detail: quant.Marks, MarkedBlocks: c.Int(WindowBlocks), FlipMemory: true}
	},
	New: newPriced,
}

type priced struct {
	prices               *Prices
	budget, budgetPerAge float32
	// slack is the most that a trial's two HUBs can take off the price of the bits that BDD locates.
	slack  float32
	trials int

	best    []candidate // by word
	rescued []Word
}

// candidate is a word's cheapest trial so far.
type candidate struct {
	found         bool
	cost          float32
	guess, second bch.Pattern
}

func newPriced(w *Window) Decoder {
	c, width := w.Config, w.Code.Width
	price := func(class Class) float64 {
		cost := c.Value(FlipPrices)[1+bit(class&HRB != 0)-bit(class&HUB != 0)]
		if class&Flipped != 0 {
			cost /= -2 // undoing a flip earns half of what it cost
		}
		if class&Settled != 0 {
			cost += c.Number(SettledPrice)
		}
		return cost
	}
	return &priced{
		prices: NewPrices(price), trials: c.Int(Trials),
		budget: float32(c.Number(Budget)), budgetPerAge: float32(c.Number(BudgetPerAge)),
		slack: float32(2*c.Value(FlipPrices)[0]) * 1.001, best: make([]candidate, width), rescued: make([]Word, width),
	}
}

func (d *priced) Pass(g *Group) {
	budget := d.budget + float32(d.budgetPerAge*float32(g.Age))
	fresh := g.Changed()
	if g.Iteration == 0 {
		fresh = g.Unsolved() // the group is older now, and has more to spend
	}
	g.ApplyPassing(fresh, Test{d.prices, budget})

	// In an extended code, parity tells whether t+1 or t+2 errors are the likelier.
	for _, r := range fresh {
		g.Guess[r].Count = 1 + int16(bit(g.code.Extension > 0)&^uint8(g.Parity(r)+g.code.T))
	}
	refused := g.Unsolved()
	if len(refused) == 0 {
		return
	}
	hubs, rescued := g.UnsettledHUBs(refused), d.rescued[:0]
	for trial := range d.trials {
		for _, r := range g.TryRandomHUBs(refused, hubs, trial, Test{d.prices, budget + d.slack}) {
			cost, best := g.NetPrice(r, d.prices), &d.best[r]
			if cost > budget || best.found && cost >= best.cost {
				continue
			}
			if !best.found {
				rescued = append(rescued, r)
			}
			*best = candidate{true, cost, g.Guess[r], g.Second[r]}
		}
	}
	for _, r := range rescued {
		g.Guess[r], g.Second[r], d.best[r].found = d.best[r].guess, d.best[r].second, false
	}
	g.ApplyGuesses(rescued)
}
