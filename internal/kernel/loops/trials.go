package loops

import (
	"slices"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
)

// LongestTrial is the largest guess that a Trial holds.
const LongestTrial = 4

// Trial is a word, and a guess that is ptrials with Nowhere.
// Draw and Guess make trials. If the code has Pairs, Judge tests them.
type Trial struct {
	Word    uint16
	Guess   [LongestTrial]uint16
	classes [2]uint8 // of Located, during Judge
	// Located is the result of BDD, in any order, after Judge.
	// Until then it is the syndrome with the guess, low half first.
	Located [2]uint16
}

// resize makes room for so many trials for each word in the lists 1 to LongestTrial.
func resize(room []Trial, sorted *Sorted, perWord int) []Trial {
	count := 0
	for size := 1; size <= LongestTrial; size++ {
		count += perWord * int(sorted.ends[size]-sorted.starts[size])
	}
	return slices.Grow(room[:0], count)[:count]
}

// Draw gives each word r in the lists 1 to LongestTrial a trial for each key.
// Its guess is a Pick of its candidates, by key.Quick(r).
func (g *Group) Draw(room []Trial, sorted *Sorted, candidates *simd.Lists, keys []rng.Key) []Trial {
	trials := resize(room, sorted, len(keys))
	if useAssembly && len(trials) > 0 {
		drawAsm(g, trials, sorted, candidates, keys)
		return trials
	}
	next := trials
	for size := 1; size <= LongestTrial; size++ {
		words := sorted.List(size)
		for k := 0; k < len(keys) && len(words) > 0; k++ {
			drawers[size](next[k:], len(keys), words, candidates, keys[k], uint16(g.Ring.N))
		}
		next = next[len(words)*len(keys):]
	}
	g.addGuesses(trials)
	return trials
}

// Guess gives a trial to each word r in the lists 1 to LongestTrial. Its guess is the first places of patterns[r].
func (g *Group) Guess(room []Trial, sorted *Sorted, patterns []Pattern) []Trial {
	trials := resize(room, sorted, 1)
	if useAssembly && len(trials) > 0 {
		guessAsm(g, trials, sorted, patterns)
		return trials
	}
	next, nowhere := trials, uint16(g.Ring.N)
	for size := 1; size <= LongestTrial; size++ {
		for _, r := range sorted.List(size) {
			next[0].set(r, nowhere, nowhere, nowhere, nowhere)
			for j := range size { // too few to pay for a call of copy
				next[0].Guess[j] = patterns[r].At[j]
			}
			next = next[1:]
		}
	}
	g.addGuesses(trials)
	return trials
}

func (t *Trial) set(word, a, b, c, d uint16) {
	t.Word, t.Guess[0], t.Guess[1], t.Guess[2], t.Guess[3] = word, a, b, c, d
}

// ofGuess returns the low half of the guess's syndrome.
func (t *Trial) ofGuess(single []uint64) uint64 {
	return single[t.Guess[0]] ^ single[t.Guess[1]] ^ single[t.Guess[2]] ^ single[t.Guess[3]]
}

// addGuesses notes in each trial the low 32 bits of its syndrome, which is all that Judge needs.
func (g *Group) addGuesses(trials []Trial) {
	if g.Ring.Pairs == nil {
		return // such a code uses Syndromes
	}
	syndromes, single := g.Ring.Syndromes[g.FirstWord:], g.Ring.LowColumns
	for i := range trials {
		t := &trials[i]
		syndrome := syndromes[t.Word].Low ^ t.ofGuess(single)
		t.Located[0], t.Located[1] = uint16(syndrome), uint16(syndrome>>16)
	}
}

// Syndromes gives those of the trials' words, with their guesses, for any code.
func (g *Group) Syndromes(dst []bitvec.Wide, trials []Trial) {
	syndromes, dst := g.Ring.Syndromes[g.FirstWord:], dst[:len(trials)]
	if g.Ring.Wide {
		for i := range trials {
			dst[i] = syndromes[trials[i].Word]
			for _, position := range trials[i].Guess {
				dst[i] = dst[i].Xor(g.Ring.Columns[position])
			}
		}
		return
	}
	single := g.Ring.LowColumns
	for i := range trials {
		t := &trials[i]
		dst[i] = bitvec.Wide{Low: syndromes[t.Word].Low ^ t.ofGuess(single)}
	}
}
