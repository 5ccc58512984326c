package loops

import "slices"

// Flip is a bit that a word of a group wants flipped.
type Flip struct{ Word, Position uint16 }

// FlipsPerWord is the room that the loops need in a list of flips for each word. They write flips
// whether those count or not, since a branch on the count could not be predicted.
const FlipsPerWord = 8

// Correct lists in flips the Results of some words, and marks them solved. A word whose BDD failed is marked examined.
func (g *Group) Correct(flips []Flip, words []uint16) (queued, corrected int) {
	flips = flips[:FlipsPerWord*len(words)]
	if useAssembly && len(words) > 0 {
		return correctAsm(g, flips, words)
	}
	results, long := g.Ring.Results[g.FirstWord:], g.Ring.T > 2
	syndromes, states := g.Ring.Syndromes[g.FirstWord:][:len(results)], g.Ring.States[g.FirstWord:][:len(results)]
	for _, r := range words {
		p, next := &results[r], (*[6]Flip)(flips[queued:])
		next[0], next[1] = Flip{r, p.At[0]}, Flip{r, p.At[1]}
		if long {
			next[2], next[3], next[4], next[5] = Flip{r, p.At[2]}, Flip{r, p.At[3]}, Flip{r, p.At[4]}, Flip{r, p.At[5]}
		}
		failed := int(p.Count) >> 15 // all ones or zero
		queued += int(p.Count) - failed
		syndromes[r].Low &= uint64(failed)
		syndromes[r].High &= uint64(failed)
		states[r] = Solved + uint8(failed)
		corrected += 1 + failed
	}
	return queued, corrected
}

// CorrectPairs is Pairs.DecodeAll and Correct in one loop.
// Only a failure stays examined, so it notes that in every word's result.
func (g *Group) CorrectPairs(flips []Flip, words []uint16) (queued, corrected int) {
	flips = flips[:FlipsPerWord*len(words)]
	if g.Ring.Pairs.assembled() && len(words) > 0 {
		return correctPairsAsm(g, flips, words)
	}
	results, table := g.Ring.Results[g.FirstWord:], g.Ring.Pairs.Table
	syndromes, states := g.Ring.Syndromes[g.FirstWord:][:len(results)], g.Ring.States[g.FirstWord:][:len(results)]
	for _, r := range words {
		pair := table[syndromes[r].Low]
		a, b := pair.Places()
		next, failed := (*[2]Flip)(flips[queued:]), pair.Count()>>63
		next[0], next[1] = Flip{r, a}, Flip{r, b}
		queued += pair.Count() - failed
		syndromes[r].Low &= uint64(failed)
		states[r], results[r].Count = Solved+uint8(failed), Failed
		corrected += 1 + failed
	}
	return queued, corrected
}

// Commit flips bits, adds toggle to their classes unless it is zero, and updates and wakes their crossing words.
// A word's flips lie side by side. It returns how many words have turned a zero bit into a one.
func (g *Group) Commit(flips []Flip, toggle uint8) (miscorrected int) {
	ring := g.Ring
	if useAssembly && !ring.Wide && len(flips) > 0 {
		return commitAsm(g, flips, toggle)
	}
	links := g.linksOf(flips)
	ring.addToCrossings(links)
	if toggle != 0 {
		for _, link := range links {
			ring.Classes[link>>(ring.BitShift%64)] ^= toggle
		}
	}
	return ring.flipBits(flips, links)
}

// The steps of Commit have a loop each, so that all they need fits in registers.

func (g *Group) linksOf(flips []Flip) []Link {
	links := slices.Grow(g.Ring.links[:0], len(flips))[:len(flips)]
	g.Ring.links = links
	byPosition, byWord, stride, older, base := g.ByPosition, g.ByWord, g.Stride, g.Older, g.Base
	for i, f := range flips {
		word, position := int(f.Word), int(f.Position)
		links[i] = base + byPosition[word*stride+position] + byWord[word][uint64(position-older)>>63]
	}
	return links
}

//go:noinline
func (r *Ring) addToCrossings(links []Link) {
	syndromes, states, single := r.Syndromes, r.States[:len(r.Syndromes)], r.Columns
	awake, shift := r.Awake, r.WordShift%64
	_ = syndromes[0] // spares the loop its bounds checks
	for _, link := range links {
		crossing := int(link>>positionBits) & (len(syndromes) - 1)
		syndrome := syndromes[crossing].Xor(single[link&positionMask])
		syndromes[crossing], states[crossing] = syndrome, stateOf(syndrome)
		awake[crossing>>shift] = true
	}
}

//go:noinline
func (r *Ring) flipBits(flips []Flip, links []Link) (miscorrected int) {
	bits, shift, flips := r.Bits, r.BitShift%64, flips[:len(links)]
	counted := -1 // the last word with a wrong flip
	for i, link := range links {
		bit, word := link>>shift, int(flips[i].Word)
		before := bits[bit/64]
		bits[bit/64] = before ^ 1<<(bit%64)
		wrong := counted
		if before&(1<<(bit%64)) == 0 {
			wrong = word
		}
		miscorrected, counted = miscorrected+one(wrong != counted), wrong
	}
	return miscorrected
}
