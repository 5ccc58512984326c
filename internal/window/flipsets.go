package window

import "math/bits"

// setPart is 64 positions of a word, from a first one on.
type setPart struct {
	members uint64
	first   flip
}

// flipSets flips, in each of some distinct words, the positions in its set. The sets lie side by side.
func (g *Group) flipSets(words []Word, sets []uint64) {
	s, store := &g.window.scratch, &g.window.reliabilities
	parts, count, size := store.parts, 0, store.flipped.perWord
	for i, r := range words {
		for j, members := range sets[i*size:][:size] {
			parts[count] = setPart{members, flip{Word: r, Position: uint16(64 * j)}}
			count += int(bit(members != 0))
		}
	}
	before := s.queued
	for _, part := range parts[:count] {
		s.reserve(64 + 2)
		// Two at a time, used or not: a loop on each would mispredict its end.
		for members := part.members; members != 0; {
			two, rest := (*[2]flip)(s.flips[s.queued:]), members&(members-1)
			two[0] = flip{Word: part.first.Word, Position: part.first.Position + uint16(bits.TrailingZeros64(members))}
			two[1] = flip{Word: part.first.Word, Position: part.first.Position + uint16(bits.TrailingZeros64(rest))}
			s.queued += 1 + int(bit(rest != 0))
			members = rest & (rest - 1)
		}
	}
	g.addToSyndromes(s.flips[before:s.queued])
}

// addToSyndromes brings the group's own words up to date with some flips.
func (g *Group) addToSyndromes(flips []flip) {
	syndromes, states, single := g.syndromes, g.states[:len(g.syndromes)], g.code.Columns()
	unsolved := g.unsolved
	for _, f := range flips {
		syndrome := syndromes[f.Word].Xor(single[f.Position])
		unsolved += int(bit(states[f.Word] == solved)) - int(bit(syndrome.IsZero()))
		syndromes[f.Word], states[f.Word] = syndrome, stateAfterFlip(syndrome)
	}
	g.unsolved = unsolved
	if unsolved > 0 {
		g.Revisit()
	}
}
