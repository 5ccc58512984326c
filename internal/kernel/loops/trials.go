package loops

import (
	"slices"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
)

// LongestTrial is the largest guess that a Trial holds.
const LongestTrial = 4

// Trial is a word of a code with Pairs, and a guess that is padded with Nowhere.
// Draw and Guess append trials, and Judge tests them.
type Trial struct {
	Word    uint16
	Guess   [LongestTrial]uint16
	classes [2]uint8 // of Located, during Judge
	// Located is the result of BDD, in any order, after Judge.
	// Until then it is the syndrome with the guess, low half first.
	Located [2]uint16
}

// extend adds so many trials for each word in the lists 1 to LongestTrial, and returns those too.
func extend(trials []Trial, sorted *Sorted, perWord int) (all, added []Trial) {
	count := 0
	for size := 1; size <= LongestTrial; size++ {
		count += perWord * int(sorted.ends[size]-sorted.starts[size])
	}
	all = slices.Grow(trials, count)[:len(trials)+count]
	return all, all[len(trials):]
}

// Draw gives each word r in the lists 1 to LongestTrial a trial for each key.
// Its guess is a Pick of its candidates, by key.Quick(r).
func (g *Group) Draw(trials []Trial, sorted *Sorted, candidates *simd.Lists, keys []rng.Key) []Trial {
	trials, next := extend(trials, sorted, len(keys))
	if useAssembly && len(next) > 0 {
		drawAsm(g, next, sorted, candidates, keys)
		return trials
	}
	for size := 1; size <= LongestTrial; size++ {
		words := sorted.List(size)
		g.begin(next, words, len(keys))
		pickAll(next, words, candidates, keys, size)
		g.addGuesses(next[:len(words)*len(keys)], size)
		next = next[len(words)*len(keys):]
	}
	return trials
}

// pickAll makes the guesses of Draw for one list. The commonest sizes spare the calls of Pick.
func pickAll(trials []Trial, words []uint16, candidates *simd.Lists, keys []rng.Key, size int) {
	for _, r := range words {
		list, own := candidates.List(int(r)), trials[:len(keys)]
		for i, key := range keys {
			guess, random := &own[i].Guess, key.Quick(uint64(r))
			if size > 2 {
				Pick(guess[:size], list, random)
				continue
			}
			first := rank(random, 0, len(list))
			guess[0] = list[first]
			if size == 2 {
				second := rank(random, 1, len(list)-1)
				guess[1] = list[second+one(second >= first)]
			}
		}
		trials = trials[len(keys):]
	}
}

// Guess gives a trial to each word r in the lists 1 to LongestTrial. Its guess is the first places of patterns[r].
func (g *Group) Guess(trials []Trial, sorted *Sorted, patterns []Pattern) []Trial {
	trials, next := extend(trials, sorted, 1)
	if useAssembly && len(next) > 0 {
		guessAsm(g, next, sorted, patterns)
		return trials
	}
	for size := 1; size <= LongestTrial; size++ {
		words := sorted.List(size)
		g.begin(next, words, 1)
		for i, r := range words {
			for j := range size { // too few to pay for a call of copy
				next[i].Guess[j] = patterns[r].At[j]
			}
		}
		g.addGuesses(next[:len(words)], size)
		next = next[len(words):]
	}
	return trials
}

// begin gives each word so many trials, and pads their guesses.
func (g *Group) begin(trials []Trial, words []uint16, perWord int) {
	nowhere := uint16(g.Ring.Pairs.Nowhere)
	for i, r := range words {
		own := trials[i*perWord:][:perWord]
		for j := range own {
			t := &own[j]
			t.Word, t.Guess[1], t.Guess[2], t.Guess[3] = r, nowhere, nowhere, nowhere
		}
	}
}

// addGuesses notes the syndromes of trials whose guesses have one size.
func (g *Group) addGuesses(trials []Trial, size int) {
	syndromes, single := g.Ring.Syndromes[g.FirstWord:], g.Ring.LowColumns
	for i := range trials {
		t := &trials[i]
		syndrome := syndromes[t.Word].Low ^ single[t.Guess[0]] ^ single[t.Guess[1]]
		if size > 2 {
			syndrome ^= single[t.Guess[2]] ^ single[t.Guess[3]]
		}
		t.Located[0], t.Located[1] = uint16(syndrome), uint16(syndrome>>16)
	}
}
