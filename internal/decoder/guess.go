package decoder

import (
	"math"
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/rng"
	"scc-sim/internal/simd"
)

// HUBs returns the HUBs of the group's words.
func (g *Group) HUBs() *HUBLists { return &g.hubs }

// UnsettledHUBs returns those HUBs of the given words whose crossing word is not settled.
func (g *Group) UnsettledHUBs(words []Word) *HUBLists {
	crossing, all, kept := g.crossingClasses()[:simd.Padded(g.code.N)], &g.hubs, &g.window.soft.unsettled
	for _, r := range words {
		first := int(r) * all.stride
		kept.count[r] = uint16(simd.KeepClear(kept.at[first:], all.at[first:][:all.count[r]], crossing, Settled))
	}
	return kept
}

// TryGuesses runs BDD on each word with its Guess flipped, and returns those whose result, in Second, passes
// the test. A guess of one bit must have Nowhere in its second place. The words themselves do not change.
func (g *Group) TryGuesses(words []Word, test Test) []Word {
	guessed, single := g.window.scratch.guessSyndromes, g.code.Columns()
	for _, r := range words {
		guess := &g.Guess[r]
		syndrome := g.syndromes[r].Xor(single[guess.At[0]]).Xor(single[guess.At[1]])
		for i := 2; i < int(guess.Count); i++ {
			syndrome = syndrome.Xor(single[guess.At[i]])
		}
		guessed[r] = syndrome
	}
	return g.decodeGuessed(words, test)
}

func (g *Group) decodeGuessed(words []Word, test Test) []Word {
	w := g.window
	g.bdd(g.Second, w.scratch.guessSyndromes, words)
	passed, _ := g.sift(words, g.Second, test, w.scratch.discarded)
	w.Work.ExtraBDD += uint64(len(words))
	w.Work.Estimations += uint64(len(words))
	for _, r := range passed {
		w.Work.Estimations -= uint64(bit(g.Second[r].Count == 0))
	}
	return passed
}

// TryRandomHUBs guesses as many distinct HUBs as each word's Guess.Count asks for, at least one, and then does
// as TryGuesses. A word with too few is not tried. Each trial of a pass has its own draws.
func (g *Group) TryRandomHUBs(words []Word, hubs *HUBLists, trial int, test Test) []Word {
	job := &g.window.soft.drawing
	job.key, job.hubs, job.syndromes = trialKey(g.window.draws, g.Iteration, g.Age, trial), *hubs, g.syndromes
	tried, long := job.run(words)
	for _, r := range job.long[:long] {
		job.drawRest(r)
	}
	return g.decodeGuessed(job.tried[:tried], test)
}

// trialKey seeds a trial's draws. A word's draw is a function of it, so the order of the work does not matter.
func trialKey(window rng.Key, iteration, age, trial int) rng.Key {
	return rng.Key(window.At(uint64(iteration)<<32 | uint64(age)<<16 | uint64(trial)))
}

// drawJob is what the loop of TryRandomHUBs reads and writes.
type drawJob struct {
	key                         rng.Key
	nowhere                     uint64
	hubs                        HUBLists
	guesses                     []bch.Pattern
	columns, syndromes, guessed []bch.Syndrome
	tried, long                 []Word
}

// drawTwo returns two distinct ranks below n, or ranks up to 1 if n < 2.
func drawTwo(random uint64, n int) (first, second int) {
	first, second = int(random>>32*uint64(n)>>32), int(random&math.MaxUint32*uint64(max(n, 1)-1)>>32)
	return first, second + int(bit(second >= first))
}

// runPortable makes the first one or two bits of each guess, which for most is all. It lists
// the words that have enough HUBs in tried, and those of them that want more than two in long.
func (j *drawJob) runPortable(words []Word) (tried, long int) {
	for _, r := range words {
		guess, list, available := &j.guesses[r], j.hubs.at[int(r)*j.hubs.stride:], int(j.hubs.count[r])
		first, second := drawTwo(j.key.Quick(uint64(r)), available)
		a, b := list[first], [2]uint16{uint16(j.nowhere), list[second]}[bit(guess.Count > 1)&1]
		guess.At[0], guess.At[1] = a, b
		j.guessed[r] = j.syndromes[r].Xor(j.columns[a]).Xor(j.columns[b])
		j.tried[tried], j.long[long] = r, r
		enough := bit(available >= int(guess.Count))
		tried, long = tried+int(enough), long+int(enough&bit(guess.Count > 2))
	}
	return tried, long
}

// drawRest completes a long guess.
func (j *drawJob) drawRest(r Word) {
	guess, random, available := &j.guesses[r], j.key.Quick(uint64(r)), int(j.hubs.count[r])
	var taken [len(guess.At)]int
	first, second := drawTwo(random, available)
	taken[0], taken[1] = min(first, second), max(first, second)
	for i := 2; i < int(guess.Count); i++ {
		if i > 2 {
			slices.Sort(taken[:i])
		}
		rank, _ := rng.Below(rng.Key(random).At(uint64(i)), available-i)
		for _, before := range taken[:i] {
			rank += int(bit(rank >= before))
		}
		guess.At[i], taken[i] = j.hubs.at[int(r)*j.hubs.stride+rank], rank
		j.guessed[r] = j.guessed[r].Xor(j.columns[guess.At[i]])
	}
}
