package decoder

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

// textbook decodes as the papers describe it: on unpacked bits, with a changed word's syndrome computed afresh, visiting
// every word in every pass. It shares only the layout's links, BDD and the random numbers with the window.
type textbook struct {
	layout *staircase.Code
	code   *bch.Code
	config Config
	key    rng.Key
	// blocks has the bits that have arrived, under the group that holds their rows.
	blocks         map[int][]textbookBit
	words          map[wordName][]textbookPosition
	syndromes      map[wordName]bch.Syndrome
	work           window.Work
	miscorrections uint64

	arrived, newest            int // groups; while draining, the newest does not exist
	iteration, rank, age, turn int
	anchors                    map[wordName]*anchorState
	givenUp                    map[wordName]float64 // the budget at which priced gave up on a result
	messages                   map[wordName][]float32
}

type textbookBit struct {
	sent, hard, value uint8
	reliability       float32
}

type wordName struct{ group, row int }

// textbookPosition is a position of a word. A known zero has a bit of its own.
type textbookPosition struct {
	*textbookBit
	staircase.Link
	crossing wordName
}

func newTextbook(code *staircase.Code, config Config, key rng.Key) *textbook {
	return &textbook{
		layout: code, code: code.Component, config: config, key: key, blocks: map[int][]textbookBit{},
		words: map[wordName][]textbookPosition{}, syndromes: map[wordName]bch.Syndrome{},
		givenUp: map[wordName]float64{}, anchors: map[wordName]*anchorState{}, messages: map[wordName][]float32{},
	}
}

func (tb *textbook) arrive(bits []textbookBit) {
	tb.blocks[tb.arrived+1] = bits
	tb.arrived += tb.layout.GroupsPerBlock()
}

// word returns the positions of a complete word.
func (tb *textbook) word(w wordName) []textbookPosition {
	if word := tb.words[w]; word != nil {
		return word
	}
	word := make([]textbookPosition, tb.code.N)
	for position := range word {
		link, bit := tb.layout.Link(int64(w.group), w.row, position), &textbookBit{reliability: infinity}
		if !link.KnownZero {
			bit = &tb.blocks[w.group+min(link.Ahead, 0)][link.Bit]
		}
		word[position] = textbookPosition{bit, link, wordName{w.group + link.Ahead, link.Word}}
	}
	tb.words[w] = word
	return word
}

func (tb *textbook) syndrome(w wordName, flipped []int) bch.Syndrome {
	s, known := tb.syndromes[w]
	if !known {
		for position, p := range tb.word(w) {
			if p.value == 1 {
				s = s.Xor(tb.code.Columns()[position])
			}
		}
		tb.syndromes[w] = s
	}
	for _, position := range flipped {
		s = s.Xor(tb.code.Columns()[position])
	}
	return s
}

// crosses reports whether a position has a complete crossing word.
func (tb *textbook) crosses(p textbookPosition) bool {
	return !p.KnownZero && !p.Alone && p.crossing.group <= tb.arrived
}

func (tb *textbook) settled(w wordName, position int) bool {
	p := tb.word(w)[position]
	return tb.crosses(p) && tb.syndrome(p.crossing, nil).IsZero()
}

// older reports whether a position's crossing word takes its turn after the word.
func (tb *textbook) older(w wordName, position int) bool {
	return (tb.word(w)[position].Ahead <= 0) == tb.layout.Windowed()
}

// bdd decodes a word with some bits flipped.
func (tb *textbook) bdd(w wordName, flipped []int) (located []int, ok bool) {
	syndrome := tb.syndrome(w, flipped)
	if len(flipped) > 0 {
		tb.work.ExtraBDD++
		if !syndrome.IsZero() {
			tb.work.Estimations++
		}
	}
	result := tb.code.Decode(syndrome)
	for _, position := range result.Positions() {
		if tb.word(w)[position].KnownZero {
			return nil, false
		}
		located = append(located, int(position))
	}
	return located, result.Count != bch.Failed
}

// flip flips distinct positions.
func (tb *textbook) flip(w wordName, positions []int) {
	word := tb.word(w)
	for _, position := range positions {
		word[position].value ^= 1
		for _, changed := range []wordName{w, word[position].crossing} {
			delete(tb.syndromes, changed)
			delete(tb.givenUp, changed)
		}
	}
	if slices.ContainsFunc(positions, func(position int) bool { return word[position].value != word[position].sent }) {
		tb.miscorrections++
	}
}

