package decoder

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/rng"
	"scc-sim/internal/simd"
)

// HUBs returns the HUBs of the group's words.
func (g *Group) HUBs() *HUBLists { return &g.hubs }

// UnsettledHUBs returns those HUBs of the given words whose crossing word is not settled.
func (g *Group) UnsettledHUBs(words []Word) *HUBLists {
	crossing, width := g.crossingClasses(), len(g.syndromes)
	all, kept := g.hubs.at, &g.window.soft.unsettled
	for _, r := range words {
		count := 0
		for from, end := int(r), int(g.hubs.count[r])*width; from < end; from += width {
			kept.at[count*width+int(r)] = all[from]
			count += int(bit(crossing[all[from]]&Settled == 0))
		}
		kept.count[r] = uint16(count)
	}
	return kept
}

// drawNumber names a random draw within a window position. Draws are
// a function of it, so they do not depend on the order of the work.
func drawNumber(iteration, age, trial int, r Word) uint64 {
	return uint64(iteration)<<40 | uint64(age)<<32 | uint64(trial)<<16 | uint64(r)
}

// GuessAtRandom fills each word's Guess with as many distinct HUBs as its Count asks for, at least one.
// It drops from words, in place, those with too few. Each trial of a pass has its own draws.
func (g *Group) GuessAtRandom(words []Word, hubs *HUBLists, trial int) []Word {
	width, nowhere := len(g.syndromes), g.code.Nowhere()
	draws, firstDraw := g.window.draws, drawNumber(g.Iteration, g.Age, trial, 0)
	guesses, counts, at, kept := g.Guess, hubs.count[:len(g.Guess)], hubs.at, 0
	for _, r := range words {
		guess, available := &guesses[r], int(counts[r])
		wanted := int(guess.Count)
		// Nearly every guess has one or two bits. Two are drawn in any case, to spare a branch.
		first, rest := rng.Below(draws.At(firstDraw|uint64(r)), available)
		second, rest := rng.Below(rest, available-int(bit(available > 0)))
		second += int(bit(second >= first))
		guess.At[0] = at[first*width+int(r)]
		guess.At[1] = nowhere ^ (nowhere^at[second*width+int(r)])&-uint16(bit(wanted > 1))
		if wanted > 2 && available >= wanted {
			hubs.guessMore(guess, r, [len(guess.At)]int{min(first, second), max(first, second)}, rest)
		}
		words[kept] = r
		kept += int(bit(available >= wanted))
	}
	return words[:kept]
}

// guessMore draws a guess's HUBs from the third on. taken has the ranks of the first two, ascending.
func (l *HUBLists) guessMore(guess *bch.Pattern, r Word, taken [bch.MaxT + 1]int, random uint64) {
	for i := 2; i < int(guess.Count); i++ {
		rank, _ := rng.Below(rng.Key(random).At(uint64(i)), int(l.count[r])-i)
		for _, before := range taken[:i] {
			rank += int(bit(rank >= before))
		}
		guess.At[i] = l.at[rank*len(l.count)+int(r)]
		if taken[i] = rank; i+1 < int(guess.Count) {
			slices.Sort(taken[:i+1])
		}
	}
}

// Weigh makes LeastReliable add a weight to the reliability of a bit with a settled crossing
// word, or subtract it if the bit is flipped: one weight for each half of the word.
func (g *Group) Weigh(older, newer float32) {
	crossing, width := g.crossingClasses(), len(g.syndromes)
	for half, weight := range [2]float32{older, newer} {
		choices, bias := [2]float32{0, weight}, g.window.soft.bias[half*width:][:width]
		for i, class := range crossing[half*width:][:width] {
			bias[i] = choices[class/Settled&1]
		}
	}
}

// LeastReliable fills a pattern with as many of a word's least reliable
// bits as its Count asks for, the least first. Ties go to the left.
func (g *Group) LeastReliable(r Word, p *bch.Pattern) {
	s, width := &g.window.soft, len(g.syndromes)
	word, from, length := g.reliabilities[int(r)*s.stride:], 0, 2*width
	if s.newestOnly() {
		from, length = width, width
	}
	var hidden [len(p.At)]float32
	p.At[1] = g.code.Nowhere()
	for i := range int(p.Count) {
		if i > 0 {
			hidden[i-1], word[p.At[i-1]] = word[p.At[i-1]], infinity
		}
		p.At[i] = uint16(from + simd.Weakest(word[from:][:simd.Padded(length)], s.bias[from:]))
	}
	for i, at := range p.At[:p.Count-1] {
		word[at] = hidden[i]
	}
}

// DecodeGuesses runs BDD on each word with its Guess flipped, and puts the results in Second.
// A guess of one bit must have Nowhere in its second place. The words themselves do not change.
func (g *Group) DecodeGuesses(words []Word) {
	w, single := g.window, g.code.Columns()
	guesses, current, guessed := g.Guess, g.syndromes[:len(g.Guess)], w.scratch.guessSyndromes[:len(g.Guess)]
	estimations := uint64(0)
	for _, r := range words {
		guess := &guesses[r]
		syndrome := current[r].Xor(single[guess.At[0]]).Xor(single[guess.At[1]])
		for i := 2; i < int(guess.Count); i++ {
			syndrome = syndrome.Xor(single[guess.At[i]])
		}
		guessed[r] = syndrome
		estimations += uint64(bit(!syndrome.IsZero()))
	}
	g.bdd(g.Second, guessed, words)
	w.Work.ExtraBDD += uint64(len(words))
	w.Work.Estimations += estimations
}
