package loops

import (
	"slices"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
)

// One random word gives quickDraws ranks.
const (
	quickDraws = 3
	rankBits   = 21
)

// rank returns a number below n, from the i-th part of a random word.
func rank(random uint64, i, n int) int {
	return int((random >> (rankBits * i) & (1<<rankBits - 1) * uint64(n)) >> rankBits)
}

// Pick fills a guess, which is not empty, with distinct candidates. Each draw is a rank among those that are left.
// The random word gives the first few ranks, and seeds the draws of any more.
func Pick(guess, candidates []uint16, random uint64) {
	n := len(candidates)
	first := rank(random, 0, n)
	guess[0] = candidates[first]
	if len(guess) == 1 {
		return
	}
	second := rank(random, 1, n-1)
	second += one(second >= first)
	guess[1] = candidates[second]
	if len(guess) == 2 {
		return
	}
	third := rank(random, 2, n-2)
	third += one(third >= min(first, second))
	third += one(third >= max(first, second))
	guess[2] = candidates[third]

	taken := append(make([]int, 0, MaxGuess), first, second, third)
	for i := quickDraws; i < len(guess); i++ {
		next := rank(rng.Key(random).At(uint64(i)), 0, n-i)
		slices.Sort(taken)
		for _, earlier := range taken {
			next += one(next >= earlier)
		}
		guess[i], taken = candidates[next], append(taken, next)
	}
}

// drawer makes the Picks of one size and one key. The trials of neighbouring words lie a stride apart.
type drawer func(trials []Trial, stride int, words []uint16, candidates *simd.Lists, key rng.Key, nowhere uint16)

// drawers are by size. The commonest sizes spare the calls of Pick.
var drawers = [LongestTrial + 1]drawer{1: drawOne, 2: drawTwo, 3: drawMore(3), 4: drawMore(4)}

func drawOne(trials []Trial, stride int, words []uint16, candidates *simd.Lists, key rng.Key, nowhere uint16) {
	for i, r := range words {
		first := rank(key.Quick(uint64(r)), 0, int(candidates.Counts[r]))
		trials[i*stride].set(r, candidates.Items[int(candidates.Starts[r])+first], nowhere, nowhere, nowhere)
	}
}

func drawTwo(trials []Trial, stride int, words []uint16, candidates *simd.Lists, key rng.Key, nowhere uint16) {
	for i, r := range words {
		random, n, start := key.Quick(uint64(r)), int(candidates.Counts[r]), int(candidates.Starts[r])
		first, second := rank(random, 0, n), rank(random, 1, n-1)
		second += one(second >= first)
		trials[i*stride].set(r, candidates.Items[start+first], candidates.Items[start+second], nowhere, nowhere)
	}
}

func drawMore(size int) drawer {
	return func(trials []Trial, stride int, words []uint16, candidates *simd.Lists, key rng.Key, nowhere uint16) {
		for i, r := range words {
			t := &trials[i*stride]
			t.Word, t.Guess[3] = r, nowhere
			Pick(t.Guess[:size], candidates.List(int(r)), key.Quick(uint64(r)))
		}
	}
}
