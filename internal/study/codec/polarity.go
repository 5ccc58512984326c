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

// tellingBlocks is how many blocks at the start of a chain complete words with known zeros. A product code has one block's rows to go by.
func tellingBlocks(code *staircase.Code) int { return max(code.EarlyGroups(), 1) }

// polarityOf decodes the words of the first blocks both ways up, and counts which way needs fewer corrections.
// Inverted must win by three standard deviations of a fair coin.
func polarityOf(code *staircase.Code, blocks []bitvec.Vector) Polarity {
	var upright, inverted float64
	polarity, columns := Unknowable, code.Component.Columns()
	for i := range blocks {
		group := int64(i + 1)
		for word := range code.Words {
			var syndrome, ones bch.Syndrome
			for position := range code.Component.N {
				link := code.Link(group, word, position)
				if link.KnownZero {
					continue
				}
				if ones = ones.Xor(columns[position]); blocks[i+min(link.Ahead, 0)].Bit(link.Bit) == 1 {
					syndrome = syndrome.Xor(columns[position])
				}
			}
			if ones.IsZero() {
				continue
			}
			// The distance to a codeword that has the known zeros, or t+1 if there is none within t.
			distance := func(s bch.Syndrome) int {
				result := code.Component.Decode(s)
				if result.Count == bch.Failed || slices.ContainsFunc(result.Positions(), func(p uint16) bool { return code.Link(group, word, int(p)).KnownZero }) {
					return code.Component.T + 1
				}
				return len(result.Positions())
			}
			polarity = Plausible
			if gain := distance(syndrome) - distance(syndrome.Xor(ones)); gain > 0 {
				inverted++
			} else if gain < 0 {
				upright++
			}
		}
	}
	if inverted-upright > 3*math.Sqrt(inverted+upright) {
		return Inverted
	}
	return polarity
}