func (tb *textbook) positions(keep func(position int) bool) (kept []int) {
	for position := range tb.code.N {
		if keep(position) {
			kept = append(kept, position)
		}
	}
	return kept
}

// netChange returns the positions that are in one list and not in the other.
func (tb *textbook) netChange(guess, located []int) []int {
	return slices.DeleteFunc(slices.Concat(guess, located), func(p int) bool { return slices.Contains(guess, p) && slices.Contains(located, p) })
}

// slide moves the window on by a block, and decodes.
func (tb *textbook) slide() {
	tb.newest += tb.layout.GroupsPerBlock()
	for tb.iteration = range tb.config.AllIterations() {
		if tb.config.Int(StallRemoval) == 1 && (tb.iteration == 0 || !tb.layout.Windowed()) {
			tb.visitGroups(func(_ int, unsolved []wordName) { tb.correct(unsolved, (*textbook).removeStall) })
		}
		tb.visitGroups(tb.pass)
	}
}

func (tb *textbook) visitGroups(visit func(group int, unsolved []wordName)) {
	turns := tb.config.Int(WindowBlocks) - tb.layout.Reach
	if !tb.layout.Windowed() {
		turns = 2
	}
	for tb.turn = range turns {
		group := tb.newest - tb.turn
		if tb.rank = tb.turn; !tb.layout.Windowed() {
			group, tb.rank = tb.newest-1+tb.turn, tb.iteration
		}
		if tb.age = tb.rank / tb.layout.Span; group >= 1 && group <= tb.arrived {
			visit(group, tb.unsolved(group))
		}
	}
}

func (tb *textbook) unsolved(group int) (words []wordName) {
	for row := range tb.layout.Words {
		if w := (wordName{group, row}); !tb.syndrome(w, nil).IsZero() {
			words = append(words, w)
		}
	}
	return words
}

// textbookRule returns the positions that a decoder flips in an unsolved word, given how many of its group are unsolved.
type textbookRule func(tb *textbook, w wordName, unsolved int) []int

// Each decoder has a rule for an unsolved word, or else a whole pass.
var (
	textbookRules = map[*Kind]textbookRule{
		Standard: (*textbook).standard, Genie: (*textbook).genie, Priced: (*textbook).priced, PricedDeep: (*textbook).pricedDeep,
		SABM: (*textbook).softAided, ISABM: (*textbook).softAided, SABMSR: (*textbook).softAided,
		IBDDSR: (*textbook).ibdd, IBDDCR: (*textbook).ibdd, BEE: (*textbook).ibdd, GMD: (*textbook).gmd,
	}
	textbookPasses = map[*Kind]func(tb *textbook, group int){Anchor: (*textbook).anchorPass, Chase: (*textbook).chasePass}
)

func (tb *textbook) pass(group int, unsolved []wordName) {
	if tb.idle() {
		return
	}
	tb.work.Estimations += uint64(len(unsolved))
	if pass := textbookPasses[tb.config.Kind]; pass != nil {
		pass(tb, group)
		return
	}
	tb.correct(unsolved, textbookRules[tb.config.Kind])
}

// correct decides on all the words before it flips a bit.
func (tb *textbook) correct(unsolved []wordName, rule textbookRule) {
	var flips [][]int
	for _, w := range unsolved {
		flips = append(flips, rule(tb, w, len(unsolved)))
	}
	for i, w := range unsolved {
		tb.flip(w, flips[i])
	}
}

func (tb *textbook) standard(w wordName, _ int) []int {
	located, _ := tb.bdd(w, nil)
	return located
}

func (tb *textbook) genie(w wordName, _ int) []int {
	located, _ := tb.bdd(w, nil)
	for position, p := range tb.word(w) {
		if (p.value != p.sent) != slices.Contains(located, position) {
			return nil
		}
	}
	return located
}

// removeStall tries every subset of the erasures.
func (tb *textbook) removeStall(w wordName, _ int) []int {
	if tb.age < 2 {
		return nil
	}
	erasures := tb.positions(func(p int) bool { return tb.crosses(tb.word(w)[p]) && !tb.settled(w, p) })
	for subset := 0; len(erasures) < tb.code.Distance() && subset < 1<<len(erasures); subset++ {
		var chosen []int
		for i, position := range erasures {
			if subset>>i&1 == 1 {
				chosen = append(chosen, position)
			}
		}
		if tb.syndrome(w, chosen).IsZero() {
			return chosen
		}
	}
	return nil
}
