package window

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/loops"
	"scc-sim/internal/kernel/rng"
)

// batchSize is how many trials go through each loop at a time. Short loops without
// branches let the CPU overlap the trials, and the batch stays in the first-level cache.
const batchSize = 256

// trialBatch is words with a guess each, on their way through BDD and a test.
type trialBatch struct {
	sorted *loops.Sorted
	keys   [MaxTrials]rng.Key
	// pairs holds the trials that a table decodes, however many. The arrays hold the others.
	pairs []loops.Trial

	count     int
	words     [batchSize]Word
	guesses   [batchSize]bch.Pattern
	syndromes [batchSize]bch.Syndrome // of the word with its guess
	located   [batchSize]bch.Pattern
	decoded   [batchSize]uint16
}

var wholeBatch = func() (all [batchSize]uint16) {
	for i := range all {
		all[i] = uint16(i)
	}
	return all
}()

// judge empties the batch, and appends to passed the trials whose result passes the test.
func (g *Group) judge(passed []Correction, test Test) []Correction {
	w, batch := g.window, &g.window.scratch.trials
	if len(batch.pairs) > 0 {
		passed = g.judgePairs(passed, test)
	}
	if batch.count == 0 {
		return passed
	}
	for _, i := range batch.decode(g.code) {
		r, located := batch.words[uint8(i)], &batch.located[uint8(i)]
		price := g.inner.Price(r, located, (*[256]float32)(test.Prices))
		if price <= test.Limit+test.Slack && !g.locatesKnownZero(r, located) {
			w.Work.Estimations -= uint64(bit(located.Count == 0))
			passed = append(passed, Correction{r, batch.guesses[uint8(i)], *located})
		}
	}
	batch.count = 0
	return passed
}

func (g *Group) judgePairs(passed []Correction, test Test) []Correction {
	w, batch := g.window, &g.window.scratch.trials
	nowhere := g.code.Nowhere()
	trials := g.inner.Judge(batch.pairs, test.inner())
	for i := range trials {
		w.Work.Estimations -= uint64(bit(trials[i].Located == [2]uint16{nowhere, nowhere}))
	}
	if test.Slack > 0 {
		trials = g.inner.KeepAffordable(trials, (*[256]float32)(test.Prices), test.Limit)
	}
	for i := range trials {
		passed = passed[:len(passed)+1]
		trial, c := &trials[i], &passed[len(passed)-1]
		a, b := min(trial.Located[0], trial.Located[1]), max(trial.Located[0], trial.Located[1])
		c.Word = trial.Word
		guess := &trial.Guess
		*(*[loops.LongestTrial]uint16)(c.Guess.At[:]) = *guess
		c.Guess.Count = int16(1 + bit(guess[1] != nowhere) + bit(guess[2] != nowhere) + bit(guess[3] != nowhere))
		c.Located.At[0], c.Located.At[1] = a, b
		c.Located.Count = int16(bit(a != nowhere) + bit(b != nowhere))
		if g.wiring.hasZeros != nil && g.locatesKnownZero(c.Word, &c.Located) {
			passed = passed[:len(passed)-1]
		}
	}
	batch.pairs = batch.pairs[:0]
	return passed
}

// nextGuess returns the guess of the batch's next trial, which add completes. It first judges a batch that is full.
func (g *Group) nextGuess(passed *[]Correction, test Test) *bch.Pattern {
	batch := &g.window.scratch.trials
	if batch.count == batchSize {
		*passed = g.judge(*passed, test)
	}
	return &batch.guesses[uint8(batch.count)]
}

// add completes the trial that nextGuess began. Its assignments are joined, which keeps it small enough to inline.
func (b *trialBatch) add(g *Group, r Word, size int) {
	i, syndrome, single := uint8(b.count), g.syndromes[r], g.code.Columns()
	for _, position := range b.guesses[i].At[:size] {
		syndrome = syndrome.Xor(single[position])
	}
	b.words[i], b.guesses[i].Count, b.syndromes[i] = r, int16(size), syndrome
	b.count++
}

// decode runs BDD, and lists the trials for which it did not fail.
func (b *trialBatch) decode(code *bch.Code) []uint16 {
	code.DecodeAll(b.located[:], b.syndromes[:], wholeBatch[:b.count])
	count := 0
	for i := range b.located[:b.count] {
		b.decoded[uint8(count)] = uint16(i)
		count += int(bit(b.located[i].Count != bch.Failed))
	}
	return b.decoded[:count]
}
