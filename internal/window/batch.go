package window

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/loops"
	"scc-sim/internal/kernel/rng"
)

// batchSize is how many trials go through each loop at a time. Short loops without
// branches let the CPU overlap the trials, and the batch stays in the first-level cache.
const batchSize = loops.Batch

// trialBatch is words with a guess each, on their way through BDD and a test.
type trialBatch struct {
	sorted *loops.Sorted
	keys   [MaxTrials]rng.Key
	// short holds the trials with short guesses, however many. The others join the arrays at once.
	short []loops.Trial

	count     int
	words     [batchSize]Word
	guesses   [batchSize]bch.Pattern
	syndromes [batchSize]bch.Syndrome // of the word with its guess
	located   [batchSize]bch.Pattern
	decoded   [batchSize]uint16
	costs     [batchSize]float32
}

// judgeShort appends to passed those of the short trials whose result passes the test.
func (g *Group) judgeShort(passed []Correction, test Test) []Correction {
	batch := &g.window.scratch.trials
	if g.window.inner.Pairs != nil {
		return g.judgePairs(passed, test)
	}
	nowhere := g.code.Nowhere()
	for trials := range slices.Chunk(batch.short, batchSize) {
		g.inner.Syndromes(batch.syndromes[:], trials)
		decoded := batch.decode(g.code, len(trials))
		for _, i := range decoded {
			batch.words[uint8(i)] = trials[i].Word
		}
		for _, i := range g.keepPassing(decoded, test) {
			passed = passed[:len(passed)+1]
			c := &passed[len(passed)-1]
			c.takeGuess(&trials[i], nowhere)
			c.Located = batch.located[uint8(i)]
		}
	}
	return passed
}

// judgeLong empties the arrays, and appends to passed the trials whose result passes the test.
func (g *Group) judgeLong(passed []Correction, test Test) []Correction {
	batch := &g.window.scratch.trials
	if batch.count == 0 {
		return passed
	}
	for _, i := range g.keepPassing(batch.decode(g.code, batch.count), test) {
		passed = append(passed, Correction{batch.words[uint8(i)], batch.guesses[uint8(i)], batch.located[uint8(i)]})
	}
	batch.count = 0
	return passed
}

// keepPassing keeps, in place, the decoded trials of the arrays whose result passes the test.
func (g *Group) keepPassing(decoded []uint16, test Test) []uint16 {
	w, batch := g.window, &g.window.scratch.trials
	g.inner.Price(&batch.costs, &batch.words, &batch.located, decoded, (*[256]float32)(test.Prices))
	passing := decoded[:0]
	for _, i := range decoded {
		located := &batch.located[uint8(i)]
		if batch.costs[uint8(i)] <= test.Limit+test.Slack && !g.locatesKnownZero(batch.words[uint8(i)], located) {
			w.Work.Estimations -= uint64(bit(located.Count == 0))
			passing = append(passing, i)
		}
	}
	return passing
}

func (c *Correction) takeGuess(trial *loops.Trial, nowhere uint16) {
	guess := &trial.Guess
	c.Word = trial.Word
	*(*[loops.LongestTrial]uint16)(c.Guess.At[:]) = *guess
	c.Guess.Count = int16(1 + bit(guess[1] != nowhere) + bit(guess[2] != nowhere) + bit(guess[3] != nowhere))
}

func (g *Group) judgePairs(passed []Correction, test Test) []Correction {
	w, batch := g.window, &g.window.scratch.trials
	nowhere := g.code.Nowhere()
	trials := g.inner.Judge(batch.short, test.inner())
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
		c.takeGuess(trial, nowhere)
		c.Located.At[0], c.Located.At[1] = a, b
		c.Located.Count = int16(bit(a != nowhere) + bit(b != nowhere))
		if g.wiring.hasZeros != nil && g.locatesKnownZero(c.Word, &c.Located) {
			passed = passed[:len(passed)-1]
		}
	}
	return passed
}

// nextGuess returns the guess of the batch's next trial, which add completes. It first judges a batch that is full.
func (g *Group) nextGuess(passed *[]Correction, test Test) *bch.Pattern {
	batch := &g.window.scratch.trials
	if batch.count == batchSize {
		*passed = g.judgeLong(*passed, test)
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

// decode runs BDD on the first so many syndromes, and lists the trials for which it did not fail.
func (b *trialBatch) decode(code *bch.Code, count int) []uint16 {
	return code.DecodeSome(b.decoded[:], b.located[:], b.syndromes[:count])
}
