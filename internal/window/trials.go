package window

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/loops"
)

// GuessSize is a rule for how many bits to flip before BDD runs again.
type GuessSize loops.SizeRule

// NewGuessSize tabulates a rule. It gets the number of bits that the first BDD located, or bch.Failed,
// and the word's weight modulo 2, which is only known in an extended code. It returns 1 to bch.MaxT + 1.
func NewGuessSize(code *bch.Code, rule func(located, parity int) int) *GuessSize {
	var table GuessSize
	for located := bch.Failed; located <= code.T; located++ {
		for checks := range 4 {
			parity := (checks ^ checks>>1) & 1
			wanted := rule(located, parity)
			if located != 0 && (wanted < 1 || wanted > bch.MaxT+1) {
				panic(Misuse("the rule of NewGuessSize must return from 1 to bch.MaxT + 1 bits"))
			}
			size := uint8(wanted)
			table.Table[located+1][checks] = loops.Sizing{Size: size, List: size}
			if located != 0 { // a word that is tried is not solved
				table.Largest = max(table.Largest, int(size))
			}
			// With this parity, one guessed and up to t located bits change at most t bits. BDD would have found those.
			if located == bch.Failed && size == 1 && code.Extension > 0 && parity == code.T%2 {
				table.Table[located+1][checks].List = 0
			}
		}
	}
	return &table
}

// sortBySize lists unsolved words by the size of their guesses, and counts the work of so many trials for each.
func (g *Group) sortBySize(words []Word, size *GuessSize, candidates []uint16, trials int) *loops.Sorted {
	w, batch := g.window, &g.window.scratch.trials
	if batch.sorted == nil {
		batch.sorted = loops.NewSorted(g.Size())
	}
	g.examine()
	// Each trial counts as an estimation. One whose syndrome turns out to be zero is taken off again.
	tried := uint64(trials * g.inner.Sort(batch.sorted, words, (*loops.SizeRule)(size), candidates))
	w.Work.ExtraBDD += tried
	w.Work.Estimations += tried
	return batch.sorted
}
