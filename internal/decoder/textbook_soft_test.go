package decoder

import (
	"cmp"
	"math"
	"slices"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/window"
)

// scaled is |scale*LLR + v*u|, with u = ±1 from a settled crossing word and else 0.
func (tb *textbook) scaled(w wordName, position int, v float32) float32 {
	p, sign := &tb.word(w)[position], [2]float32{-1, 1}
	if !tb.settled(w, position) {
		return p.reliability
	}
	return float32(math.Abs(float64(sign[p.hard]*p.reliability + sign[p.value]*v)))
}

// reliability is the channel's, or SABM-SR's scaled one.
func (tb *textbook) reliability(w wordName, position int) float32 {
	if tb.config.Kind != SABMSR {
		return tb.word(w)[position].reliability
	}
	number := 2*(tb.iteration+1) - 1
	if tb.older(w, position) {
		number--
	}
	if number == 0 || tb.newestSpanOnly() {
		return tb.word(w)[position].reliability
	}
	weights := tb.config.Value(Weights)
	return tb.scaled(w, position, float32(weights[min(number, len(weights))-1]))
}

func (tb *textbook) isHRB(w wordName, position int) bool {
	const rounding = 1e-6
	return float64(tb.reliability(w, position)) >= tb.config.Number(HRBThreshold)-rounding
}

func (tb *textbook) isHUB(w wordName, position int) bool {
	return float64(tb.reliability(w, position)) < tb.config.Number(HUBThreshold)
}

// pickAtRandom draws without replacement.
func (tb *textbook) pickAtRandom(w wordName, from []int, count, trial int) (picked []int) {
	const quickDraws, rankBits = 3, 21
	random := window.TrialKey(rng.Key(tb.key.At(uint64(tb.newest))), tb.iteration, tb.turn, trial).Quick(uint64(w.row))
	from = slices.Clone(from)
	for i := range count {
		bits := random >> (rankBits * i)
		if i >= quickDraws {
			bits = rng.Key(random).At(uint64(i))
		}
		at := int(bits % (1 << rankBits) * uint64(len(from)) / (1 << rankBits))
		picked = append(picked, from[at])
		from = slices.Delete(from, at, at+1)
	}
	return picked
}

