package channel

import "math/bits"

// aliasTable draws from up to 2^16 choices in constant time (Walker, 1977; built as by Vose, 1991).
// A slot holds, in its top 48 bits, the chance of keeping its own number, and below them the other choice.
type aliasTable []uint64

const choiceMask = 1<<16 - 1

// newAliasTable takes weights with a positive sum.
func newAliasTable(weights []float64) aliasTable {
	table := make(aliasTable, 1<<bits.Len(uint(len(weights)-1)))
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	load := make([]float64, len(table))
	var light, heavy []int
	for i := range table {
		if i < len(weights) {
			load[i] = weights[i] / total * float64(len(table))
		}
		table[i] = uint64(i)
		if load[i] < 1 {
			light = append(light, i)
		} else {
			heavy = append(heavy, i)
		}
	}
	// What is left over at the end has load 1 but for rounding, and keeps itself as the other choice.
	for len(light) > 0 && len(heavy) > 0 {
		slot, donor := light[0], heavy[0]
		table[slot] = uint64(load[slot]*(1<<48))<<16 | uint64(donor)
		light = light[1:]
		load[donor] -= 1 - load[slot]
		if load[donor] < 1 {
			light = append(light, donor)
			heavy = heavy[1:]
		}
	}
	return table
}

// draw maps a uniform word to a choice.
func (t aliasTable) draw(uniform uint64) uint64 {
	slot := uniform & uint64(len(t)-1)
	entry := t[slot]
	keep := uint64(int64(uniform>>16-entry>>16) >> 63) // all ones if the slot keeps its own number
	return (entry ^ (entry^slot)&keep) & choiceMask
}
