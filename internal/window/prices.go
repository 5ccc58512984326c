package window

import (
	"math"

	"scc-sim/internal/kernel/loops"
)

// Class is a set of facts about a bit, as seen from one of its words.
type Class = uint8

// The facts in a Class.
const (
	// Settled says that the crossing word is complete, and that its syndrome was zero when the pass began.
	Settled Class = solved << iota
	// Older says that the crossing word takes its turn after this one: the bit is in the word's old
	// half, or the word is a product code's row.
	Older
	HUB
	HRB
	// Flipped says that the bit differs from its hard decision. It needs Setup.FlipMemory.
	Flipped
	absent    Class = loops.Absent // the class of bch.Code.Nowhere
	knownZero       = 2 * absent   // of a position that is not sent
)

// Class returns the facts about a position of a word.
func (g classified) Class(r Word, position uint16) Class {
	w := g.window
	a, b := g.wiring.at(int(r), int(position))
	return a.class |
		w.marks.classes[(g.firstBit+int(a.bit+b.bit))&w.bitMask] |
		w.states[(g.firstWord+int(a.word+b.word))&w.wordMask]&Settled
}

// Prices gives the cost of flipping a bit of each Class.
type Prices [256]float32

var infinity = float32(math.Inf(1))

// NewPrices tabulates a rule. Settled must not lower a price.
func NewPrices(price func(Class) float64) *Prices {
	var table Prices
	for class := range absent {
		// The inner loops leave the crossing word's whole state in a class.
		table[class] = float32(price(class &^ examined))
	}
	fill(table[knownZero:], infinity)
	return &table
}

// Test passes a BDD result if the prices of the bits that it locates add up to at most
// the limit, which is not negative.
type Test struct {
	Prices *Prices
	Limit  float32
	// AbsentPrice, if above zero, makes CorrectWithin give up sooner on a refused result of fewer than t bits. If the
	// result would fail without settled crossing words but with this price for each missing bit, it waits for a change
	// of the word, the limit or the window.
	AbsentPrice float32
	// Slack, if above zero, raises the limit for trials, by the most that a guess can take
	// off the price of the located bits.
	// Trials whose NetPrice is above the limit itself may then be left out.
	Slack float32
}

func (t Test) inner() *loops.Test {
	return &loops.Test{Prices: (*[256]float32)(t.Prices), Limit: t.Limit + t.Slack, AbsentPrice: t.AbsentPrice}
}

// CorrectWithin applies the BDD results that pass a test, and returns the words that stay unsolved.
// A decoder may change the limit from pass to pass, but not the prices.
func (g classified) CorrectWithin(test Test) (unsolved []Word) {
	if g.unsolved == 0 {
		return nil
	}
	words := g.changed
	decode := g.window.inner.Pairs != nil && g.wiring.hasZeros == nil
	if !decode {
		g.bdd(words)
	}
	// A word that has not changed would be refused again, unless the limit has risen or the window has moved.
	mayPassNow := test.Limit > g.lastLimit || test.AbsentPrice > 0 && g.Iteration == 0
	if mayPassNow && len(words) < g.unsolved {
		words = g.listUnsolved()
	}
	g.changed = nil
	g.withheld = true
	g.lastLimit = test.Limit
	if len(words) > 0 {
		// A word that fails only for its settled crossing words may pass next time, and so counts as changed.
		g.queue(g.inner.CorrectWithin(g.roomFor(words), g.window.scratch.changed, words, test.inner(), decode))
	}
	return g.Unsolved()
}

// NetPrice prices the bits that a correction changes. One that is both guessed and located does not change.
func (g classified) NetPrice(c *Correction, prices *Prices) (cost float32) {
	guess, undone := c.Guess.Positions(), 0
	for _, position := range c.Located.Positions() {
		class := g.Class(c.Word, position)
		for i, guessed := range guess {
			class |= absent * bit(guessed == position)
			undone |= int(bit(guessed == position)) << i
		}
		cost += prices[class]
	}
	for i, position := range guess {
		cost += prices[g.Class(c.Word, position)|absent*uint8(undone>>i&1)]
	}
	return cost
}
