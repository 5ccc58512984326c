package window

import (
	"scc-sim/internal/kernel/loops"
	"scc-sim/internal/kernel/rng"
)

// MaxTrials bounds RandomGuesses.Trials.
const MaxTrials = 64

// RandomGuesses says how to guess at a word's errors: by flipping distinct HUBs, drawn anew for each trial.
type RandomGuesses struct {
	Size   *GuessSize
	Trials int
	// SkipSettled leaves out the HUBs whose crossing word is settled.
	SkipSettled bool
}

// TryRandomHUBs runs BDD on unsolved words with each of their guesses flipped. It returns the trials whose
// result passes the test, each word's side by side and in order. A word with too few HUBs is not tried. No bit changes.
func (g MarkedGroup) TryRandomHUBs(words []Word, guesses RandomGuesses, test Test) []Correction {
	if guesses.Trials < 0 || guesses.Trials > MaxTrials {
		panic(Misuse("TryRandomHUBs takes from 0 to window.MaxTrials trials"))
	}
	if len(words) == 0 {
		return nil
	}
	s := &g.window.scratch
	hubs := g.window.marks.hubsOf(g.Group)
	if guesses.SkipSettled {
		hubs = g.unsettledHUBs(words)
	}
	keys := s.trials.keys[:guesses.Trials]
	for trial := range keys {
		keys[trial] = TrialKey(g.window.draws, g.Iteration, g.turn, trial)
	}
	sorted := g.sortBySize(words, guesses.Size, hubs.Counts, len(keys))
	passed := s.corrections.room(len(words) * len(keys))[:0]
	batch := &s.trials
	batch.short = g.inner.Draw(batch.short, sorted, hubs, keys)
	passed = g.judgeShort(passed, test)
	for size := loops.LongestTrial + 1; size <= guesses.Size.Largest; size++ {
		for _, r := range sorted.List(size) {
			for _, key := range keys {
				loops.Pick(g.nextGuess(&passed, test).At[:size], hubs.List(int(r)), key.Quick(uint64(r)))
				batch.add(g.Group, r, size)
			}
		}
	}
	return s.corrections.keep(g.judgeLong(passed, test))
}

// TrialKey seeds the draws of a trial, in the pass with that turn in its iteration. The window position's key
// is Window.Key.At(newest group). A word's draws depend only on this key and on the word's number, so the
// order of the work does not matter.
func TrialKey(position rng.Key, iteration, turn, trial int) rng.Key {
	return rng.Key(position.At(uint64(iteration)<<32 | uint64(turn)<<16 | uint64(trial)))
}
