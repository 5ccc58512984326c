package loops

import (
	"unsafe"

	"scc-sim/internal/kernel/bitvec"
)

// Pattern is a set of positions in a word. Package bch, which has it under the same name, gives its rules.
type Pattern struct {
	At    [7]uint16
	Count int16
}

// Failed is the Count of a Pattern when BDD fails.
const Failed = -1

// Positions returns the positions in the set: none after a failure.
func (p *Pattern) Positions() []uint16 { return p.At[:max(p.Count, 0)] }

// Places views patterns as arrays, whose last element is the count.
func Places(patterns []Pattern) [][8]uint16 {
	return unsafe.Slice((*[8]uint16)(unsafe.Pointer(unsafe.SliceData(patterns))), len(patterns))
}

// Pair is a Pattern of up to two rising positions, 16 bits apart, under its signed count.
type Pair int32

const countShift = 28

// NewPair packs a pair.
func NewPair(count, a, b int) Pair { return Pair(count<<countShift | b<<16 | a) }

// Places returns the pattern's first two places.
func (p Pair) Places() (uint16, uint16) { return uint16(p), uint16(p>>16) & (1<<(countShift-16) - 1) }

// Count returns the pattern's Count.
func (p Pair) Count() int { return int(p >> countShift) }

// Pairs is BDD by tables, for t up to 2. The twins use Table, which has up to 2^18 entries. That competes with the
// window for the second-level cache, so the assembly uses the small tables instead, if the code has them.
type Pairs struct {
	Table   []Pair // by syndrome
	Nowhere uint64
	Small   bool

	// A syndrome is S1, in its low Degree bits, and the rest. ByFirst[S1] + ByRest[rest] has the log of S1
	// in its high half. Its low half is a key that scaling the locators does not change.
	Degree  uint
	ByFirst [1 << 11]uint32
	ByRest  [1 << 9]uint32
	// Roots gives, by key, two numbers that become indices of Spots when the log of S1 is added.
	Roots [Keys][2]uint16
	// Decodable is 1 for a key that some pattern has, and else zero.
	Decodable [Keys]uint8
	Spots     [5 << 11]Spot
}

// Keys bounds the keys of Pairs.
const Keys = 1 << 13

// Spot is a place of a Pattern. The weights of two add up to the pattern's count, or to less than zero for a failure.
type Spot struct {
	Weight   int16
	Position uint16
}

func (p *Pairs) assembled() bool { return useAssembly && p.Small }

// DecodeAll sets the first two places and the count of results[i], for each i in which.
func (p *Pairs) DecodeAll(results []Pattern, syndromes []bitvec.Wide, which []uint16) {
	results = results[:len(syndromes)]
	if p.assembled() && len(which) > 0 {
		decodePairsAsm(p, results, syndromes, which)
		return
	}
	table := p.Table
	for _, i := range which {
		pair, result := table[syndromes[i].Low], &results[i]
		result.At[0], result.At[1] = pair.Places()
		result.Count = int16(pair.Count())
	}
}
