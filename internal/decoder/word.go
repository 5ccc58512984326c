package decoder

import (
	"fmt"
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/window"
)

// Word is one word of the component code, during its turn in a pass. Its positions run from 0 to n - 1.
//
// A word does not show its bits: a decoder needs only its syndrome. Lists that it returns last until the turn ends.
type Word struct {
	code        *bch.Code
	group       *window.Group
	index       window.Word
	solvedShare float64

	flips  []int // of this turn, which reach the window when it ends
	draws  uint64
	lists  []int // room for the lists that are returned
	narrow []uint16
}

// Code is the component code, with its N, K, T and Distance().
func (w *Word) Code() *bch.Code { return w.code }

// Age is 0 in the window's newest group, and rises with each span. On a product code it is the Iteration.
func (w *Word) Age() int { return w.group.Age }

// Iteration counts from 0 at each position of the window.
func (w *Word) Iteration() int { return w.group.Iteration }

// SolvedShare is the share of the group's words whose syndrome was zero when the pass began.
func (w *Word) SolvedShare() float64 { return w.solvedShare }

// Syndrome is that of the word as it is now, with the flips of this turn.
func (w *Word) Syndrome() bch.Syndrome { return w.plusColumns(w.group.Syndrome(w.index), w.flips) }

// Settled reports whether the other word through a bit is complete, and has a zero syndrome.
func (w *Word) Settled(position int) bool {
	return w.group.IsSettled(w.index, w.checked("Settled", position))
}

// Decode runs bounded-distance decoding (BDD) on the word with some guessed bits flipped, or none. It returns the
// positions, guessed or located, at which the codeword differs from the word, or false if there is no codeword.
// It changes no bit. A call with a guess, or after a Flip, counts as extra work.
func (w *Word) Decode(guess ...int) (errors []int, ok bool) {
	for _, position := range guess {
		w.checked("Decode", position)
	}
	var located bch.Pattern
	if len(guess) == 0 && len(w.flips) == 0 {
		located = w.group.Decode(w.index)
	} else {
		located = w.group.DecodeAgain(w.plusColumns(w.Syndrome(), guess))
	}
	if located.Count == bch.Failed {
		return nil, false
	}

	errors = w.newList(len(guess) + int(located.Count))
	for _, position := range guess {
		errors = toggle(errors, position)
	}
	for _, position := range located.Positions() {
		errors = toggle(errors, int(position))
	}
	if slices.ContainsFunc(errors, w.isKnownZero) {
		return nil, false
	}
	return errors, true
}

// Flip inverts bits. Known zeros, such as the bits before a chain's first block, stay as they are.
func (w *Word) Flip(positions ...int) {
	for _, position := range positions {
		w.checked("Flip", position)
		if !w.isKnownZero(position) {
			w.flips = toggle(w.flips, position)
		}
	}
}

// Random draws a whole number from 0 to n - 1. A seed gives the same draws, whatever the number of workers.
func (w *Word) Random(n int) int {
	if n < 1 {
		panic(window.Misuse(fmt.Sprintf("Random(%d) has no number to draw", n)))
	}
	w.draws++
	number, _ := rng.Below(w.group.RandomKey(w.index).At(w.draws), n)
	return number
}

// visitUnsolved gives each of a group's unsolved words its turn.
func (w *Word) visitUnsolved(g *window.Group, turn func()) {
	w.group = g
	w.solvedShare = g.SolvedShare()
	g.Changed() // runs the first BDD on all words at once, which is faster
	for _, w.index = range g.Unsolved() {
		w.flips, w.lists = w.flips[:0], w.lists[:0]
		w.draws = 0
		turn()
		w.narrow = w.narrow[:0]
		for _, position := range w.flips {
			w.narrow = append(w.narrow, uint16(position))
		}
		g.Flip(w.index, w.narrow...)
	}
}

func (w *Word) checked(operation string, position int) uint16 {
	if position < 0 || position >= w.code.N {
		text := fmt.Sprintf("%s got position %d, but the word has 0 to %d", operation, position, w.code.N-1)
		panic(window.Misuse(text))
	}
	return uint16(position)
}

func (w *Word) isKnownZero(position int) bool { return !w.group.IsSent(w.index, uint16(position)) }

// plusColumns returns the syndrome that flipping some bits would give.
func (w *Word) plusColumns(syndrome bch.Syndrome, positions []int) bch.Syndrome {
	for _, position := range positions {
		syndrome = syndrome.Xor(w.code.Columns()[position])
	}
	return syndrome
}

// newList returns an empty list with room for so many positions, which no other list of this turn shares.
func (w *Word) newList(room int) []int {
	start := len(w.lists)
	w.lists = slices.Grow(w.lists, room)[:start+room]
	return w.lists[start : start : start+room]
}

// toggle adds a position to a set, or takes it out if it is there.
func toggle(set []int, position int) []int {
	if i := slices.Index(set, position); i >= 0 {
		return slices.Delete(set, i, i+1)
	}
	return append(set, position)
}
