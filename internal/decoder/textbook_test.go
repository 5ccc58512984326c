package decoder

import (
	"cmp"
	"math"
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/rng"
)

// textbook decodes as the papers describe it: on unpacked bits, with every syndrome computed
// afresh, visiting every word in every pass. It shares only BDD and the random numbers with the window.
type textbook struct {
	code   *bch.Code
	config Config
	key    rng.Key
	width  int
	blocks [][]textbookBit // from block 0, as far as they have arrived
	work   Work

	newest, iteration, age int // the newest block, which while draining does not exist
	settled                []bool
	anchors                map[wordName]*anchorState
}

type textbookBit struct {
	sent, hard, value uint8
	reliability       float32
}

type wordName struct{ group, row int }

// bit returns a position of a word: column row of the older block, then row row of the newer.
func (tb *textbook) bit(w wordName, position int) *textbookBit {
	if position < tb.width {
		return &tb.blocks[w.group-1][position*tb.width+w.row]
	}
	return &tb.blocks[w.group][w.row*tb.width+position-tb.width]
}

func (tb *textbook) crossing(w wordName, position int) wordName {
	if position < tb.width {
		return wordName{w.group - 1, position}
	}
	return wordName{w.group + 1, position - tb.width}
}

func (tb *textbook) syndrome(w wordName, flipped []int) (s bch.Syndrome) {
	for position := range tb.code.N {
		if (tb.bit(w, position).value == 1) != slices.Contains(flipped, position) {
			s = s.Xor(tb.code.Columns()[position])
		}
	}
	return s
}

// bdd decodes a word with some bits flipped.
func (tb *textbook) bdd(w wordName, flipped []int) (located []int, ok bool) {
	syndrome := tb.syndrome(w, flipped)
	if len(flipped) > 0 {
		tb.work.ExtraBDD++
		tb.work.Estimations += uint64(bit(!syndrome.IsZero()))
	}
	result := tb.code.Decode(syndrome)
	for _, position := range result.Positions() {
		if w.group == 1 && int(position) < tb.width {
			return nil, false
		}
		located = append(located, int(position))
	}
	return located, result.Count != bch.Failed
}

func (tb *textbook) flip(w wordName, positions []int) {
	for _, position := range positions {
		tb.bit(w, position).value ^= 1
	}
}

// slide moves the window on by a block, and decodes.
func (tb *textbook) slide() {
	tb.newest++
	for tb.iteration = range tb.config.Int(Iterations) {
		for tb.age = range tb.config.Int(WindowBlocks) - 1 {
			if group := tb.newest - tb.age; group >= 1 && group < len(tb.blocks) {
				tb.pass(group)
			}
		}
	}
}

func (tb *textbook) pass(group int) {
	tb.settled = tb.settled[:0]
	for position := range tb.code.N {
		other := tb.crossing(wordName{group, 0}, position)
		tb.settled = append(tb.settled, other.group == 0 || other.group < len(tb.blocks) && tb.syndrome(other, nil).IsZero())
	}
	var unsolved []wordName
	for row := range tb.width {
		if w := (wordName{group, row}); !tb.syndrome(w, nil).IsZero() {
			unsolved = append(unsolved, w)
		}
	}
	tb.work.Estimations += uint64(len(unsolved))
	if tb.config.Kind == Anchor {
		tb.anchorPass(group)
		return
	}
	for _, w := range unsolved {
		tb.flip(w, tb.correction(w))
	}
}

// correction returns the positions that the decoder flips in a word.
func (tb *textbook) correction(w wordName) []int {
	located, ok := tb.bdd(w, nil)
	window, plain := tb.config.Int(WindowBlocks), tb.config.Int(PlainGroups)
	switch kind := tb.config.Kind; {
	case kind == Priced:
		return tb.priced(w, located, ok)
	case kind == Genie:
		for position := range tb.code.N {
			if b := tb.bit(w, position); (b.value != b.sent) != slices.Contains(located, position) {
				return nil
			}
		}
	case kind == Standard:
	case kind == SABM || plain == window-1:
		if tb.age == 0 {
			return tb.softAided(w, located, ok, tb.width)
		}
	case tb.age < window-1-plain:
		return tb.softAided(w, located, ok, 0)
	}
	return located
}

