package floor

import (
	"slices"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/staircase"
)

// word is a word of a chain with no start.
type word struct{ group, index int }

// cell is a bit of a pattern, in a block that is counted from the pattern's first.
type cell struct{ block, bit int }

// lattice says which words of a code cross, and where. Goroutines may share it.
type lattice struct {
	code *staircase.Code
	// reach is the most groups between crossing words.
	reach int
	// kinds is the number of groups after which the layout repeats.
	kinds int
	// shared has a row for each word of each kind of group. A row has the bit
	// that the word shares with each word of the groups within reach, or none.
	shared []int32
}

const (
	none = -1
	// firstGroup is where patterns start: far from 0, so that no group is negative.
	firstGroup = 1 << 20
)

func newLattice(code *staircase.Code) *lattice {
	l := &lattice{code: code, reach: max(code.Reach, 1), kinds: code.GroupsPerBlock()}
	l.shared = slices.Repeat([]int32{none}, l.kinds*code.Words*l.rowLength())
	for group := firstGroup; group < firstGroup+l.kinds; group++ {
		for index := range code.Words {
			for position := range code.Old + code.Columns {
				if link := code.Link(int64(group), index, position); !link.KnownZero {
					l.row(word{group, index})[(link.Ahead+l.reach)*code.Words+link.Word] = int32(link.Bit)
				}
			}
		}
	}
	return l
}

func (l *lattice) rowLength() int { return (2*l.reach + 1) * l.code.Words }

func (l *lattice) row(w word) []int32 {
	return l.shared[(w.group%l.kinds*l.code.Words+w.index)*l.rowLength():][:l.rowLength()]
}

// bit returns the bit that two words share, or none.
func (l *lattice) bit(a, b word) int {
	if ahead := b.group - a.group; max(ahead, -ahead) <= l.reach {
		return int(l.row(a)[(ahead+l.reach)*l.code.Words+b.index])
	}
	return none
}

// hasTriangles reports whether three words can all cross each other.
func (l *lattice) hasTriangles() bool {
	first := word{firstGroup, l.code.Words - 1}
	var crossing []word
	for i, bit := range l.row(first) {
		if bit == none {
			continue
		}
		next := word{first.group - l.reach + i/l.code.Words, i % l.code.Words}
		if slices.ContainsFunc(crossing, func(w word) bool { return l.bit(w, next) != none }) {
			return true
		}
		crossing = append(crossing, next)
	}
	return false
}

// placer puts patterns at random places of a lattice.
type placer struct {
	*lattice
	random *rng.Stream
	// classOf is that of the channel's Levels.
	classOf []uint8
	odds    []float64
}

// place picks the pattern's words one by one, each among those that cross the earlier ones as they should.
// Pair i is wrong with the probability chances[i][class of its bit], or chances[i][0] if that is all, and
// likely places are preferred.
//
// The mean of the returned weight is the expected number of such patterns that start in a block, with their words
// numbered (Knuth, 1975). It is 0 at a dead end.
func (p *placer) place(words int, pairs []pair, chances [][]float64) (cells []cell, weight float64) {
	placed := make([]word, words) // group 0 is no place
	placed[0] = word{firstGroup + system.Below(p.random, p.kinds), system.Below(p.random, p.code.Words)}
	weight = float64(p.kinds * p.code.Words)
	for range words - 1 {
		next, ties := mostTied(placed, pairs)
		if len(ties) == 0 {
			return nil, 0 // the pattern falls into two
		}
		lowest := placed[ties[0].other].group - p.reach
		total := p.weighPlaces(placed, ties, chances, lowest)
		if total == 0 {
			return nil, 0
		}
		i := system.Pick(p.random, p.odds, total)
		placed[next] = word{lowest + i/p.code.Words, i % p.code.Words}
		weight *= total
	}
	first := slices.MinFunc(placed, func(a, b word) int { return a.group - b.group }).group
	for _, pair := range pairs {
		a, b := placed[pair[0]], placed[pair[1]]
		cells = append(cells, cell{min(a.group, b.group) - first, p.bit(a, b)})
	}
	return cells, weight
}

// tie is a wrong bit between a word and one that has its place.
type tie struct{ pair, other int }

// mostTied returns the word without a place that has the most ties, since that leads to the fewest dead ends.
func mostTied(placed []word, pairs []pair) (next int, most []tie) {
	for candidate := range placed {
		var ties []tie
		for i, pair := range pairs {
			if !slices.Contains(pair[:], candidate) {
				continue
			}
			if other := pair[0] + pair[1] - candidate; placed[other].group != 0 {
				ties = append(ties, tie{i, other})
			}
		}
		if placed[candidate].group == 0 && len(ties) > len(most) {
			next, most = candidate, ties
		}
	}
	return next, most
}

// weighPlaces fills the odds of the words within reach, from the lowest group on, and adds them up.
func (p *placer) weighPlaces(placed []word, ties []tie, chances [][]float64, lowest int) (total float64) {
	odds := slices.Grow(p.odds[:0], p.rowLength())[:p.rowLength()]
	for i := range odds {
		odds[i] = 1
	}
	for _, t := range ties {
		other := placed[t.other]
		chance := chances[t.pair]
		row := p.row(other)
		shift := (lowest + p.reach - other.group) * p.code.Words
		for i := range odds {
			switch j := i + shift; {
			case j < 0 || j >= len(row) || row[j] == none:
				odds[i] = 0
			case len(chance) == 1:
				odds[i] *= chance[0]
			default:
				odds[i] *= chance[p.classOf[row[j]]]
			}
		}
	}
	for _, w := range placed {
		if i := (w.group-lowest)*p.code.Words + w.index; i >= 0 && i < len(odds) {
			odds[i] = 0
		}
	}
	for _, odd := range odds {
		total += odd
	}
	p.odds = odds
	return total
}
