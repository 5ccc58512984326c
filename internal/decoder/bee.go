package decoder

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/window"
)

// BEE is BEE-SCC (Sheikh, Graell i Amat and Alvarado): IBDDCR with a second attempt, which erases the two least
// reliable bits.
var BEE = ibddKind("bee", func(code *bch.Code) findCodewords { return newBEE(code).find }, FailureWeight.At(0.5))

type bee struct {
	code      *bch.Code
	twoBits   *window.GuessSize
	anyResult window.Test
	doubtful  [bch.MaxLength]window.Word
	places    [bch.MaxLength]uint16 // of the words in their list
}

func newBEE(code *bch.Code) *bee {
	return &bee{
		code:      code,
		twoBits:   window.NewGuessSize(code, func(_, _ int) int { return 2 }),
		anyResult: window.Test{Prices: window.NewPrices(func(window.Class) float64 { return 0 })},
	}
}

// find is errors-and-erasures decoding. With two erasures it reaches t-1 more errors. That
// only goes beyond BDD if both erased bits are wrong, so one more BDD call is enough.
func (d *bee) find(g window.RewritableGroup, words []window.Word, weight float32) []window.Correction {
	found := g.DecodeAll(words)
	count := 0
	for i, r := range words {
		d.doubtful[count], d.places[r] = r, uint16(i)
		count += d.mayHaveOneMoreError(found[i].Located.Count, g.Syndrome(r))
	}
	weights := window.Weights{Older: weight, Newer: weight}
	for _, second := range g.TryLeastReliable(d.doubtful[:count], d.twoBits, weights, d.anyResult) {
		if int(second.Located.Count) != d.code.T-1 {
			continue
		}
		first := &found[d.places[second.Word]]
		if first.Located.Count == bch.Failed || distance(g, &second, weight) < distance(g, first, weight) {
			*first = second
		}
	}
	return found
}

// mayHaveOneMoreError returns 1 if a codeword can lie t+1 bits from the word, given what BDD located, and else 0.
func (d *bee) mayHaveOneMoreError(located int16, syndrome bch.Syndrome) int {
	parityAllows := one(d.code.Extension == 0) | (d.code.Parity(syndrome)+d.code.T)&1
	return parityAllows & (one(located == bch.Failed) | one(int(located) == d.code.T))
}

// distance adds up the scaled reliabilities of the bits that a correction changes.
func distance(g window.RewritableGroup, c *window.Correction, weight float32) (sum float64) {
	guess, located := c.Guess.Positions(), c.Located.Positions()
	for _, pair := range [2][2][]uint16{{guess, located}, {located, guess}} {
		for _, position := range pair[0] {
			if !slices.Contains(pair[1], position) {
				sum += float64(g.ScaledReliability(c.Word, position, weight))
			}
		}
	}
	return sum
}
