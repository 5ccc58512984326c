package decoder

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/rng"
)

// trialJob is what the loops over guesses read and write.
type trialJob struct {
	key                         rng.Key
	nowhere                     uint64
	hubs                        HUBLists
	guesses                     []bch.Pattern
	columns, syndromes, guessed []bch.Syndrome
	listed                      []Word

	// With a table, a second loop decodes and tests, and keeps only the few words that pass.
	table             []bch.TableEntry
	test              Test
	classes, crossing []Class
	stride            int
}

// trialKey seeds a trial's draws. A word's draw is a function of it, so the order of the work does not matter.
func trialKey(window rng.Key, iteration, age, trial int) rng.Key {
	return rng.Key(window.At(uint64(iteration)<<32 | uint64(age)<<16 | uint64(trial)))
}

// One random word gives quickDraws ranks.
const (
	quickDraws = 3
	rankBits   = 21
)

// rank returns the i-th draw from n HUBs, counted among those that are left.
func rank(random uint64, i, n int) int {
	return int((random >> (rankBits * i) & (1<<rankBits - 1) * uint64(n-i)) >> rankBits)
}

// skip turns a rank among the HUBs that are left into one that also counts a taken one.
func skip(taken, rank int) int { return rank + int(bit(rank >= taken)) }

// drawPortable draws up to quickDraws bits of each guess, and notes the
// syndrome that they give. It lists the words that have enough HUBs.
func (j *trialJob) drawPortable(words []Word) []Word {
	tried := 0
	for _, r := range words {
		guess, list, available := &j.guesses[r], j.hubs.Items[int(r)*j.hubs.Stride:], int(j.hubs.Counts[r])
		if available < int(guess.Count) {
			continue
		}
		// The second is drawn even for a guess of one bit, to spare a branch.
		random := j.key.Quick(uint64(r))
		first := rank(random, 0, available)
		second := skip(first, rank(random, 1, available))
		a, b := list[first], [2]uint16{uint16(j.nowhere), list[second]}[bit(guess.Count > 1)&1]
		guess.At[0], guess.At[1] = a, b
		syndrome := j.syndromes[r].Xor(j.columns[a]).Xor(j.columns[b])
		if guess.Count > 2 {
			guess.At[2] = list[skip(max(first, second), skip(min(first, second), rank(random, 2, available)))]
			syndrome = syndrome.Xor(j.columns[guess.At[2]])
		}
		j.guessed[r], j.listed[tried] = syndrome, r
		tried++
	}
	return j.listed[:tried]
}

// screenPortable keeps, in place, the words whose guess passes the test.
func (j *trialJob) screenPortable(words []Word) []Word {
	passed := 0
	for _, r := range words {
		a, b := j.table[j.guessed[r].Low].Places()
		classes := j.classes[int(r)*j.stride:]
		words[passed] = r
		passed += int(bit(j.test.Prices[classes[a]|j.crossing[a]]+j.test.Prices[classes[b]|j.crossing[b]] <= j.test.Limit))
	}
	return words[:passed]
}

// drawRest completes a guess of more than quickDraws bits. Only codes with t > 2 make those, and they have no table.
func (j *trialJob) drawRest(r Word) {
	guess, list := &j.guesses[r], j.hubs.Items[int(r)*j.hubs.Stride:][:j.hubs.Counts[r]]
	random := rng.Key(j.key.Quick(uint64(r)))
	for i := quickDraws; i < int(guess.Count); i++ {
		left := rank(random.At(uint64(i)), 0, len(list)-i)
		for _, position := range list {
			if slices.Contains(guess.At[:i], position) {
				continue
			}
			if left--; left < 0 {
				guess.At[i], j.guessed[r] = position, j.guessed[r].Xor(j.columns[position])
				break
			}
		}
	}
}
