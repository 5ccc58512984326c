package loops

import "scc-sim/internal/kernel/simd"

// MaxGuess is the most bits in a guess.
const MaxGuess = len(Pattern{}.At)

// SizeRule says how large a word's guesses are.
type SizeRule struct {
	// Table is indexed by one more than the count of a word's BDD result, and by its extension checks.
	Table [MaxGuess + 1][4]Sizing
	// Largest is the last list that a word can join, and at least 1.
	Largest int
}

// Sizing gives the size of a word's guesses, and its list if it has so many candidates. List 0 stands for none.
type Sizing struct{ Size, List uint8 }

// Sorted holds lists of words. A loop over words of one kind has no branch that the CPU could mispredict.
// Lists 1 to MaxGuess have the words that get a guess of that many bits.
type Sorted struct {
	room         []uint16
	starts, ends [MaxGuess + 1]uint16

	// The assembly keeps here a copy of the words, and the list of each.
	words    []uint16
	lists    []uint8
	shuffles *[256][16]uint8
}

// NewSorted returns lists for so many words, at most 2^12.
func NewSorted(words int) *Sorted {
	words += 8 // the assembly writes so many at a time
	s := &Sorted{words: make([]uint16, words), lists: make([]uint8, words), shuffles: &simd.PackingShuffles}
	for list := range s.starts {
		s.starts[list] = uint16(list * words)
	}
	s.room = make([]uint16, len(s.starts)*words)
	return s
}

// List returns one of the lists.
func (s *Sorted) List(list int) []uint16 { return s.room[s.starts[list]:s.ends[list]] }

// Sort fills the lists with distinct examined words, each of which has a number of candidates for its guesses.
// It returns how many have enough.
func (g *Group) Sort(s *Sorted, words []uint16, rule *SizeRule, candidates []uint16) (tried int) {
	s.ends = s.starts
	if useAssembly && len(words) > 0 {
		return sortAsm(g, s, words, rule, candidates)
	}
	results, syndromes := g.Ring.Results[g.FirstWord:], g.Ring.Syndromes[g.FirstWord:]
	for _, r := range words {
		sizing := rule.Table[(results[r].Count+1)&7][syndromes[r].Low>>(g.Ring.CheckShift%64)&3]
		enough := one(candidates[r] >= uint16(sizing.Size))
		end := &s.ends[int(sizing.List)*enough]
		s.room[*end] = r
		*end++
		tried += enough
	}
	return tried
}
