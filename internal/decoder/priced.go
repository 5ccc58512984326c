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
	Name:    "priced",
	Summary: "three marks and a flip memory; applies the cheapest correction within a budget",
	Defaults: markDefaults(
		Setting{HUBThreshold, Value{4}}, Setting{FlipPrices, Value{2, 5, 12}}, Setting{SettledPrice, Value{6}},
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
	trials               int

	costs []float32   // by word
	best  []candidate // by word
	lists [2][]Word
}

// candidate is the cheapest trial so far.
type candidate struct {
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
		costs: make([]float32, width), best: make([]candidate, width),
		lists: [2][]Word{make([]Word, width), make([]Word, width)},
	}
}

func (d *priced) Pass(g *Group) {
	budget := d.budget + float32(d.budgetPerAge*float32(g.Age))
	words := g.Unsolved()
	g.PriceFirst(d.costs, words, d.prices)
	affordable, refused := d.within(budget, words)
	g.Apply(affordable)

	// In an extended code, parity tells whether t+1 or t+2 errors are the likelier.
	for _, r := range refused {
		g.Guess[r].Count = 1 + int16(bit(g.code.Extension > 0)&bit((g.Parity(r)+g.code.T)%2 == 0))
		d.best[r].cost = infinity
	}
	hubs := g.UnsettledHUBs(refused)
	for trial := range d.trials {
		refused = g.GuessAtRandom(refused, hubs, trial)
		g.DecodeGuesses(refused)
		g.PriceGuesses(d.costs, refused, d.prices)
		for _, r := range refused {
			if cost := d.costs[r]; cost <= budget && cost < d.best[r].cost {
				d.best[r] = candidate{cost, g.Guess[r], g.Second[r]}
			}
		}
	}
	rescued := refused[:0]
	for _, r := range refused {
		if best := &d.best[r]; best.cost <= budget {
			rescued, g.Guess[r], g.Second[r] = append(rescued, r), best.guess, best.second
		}
	}
	g.ApplyGuesses(rescued)
}

// within splits words by whether their costs are within the budget.
func (d *priced) within(budget float32, words []Word) (affordable, refused []Word) {
	affordable, refused = d.lists[0], d.lists[1]
	count := 0
	for i, r := range words {
		affordable[count], refused[i-count] = r, r
		count += int(bit(d.costs[r] <= budget))
	}
	return affordable[:count], refused[:len(words)-count]
}