// leastReliable picks from positions; ties go to the left.
func leastReliable(from []int, count int, reliability func(position int) float32) (picked []int) {
	values := make([]float32, slices.Max(from)+1)
	for _, position := range from {
		values[position] = reliability(position)
	}
	for range count {
		least := slices.MinFunc(from, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
		picked, values[least] = append(picked, least), infinity
	}
	return picked
}

// softRanks is how many ranks are left by the K plain spans.
func (tb *textbook) softRanks() int {
	if !tb.layout.Windowed() {
		return tb.config.Int(Iterations) - tb.config.Int(PlainGroups)
	}
	return tb.config.Int(WindowBlocks) - tb.layout.Reach - tb.config.Int(PlainGroups)*tb.layout.Span
}

func (tb *textbook) newestSpanOnly() bool {
	return tb.layout.Windowed() && (tb.config.Kind == SABM || tb.softRanks() <= 0)
}

func (tb *textbook) softAided(w wordName, _ int) []int {
	located, ok := tb.bdd(w, nil)
	if tb.newestSpanOnly() && tb.age > 0 || !tb.newestSpanOnly() && tb.rank >= tb.softRanks() {
		return located
	}
	marked := func(position int) bool { return !tb.newestSpanOnly() || position >= tb.layout.Old }
	suspect := func(position int) bool { return tb.settled(w, position) || marked(position) && tb.isHRB(w, position) }
	if ok && !slices.ContainsFunc(located, suspect) {
		return located
	}
	count := 1
	if ok {
		count = tb.code.Distance() - tb.code.T - len(located)
	}
	var hubs []int
	if tb.config.Kind == ISABM {
		if hubs = tb.positions(func(p int) bool { return marked(p) && tb.isHUB(w, p) }); len(hubs) < count {
			return nil
		}
		hubs = tb.pickAtRandom(w, hubs, count, 0)
	} else {
		hubs = leastReliable(tb.positions(marked), count, func(p int) float32 { return tb.reliability(w, p) })
	}
	if located, ok = tb.bdd(w, hubs); !ok || slices.ContainsFunc(located, suspect) {
		return nil
	}
	return tb.netChange(hubs, located)
}

func (tb *textbook) price(w wordName, change []int, settledPrice float64) (total float64) {
	for _, position := range change {
		price := tb.config.Value(FlipPrices)[1]
		if tb.isHUB(w, position) {
			price = tb.config.Value(FlipPrices)[0]
		} else if tb.isHRB(w, position) {
			price = tb.config.Value(FlipPrices)[2]
		}
		if p := tb.word(w)[position]; p.value != p.hard && tb.config.Kind == PricedDeep {
			price = -price / 4
		} else if p.value != p.hard {
			price = -price / 2
		}
		if total += price; tb.settled(w, position) {
			total += settledPrice
		}
	}
	return total
}

func (tb *textbook) priced(w wordName, _ int) []int {
	budget := tb.config.Number(Budget) + tb.config.Number(BudgetPerAge)*float64(tb.age)
	settledPrice := tb.config.Number(SettledPrice)
	givenUpAt, givenUp := tb.givenUp[w]
	if located, ok := tb.bdd(w, nil); ok && (!givenUp || tb.iteration == 0 || budget > givenUpAt) {
		if delete(tb.givenUp, w); tb.price(w, located, settledPrice) <= budget {
			return located
		}
		if missing := float64(tb.code.T - len(located)); tb.price(w, located, 0)+missing*tb.config.Value(FlipPrices)[1] > budget {
			tb.givenUp[w] = budget
		}
	}
	change, guess := tb.cheapestTrial(w, tb.likeliestExcess(w), tb.config.Int(Trials), budget)
	for _, position := range guess { // also one that BDD flipped back
		delete(tb.givenUp, tb.word(w)[position].crossing)
	}
	return change
}

func (tb *textbook) pricedDeep(w wordName, unsolved int) []int {
	number := func(option *Option) float32 { return float32(tb.config.Number(option)) }
	solved := 1 - float32(unsolved)/float32(tb.layout.Words)
	budget := float64(number(Budget) + float32(number(BudgetPerAge)*float32(tb.age)) + float32(number(BudgetWhenSolved)*solved))
	if located, ok := tb.bdd(w, nil); ok && tb.price(w, located, tb.config.Number(SettledPrice)) <= budget {
		return located
	}
	trials := min(tb.config.Int(Trials)+tb.config.Int(TrialsPerAge)*tb.age, 64)
	change, _ := tb.cheapestTrial(w, tb.likeliestExcess(w), trials, budget)
	if change == nil {
		change, _ = tb.cheapestTrial(w, tb.likeliestExcess(w)+1+min(tb.code.Extension, 1), trials, budget)
	}
	return change
}

func (tb *textbook) likeliestExcess(w wordName) int {
	if tb.code.Extension > 0 && tb.oddWeight(w) == (tb.code.T%2 == 1) {
		return 2
	}
	return 1
}

func (tb *textbook) cheapestTrial(w wordName, size, trials int, budget float64) (bestChange, bestGuess []int) {
	hubs, cheapest := tb.positions(func(p int) bool { return tb.isHUB(w, p) && !tb.settled(w, p) }), math.Inf(1)
	for trial := 0; trial < trials && len(hubs) >= size; trial++ {
		guess := tb.pickAtRandom(w, hubs, size, trial)
		located, ok := tb.bdd(w, guess)
		if !ok {
			continue
		}
		change := tb.netChange(guess, located)
		if price := tb.price(w, change, tb.config.Number(SettledPrice)); price <= budget && price < cheapest {
			bestChange, bestGuess, cheapest = change, guess, price
		}
	}
	return bestChange, bestGuess
}
