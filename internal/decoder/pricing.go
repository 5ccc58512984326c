package decoder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/window"
)

// pricing holds the rules that Priced and PricedDeep share.
type pricing struct {
	prices *window.Prices
	// slack is the most that a guess can take off the price of the bits that BDD locates.
	slack float32
}

// newPricing takes the share of a flip's price that undoing it earns, and the most HUBs in a guess.
func newPricing(c Config, refund float64, largestGuess int) pricing {
	hub, uncertain, hrb := c.Value(FlipPrices)[0], c.Value(FlipPrices)[1], c.Value(FlipPrices)[2]
	price := func(class window.Class) float64 {
		cost := uncertain
		if class&window.HUB != 0 {
			cost = hub
		} else if class&window.HRB != 0 {
			cost = hrb
		}
		if class&window.Flipped != 0 {
			cost *= -refund
		}
		if class&window.Settled != 0 {
			cost += c.Number(SettledPrice)
		}
		return cost
	}
	const forRounding = 1.001
	return pricing{window.NewPrices(price), float32(float64(largestGuess)*hub) * forRounding}
}

// errorsBeyondT is 1, unless the word's parity in an extended code says that t+2 errors are the likelier.
func errorsBeyondT(code *bch.Code, parity int) int {
	if code.Extension > 0 && (parity+code.T)%2 == 0 {
		return 2
	}
	return 1
}

// applyCheapestTrials corrects each word by the trial whose net change costs least, if that is within the budget.
// Of equals it takes the first.
func (p pricing) applyCheapestTrials(
	g window.MarkedGroup, words []window.Word, guesses window.RandomGuesses, budget float32,
) {
	trials := g.TryRandomHUBs(words, guesses, window.Test{Prices: p.prices, Limit: budget, Slack: p.slack})
	cheapest, least := trials[:0], budget
	for i := range trials {
		trial := &trials[i]
		cost := g.NetPrice(trial, p.prices)
		sameWord := len(cheapest) > 0 && cheapest[len(cheapest)-1].Word == trial.Word
		switch {
		case sameWord && cost < least:
			cheapest[len(cheapest)-1] = *trial
			least = cost
		case !sameWord && cost <= budget:
			cheapest = append(cheapest, *trial)
			least = cost
		}
	}
	g.Apply(cheapest)
}