// reliability is the channel's, or for SABM-SR |scale*LLR + v*u|.
func (tb *textbook) reliability(w wordName, position int) float32 {
	b := tb.bit(w, position)
	number := 2*(tb.iteration+1) - 1
	if position < tb.width {
		number--
	}
	if tb.config.Kind != SABMSR || !tb.settled[position] || number == 0 {
		return b.reliability
	}
	weights, sign := tb.config.Value(Weights), [2]float32{-1, 1}
	v := float32(weights[min(number, len(weights))-1])
	return float32(math.Abs(float64(sign[b.hard]*b.reliability + sign[b.value]*v)))
}

func (tb *textbook) isHRB(w wordName, position int) bool {
	const rounding = 1e-6
	return float64(tb.reliability(w, position)) >= tb.config.Number(HRBThreshold)-rounding
}

func (tb *textbook) isHUB(w wordName, position int) bool {
	return float64(tb.reliability(w, position)) < tb.config.Number(HUBThreshold)
}

func (tb *textbook) positions(keep func(position int) bool) (kept []int) {
	for position := range tb.code.N {
		if keep(position) {
			kept = append(kept, position)
		}
	}
	return kept
}

// pickAtRandom draws without replacement.
func (tb *textbook) pickAtRandom(w wordName, from []int, count, trial int) (picked []int) {
	random := trialKey(rng.Key(tb.key.At(uint64(tb.newest))), tb.iteration, tb.age, trial).Quick(uint64(w.row))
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

// softAided has marks from position firstMarked on.
func (tb *textbook) softAided(w wordName, located []int, ok bool, firstMarked int) []int {
	suspect := func(position int) bool {
		return tb.settled[position] || position >= firstMarked && tb.isHRB(w, position)
	}
	if ok && !slices.ContainsFunc(located, suspect) {
		return located
	}
	count := 1
	if ok {
		count = tb.code.Distance() - tb.code.T - len(located)
	}
	var hubs []int
	if tb.config.Kind == ISABM {
		if hubs = tb.positions(func(p int) bool { return p >= firstMarked && tb.isHUB(w, p) }); len(hubs) < count {
			return nil
		}
		hubs = tb.pickAtRandom(w, hubs, count, 0)
	} else {
		hubs = tb.positions(func(p int) bool { return p >= firstMarked })
		slices.SortStableFunc(hubs, func(a, b int) int { return cmp.Compare(tb.reliability(w, a), tb.reliability(w, b)) })
		hubs = hubs[:count]
	}
	if located, ok = tb.bdd(w, hubs); !ok || slices.ContainsFunc(located, suspect) {
		return nil
	}
	return slices.Concat(hubs, located)
}

func (tb *textbook) price(w wordName, change []int) (total float64) {
	for _, position := range change {
		price := tb.config.Value(FlipPrices)[1]
		if tb.isHUB(w, position) {
			price = tb.config.Value(FlipPrices)[0]
		} else if tb.isHRB(w, position) {
			price = tb.config.Value(FlipPrices)[2]
		}
		if b := tb.bit(w, position); b.value != b.hard {
			price = -price / 2
		}
		if total += price; tb.settled[position] {
			total += tb.config.Number(SettledPrice)
		}
	}
	return total
}

func (tb *textbook) priced(w wordName, located []int, ok bool) (best []int) {
	budget := tb.config.Number(Budget) + tb.config.Number(BudgetPerAge)*float64(tb.age)
	if ok && tb.price(w, located) <= budget {
		return located
	}
	count, weight := 1, len(tb.positions(func(p int) bool { return tb.bit(w, p).value == 1 }))
	if tb.code.Extension > 0 && (weight+tb.code.T)%2 == 0 {
		count = 2
	}
	hubs, cheapest := tb.positions(func(p int) bool { return tb.isHUB(w, p) && !tb.settled[p] }), math.Inf(1)
	for trial := 0; trial < tb.config.Int(Trials) && len(hubs) >= count; trial++ {
		guess := tb.pickAtRandom(w, hubs, count, trial)
		located, ok := tb.bdd(w, guess)
		change := tb.positions(func(p int) bool { return slices.Contains(guess, p) != slices.Contains(located, p) })
		if price := tb.price(w, change); ok && price <= budget && price < cheapest {
			best, cheapest = change, price
		}
	}
	return best
}
