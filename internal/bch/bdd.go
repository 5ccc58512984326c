package bch

// Failed is the Count of a Pattern when no codeword lies within t bits.
const Failed = -1

// Pattern is a set of positions in a word, in no particular order.
//
// So that loops over BDD results need no branch, the unused ones of the first max(t, 2)
// places hold Code.Nowhere, and a failure has Code.Impossible in the first.
type Pattern struct {
	At    [MaxT + 1]uint16
	Count int16
}

// Positions returns the positions in the set: none after a failure.
func (p *Pattern) Positions() []uint16 { return p.At[:max(p.Count, 0)] }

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
	table := c.table
	results = results[:len(syndromes)]
	for _, i := range which {
		entry, result := table[syndromes[i].Low], &results[i]
		result.At[0], result.At[1] = entry.Places()
		result.Count = int16(entry >> countShift)
	}
}

// maxTableBits keeps a decoding table within 1 MiB.
const maxTableBits = 18

// TableEntry is a Pattern of up to two positions, 16 bits apart, under its signed count.
type TableEntry int32

const countShift = 28

// Places returns the pattern's first two places.
func (e TableEntry) Places() (uint16, uint16) {
	return uint16(e), uint16(e>>16) & (1<<(countShift-16) - 1)
}

// Table returns the BDD result for each value of Syndrome.Low, or nil if the code is too large for a table.
func (c *Code) Table() []TableEntry { return c.table }

// tabulate lists the patterns of weight up to t <= 2 by their syndromes.
func (c *Code) tabulate(syndromeBits int) []TableEntry {
	entry := func(count, a, b int) TableEntry { return TableEntry(count<<countShift | b<<16 | a) }
	table := make([]TableEntry, 1<<syndromeBits)
	for i := range table {
		table[i] = entry(Failed, int(c.Impossible()), c.N)
	}
	table[0] = entry(0, c.N, c.N)
	for a := range c.N {
		table[c.columns[a].Low] = entry(1, a, c.N)
		for b := a + 1; b < c.N && c.T == 2; b++ {
			table[c.columns[a].Low^c.columns[b].Low] = entry(2, a, b)
		}
	}
	return table
}
