// Package loops holds the inner loops of the decoding window: those that run for each error, flip or trial.
//
// They look up too many tables to gain from vectors. But in assembly they take half the instructions that the
// compiler gives them, so amd64 has each in that form too. A loop and its portable twin give the same results.
// The assembly checks no bounds: it relies on the sizes that the types below describe.
package loops

//go:generate go run -C ../_gen ./loops -out ../loops/loops_amd64.s

import (
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/simd"
)

// useAssembly is only changed by the tests. The assembly needs AVX2 and BMI2.
var useAssembly = simd.Active() >= simd.AVX2

// The states of a word. Solved is also a bit in the class of each of the word's bits, as its other word sees it.
const (
	Changed  uint8 = iota // its syndrome is not zero, and BDD has not seen it
	Examined              // its syndrome is not zero, and Results holds its BDD result
	Solved                // its syndrome is zero
)

// Ring is a window's words and bits. Both numbers are powers of two, so that indices wrap round cheaply.
type Ring struct {
	// These are indexed by word.
	Syndromes []bitvec.Wide
	States    []uint8
	Results   []Pattern
	WordMask  int
	// Awake is indexed by word>>WordShift, which is the slot of the word's group.
	Awake     []bool
	WordShift uint

	// These are indexed by bit. There are 2^(64-BitShift).
	Bits     bitvec.Vector
	Classes  []uint8
	BitShift uint

	Code

	links []Link // scratch for the portable Commit
}

// Code is what the loops need of a component code.
type Code struct {
	N, T int
	// Columns holds the syndrome of a single one at each position, and then zero. LowColumns holds their low halves.
	Columns    []bitvec.Wide
	LowColumns []uint64
	// Wide says that the high halves are in use, which only the twins can do.
	Wide bool
	// CheckShift is where the two extension checks lie in a syndrome's low half.
	CheckShift uint
	// Pairs is nil unless a table decodes the code.
	Pairs *Pairs
}

// Link holds a position in a crossing word, that word, and the bit that they share. Adding links adds all three.
type Link uint64

const (
	positionBits = 12
	positionMask = 1<<positionBits - 1
)

// Link packs a link. Any part may be negative, if the position in the sum of the links is not.
// Three words must add up without reaching the bit, so the ring's words times its bits must not exceed 2^50.
func (r *Ring) Link(position, word, bit int) Link {
	return Link(position) + Link(word&r.WordMask)<<positionBits + Link(bit)<<r.BitShift
}

// Wiring leads from position p of word r of a group to ByPosition[r*Stride + p] + ByWord[r][1 if p < Older, else 0].
// Each word has two positions more than the code, for Nowhere and Impossible in a Pattern.
type Wiring struct {
	ByPosition    []Link
	ByWord        [][2]Link
	Stride, Older int
	// Classes holds the part of a bit's class that its position gives.
	Classes []uint8
}

// Group is some words of a ring that share no bit. Base is the link to its first word and its first bit.
type Group struct {
	Ring      *Ring
	FirstWord int
	Base      Link
	Wiring
}

// follow returns the crossing word, the position in it, and the bit.
func (g *Group) follow(word, position int) (crossing, crossingPosition int, bit uint) {
	link := g.Base + g.ByPosition[word*g.Stride+position] + g.ByWord[word][one(position < g.Older)&1]
	return int(link>>positionBits) & g.Ring.WordMask, int(link & positionMask), uint(link >> (g.Ring.BitShift % 64))
}

// one compiles to a comparison, with no branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

func stateOf(syndrome bitvec.Wide) uint8 { return Solved * uint8(one(syndrome.IsZero())) }
