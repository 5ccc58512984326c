package window

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/loops"
	"scc-sim/internal/kernel/simd"
)

// Weights scale reliabilities. A bit with a settled crossing word gains its weight, or loses
// it if it has been flipped, and the magnitude counts. Older is the weight for the class Older.
type Weights struct{ Older, Newer float32 }

// leastSearch finds the least reliable bits of words.
type leastSearch struct {
	// unweighted has each word's least reliable bits without weights, as far as they have been needed.
	// Those never change.
	unweighted *State[bch.Pattern]
	weighted   []bch.Pattern // by word of the present group
	rows       simd.Search
	bias       []float32 // by position: the weight of a settled bit
	wanting    []Word
	oneRow     []float32 // room for AppendLeastReliable
	candidates []uint16  // by word: enough for any guess
}

func (s *leastSearch) allocate(w *Window, stride int) {
	s.unweighted = NewState[bch.Pattern](w, 1)
	s.weighted = make([]bch.Pattern, w.Code.Words)
	s.bias = make([]float32, stride+simd.Batch)
	s.wanting = make([]Word, w.Code.Words)
	s.candidates = slices.Repeat([]uint16{bch.MaxT + 1}, w.Code.Words)
}

// TryLeastReliable runs BDD on unsolved words with their least reliable bits flipped; ties go to
// the left. It returns the trials whose result passes the test. No bit changes.
func (g SoftGroup) TryLeastReliable(words []Word, rule *GuessSize, weights Weights, test Test) []Correction {
	if len(words) == 0 {
		return nil
	}
	s, search := &g.window.scratch, &g.window.reliabilities.search
	sorted := g.sortBySize(words, rule, search.candidates, 1)
	passed := s.corrections.room(len(words))[:0]
	batch := &s.trials
	weighted := weights != Weights{}
	least := search.weighted
	if !weighted {
		least = search.unweighted.Of(g.Group)
	}
	weighEach := weighted && g.wiring.runs == nil
	if !weighEach {
		g.weigh(words[0], weights)
	}
	for size := 1; size <= rule.Largest; size++ {
		words := sorted.List(size)
		if store := &g.window.reliabilities; weighted && store.flipped != nil {
			store.updateSigns(g.Group, words)
		}
		switch {
		case len(words) == 0:
		case !weighted:
			g.findLeast(least, search.lacking(least, words, size), size)
		case weighEach:
			for i, r := range words {
				g.weigh(r, weights)
				g.findLeast(least, words[i:i+1], size)
			}
		default:
			g.findLeast(least, words, size)
		}
	}
	batch.short = g.inner.Guess(batch.short, sorted, least)
	passed = g.judgeShort(passed, test)
	for size := loops.LongestTrial + 1; size <= rule.Largest; size++ {
		for _, r := range sorted.List(size) {
			*g.nextGuess(&passed, test) = least[r]
			batch.add(g.Group, r, size)
		}
	}
	return s.corrections.keep(g.judgeLong(passed, test))
}

// lacking lists the words whose patterns have fewer than so many bits, and raises their counts.
func (s *leastSearch) lacking(patterns []bch.Pattern, words []Word, size int) []Word {
	count := 0
	for _, r := range words {
		known := &patterns[r].Count
		s.wanting[count] = r
		count += int(bit(int(*known) < size))
		*known = max(*known, int16(size))
	}
	return s.wanting[:count]
}

// findLeast begins each word's pattern with so many of its least reliable bits, the least first.
func (g *Group) findLeast(patterns []bch.Pattern, words []Word, size int) {
	w, store := g.window, &g.window.reliabilities
	from, length := 0, simd.Padded(g.code.N)
	if w.setup.NewHalfOnly {
		from, length = w.Code.Old, simd.Padded(w.Code.Columns)
	}
	search := &store.search.rows
	search.Rows = store.of(g)[from:]
	search.Bias = store.search.bias[from:][:length]
	search.Stride = store.stride
	search.Least(loops.Places(patterns), words, size, from)
}

// weigh sets the bias for a word.
func (g *Group) weigh(r Word, weights Weights) {
	bias, older := g.window.reliabilities.search.bias, g.wiring.older
	if weights == (Weights{}) {
		clear(bias)
		return
	}
	// The older positions go first, as they may run over into the newer.
	crossing := g.crossingStates(r)
	if older > 0 {
		simd.Select(bias[:simd.Padded(older)], crossing, Settled, weights.Older)
	}
	if older < g.code.N {
		simd.Select(bias[older:][:simd.Padded(g.code.N-older)], crossing[older:], Settled, weights.Newer)
	}
}
