package bch

import "scc-sim/internal/kernel/loops"

// Failed is the Count of a Pattern when no codeword lies within t bits.
const Failed = loops.Failed

// Pattern is a set of up to MaxT + 1 positions in a word: the first Count of At, in no particular order.
//
// So that loops over BDD results need no branch, the unused ones of the first max(t, 2)
// places hold Code.Nowhere, and a failure has Code.Impossible in the first.
type Pattern = loops.Pattern

// Nowhere is the position, one past the last, that fills the unused places of a Pattern.
func (c *Code) Nowhere() uint16 { return uint16(c.N) }

// Impossible is the position, one past Nowhere, that marks a failure.
func (c *Code) Impossible() uint16 { return c.Nowhere() + 1 }

// Failure returns the result of a BDD that fails.
func (c *Code) Failure() Pattern {
	n := c.Nowhere()
	return Pattern{At: [...]uint16{c.Impossible(), n, n, n, n, n, n}, Count: Failed}
}

// Decode runs BDD: it returns the at most t positions, extension bits
// included, that make the word with this syndrome a codeword.
func (c *Code) Decode(s Syndrome) Pattern {
	var result [1]Pattern
	c.DecodeAll(result[:], []Syndrome{s}, []uint16{0})
	return result[0]
}

// DecodeAll sets results[i] to Decode(syndromes[i]) for each i in which.
func (c *Code) DecodeAll(results []Pattern, syndromes []Syndrome, which []uint16) {
	if c.algebra != nil {
		c.algebra.decodeAll(results, syndromes, which)
		return
	}
	c.pairs.DecodeAll(results, syndromes, which)
}

// MostAtOnce bounds the syndromes of DecodeSome.
const MostAtOnce = 256

// DecodeSome is DecodeAll for syndromes of which most fail. It lists in room those that do not.
// The results of the others may be anything.
func (c *Code) DecodeSome(room []uint16, results []Pattern, syndromes []Syndrome) (decoded []uint16) {
	tried := inOrder[:len(syndromes)]
	if c.algebra != nil && c.T == 3 {
		tried = c.algebra.screenThree(room, syndromes, tried)
		c.fail(results, tried)
		c.algebra.solveThree(results, syndromes, tried)
	} else {
		c.DecodeAll(results, syndromes, tried)
	}
	count := uint32(0)
	for _, i := range tried {
		room[count] = i
		count += one(results[i].Count != Failed)
	}
	return room[:count]
}

func (c *Code) fail(results []Pattern, which []uint16) {
	failure := &c.algebra.failure
	for _, i := range which {
		results[i] = *failure
	}
}

var inOrder = func() (all [MostAtOnce]uint16) {
	for i := range all {
		all[i] = uint16(i)
	}
	return all
}()
