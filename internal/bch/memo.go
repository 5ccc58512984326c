package bch

// Memo remembers the results of BDD, for work that decodes much the same words again and again.
// It serves one code and one goroutine.
type Memo struct {
	code    *Code
	entries [1 << memoBits]memoEntry
	missed  [MaxLength]uint16
}

// memoEntry is the last syndrome with a given hash.
type memoEntry struct {
	syndrome Syndrome
	result   Pattern
}

const memoBits = 16

// MemoBytes is the size of a Memo.
const MemoBytes = 32<<memoBits + 2*MaxLength

// NewMemo returns nil for a code that is decoded as fast as it could be looked up.
func (c *Code) NewMemo() *Memo {
	const leastT = 4
	if c.T < leastT {
		return nil
	}
	m := &Memo{code: c}
	m.entryOf(Syndrome{}).result = c.Decode(Syndrome{})
	return m
}

func (m *Memo) entryOf(s Syndrome) *memoEntry {
	const golden = 0x9E3779B97F4A7C15 // Fibonacci hashing
	return &m.entries[(s.Low^s.High)*golden>>(64-memoBits)]
}

// DecodeAll is that of the code.
func (m *Memo) DecodeAll(results []Pattern, syndromes []Syndrome, which []uint16) {
	count := uint32(0)
	for _, i := range which {
		s := syndromes[i]
		entry := m.entryOf(s)
		results[i] = entry.result
		m.missed[count%MaxLength] = i
		count += one((entry.syndrome.Low^s.Low)|(entry.syndrome.High^s.High) != 0)
	}
	missed := m.missed[:count]
	m.code.DecodeAll(results, syndromes, missed)
	for _, i := range missed {
		*m.entryOf(syndromes[i]) = memoEntry{syndromes[i], results[i]}
	}
}
