package codec

import (
	"math"
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/staircase"
)

// Polarity is what the first blocks say about the sign of the input.
//
// All ones is a codeword of many codes, so an inverted chain can decode without a fault, into inverted bits.
// Only the words that begin in known zeros give it away, because those zeros are not inverted.
type Polarity int

// The polarities.
const (
	// Plausible means that nothing speaks against the sign.
	Plausible Polarity = iota
	Inverted
	// Unknowable means that the code has no word that could tell.
	Unknowable
)

// tellingBlocks is how many blocks at the start of a chain complete words with known zeros.
// A product code has one block's rows to go by.
func tellingBlocks(code *staircase.Code) int { return max(code.EarlyGroups(), 1) }

// firstBlocks is the hard decisions of the blocks that can tell.
type firstBlocks struct {
	code   *staircase.Code
	blocks []bitvec.Vector
}

// distances gives, for each word that has known zeros, the distance to a codeword that has them too, or t+1 if there
// is none within t. The blocks' bits are taken through a function. A word that is as good inverted is left out.
func (f firstBlocks) distances(bitOf func(block bitvec.Vector, bit int) uint8) (distances []int) {
	code := f.code
	columns := code.Component.Columns()
	for i := range f.blocks {
		group := int64(i + 1)
		for word := range code.Words {
			var syndrome, ones bch.Syndrome
			for position := range code.Component.N {
				link := code.Link(group, word, position)
				if link.KnownZero {
					continue
				}
				ones = ones.Xor(columns[position])
				if bitOf(f.blocks[i+min(link.Ahead, 0)], link.Bit) == 1 {
					syndrome = syndrome.Xor(columns[position])
				}
			}
			if ones.IsZero() {
				continue
			}
			result := code.Component.Decode(syndrome)
			isKnownZero := func(position uint16) bool { return code.Link(group, word, int(position)).KnownZero }
			if result.Count == bch.Failed || slices.ContainsFunc(result.Positions(), isKnownZero) {
				distances = append(distances, code.Component.T+1)
			} else {
				distances = append(distances, len(result.Positions()))
			}
		}
	}
	return distances
}

// decodeBetterAs reports whether the words need fewer corrections if the bits are read in another way.
// That way must win by three standard deviations of a fair coin.
func (f firstBlocks) decodeBetterAs(bitOf func(block bitvec.Vector, bit int) uint8) bool {
	var wins, losses float64
	asGiven := f.distances(bitvec.Vector.Bit)
	for word, distance := range f.distances(bitOf) {
		if distance < asGiven[word] {
			wins++
		} else if distance > asGiven[word] {
			losses++
		}
	}
	return wins-losses > 3*math.Sqrt(wins+losses)
}

func (f firstBlocks) polarity() Polarity {
	switch {
	case len(f.distances(bitvec.Vector.Bit)) == 0:
		return Unknowable
	case f.decodeBetterAs(func(block bitvec.Vector, bit int) uint8 { return block.Bit(bit) ^ 1 }):
		return Inverted
	}
	return Plausible
}

// lookTransposed reports whether a staircase's square blocks seem to be saved column by column, with either sign.
func (f firstBlocks) lookTransposed() bool {
	side := f.code.Words
	transposed := func(inverted uint8) func(bitvec.Vector, int) uint8 {
		return func(block bitvec.Vector, bit int) uint8 { return block.Bit(bit%side*side+bit/side) ^ inverted }
	}
	if !f.code.Square || f.polarity() == Inverted {
		return false
	}
	return f.decodeBetterAs(transposed(0)) || f.decodeBetterAs(transposed(1))
}
