package decoder

import "scc-sim/internal/simd"

// HUBs returns the HUBs of the group's words.
func (g *Group) HUBs() *HUBLists { return &g.hubs }

// UnsettledHUBs returns those HUBs of the given words whose crossing word is not settled.
func (g *Group) UnsettledHUBs(words []Word) *HUBLists {
	kept := &g.window.soft.unsettled
	simd.KeepClear((*simd.Lists)(kept), (*simd.Lists)(&g.hubs), words, g.crossingClasses()[:simd.Padded(g.code.N)], Settled)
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
	return g.decodeGuessed(append(g.window.scratch.tried[:0], words...), test)
}

// decodeGuessed is the second half of a trial. It overwrites words.
func (g *Group) decodeGuessed(words []Word, test Test) []Word {
	w, crossing := g.window, g.crossingClasses()
	w.Work.ExtraBDD += uint64(len(words))
	w.Work.Estimations += uint64(len(words))
	if job := &w.soft.trials; job.table != nil {
		job.test, job.classes = test, g.classes
		words = job.screen(words)
	}
	if len(words) == 0 {
		return nil
	}
	g.bdd(g.Second, w.scratch.guessSyndromes, words)
	passed, count := w.scratch.passed, 0
	for _, r := range g.decoded(words, g.Second) {
		result, classes := &g.Second[r], g.classes[int(r)*len(crossing):]
		var cost float32
		for _, position := range result.At[:g.code.T] {
			cost += test.Prices[classes[position]|crossing[position]]
		}
		passed[count] = r
		count += int(bit(cost <= test.Limit))
		w.Work.Estimations -= uint64(bit(result.Count == 0))
	}
	return passed[:count]
}

// TryRandomHUBs guesses as many distinct HUBs as each word's Guess.Count asks for, at least one, and then does
// as TryGuesses. A word with too few is not tried. Each trial of a pass has its own draws.
func (g *Group) TryRandomHUBs(words []Word, hubs *HUBLists, trial int, test Test) []Word {
	job := &g.window.soft.trials
	job.key, job.hubs = trialKey(g.window.draws, g.Iteration, g.Age, trial), *hubs
	job.guesses, job.syndromes = g.Guess, g.syndromes
	words = job.draw(words)
	if g.code.T >= quickDraws {
		for _, r := range words {
			if g.Guess[r].Count > quickDraws {
				job.drawRest(r)
			}
		}
	}
	return g.decodeGuessed(words, test)
}
