package simd

import "golang.org/x/sys/cpu"

// WidePairs lists in dst the i for which Gaussian would make its results i and i + 16 from a uniform number below
// limit/2^31. No other result has a square above -2 ln(limit/2^31).
// len(uniform) is a positive multiple of Batch/2, below 2^15. The rest of dst[:len(uniform)] is scratch.
func WidePairs(dst []uint16, uniform []uint64, limit uint32) int {
	return widePairs(dst[:len(uniform)], uniform, limit)
}

// widePairsPortable compares both halves of a word in one subtraction, as uniformsBelowPortable does.
func widePairsPortable(dst []uint16, uniform []uint64, limit uint32) (listed int) {
	const tops = signBit<<32 | signBit
	limits := uint64(limit)<<32 | uint64(limit)
	for first := 0; first < len(uniform); first += 16 {
		var atLeast uint64
		for _, word := range uniform[first : first+8] {
			atLeast = atLeast>>2 | ((word>>1|tops)-limits)&tops
		}
		wide := ^(atLeast>>17 | atLeast>>48)
		listed += listOnes(dst[listed:], uint8(wide), 2*first)
		listed += listOnes(dst[listed:], uint8(wide>>8), 2*first+8)
	}
	return listed
}

// GatherPairs fills dst with the words from which Gaussian makes just the listed pairs, in turn.
func GatherPairs(dst, uniform []uint64, pairs []uint16) {
	to, from, lowHalf := halves(dst), halves(uniform), 0
	if cpu.IsBigEndian {
		lowHalf = 1
	}
	for i, pair := range pairs {
		place, source := (i+i&^15)^lowHalf, int(pair)^lowHalf
		to[place], to[place+16] = from[source], from[source+16]
	}
}
