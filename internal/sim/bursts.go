package sim

import (
	"math"
	"math/bits"
)

// LengthClasses is how many classes the lengths of bursts fall into: 1 block, 2, 3 to 4, 5
// to 8, and so on, up to the longest chain.
const LengthClasses = 21

// Bursts counts bursts by their lengths. A burst is a run of blocks with wrong information bits. Where a layout's words
// reach over several blocks, it runs on through gaps that they bridge.
// The ends of a chain's counted part cut a burst short.
type Bursts struct {
	ByLength [LengthClasses]uint64
	// Longest is in blocks, from the first wrong one to the last.
	Longest uint64
}

// LengthClass returns the class of a burst of that many blocks.
func LengthClass(blocks uint64) int { return bits.Len64(blocks - 1) }

// ClassLengths returns the shortest and the longest length in a class.
func ClassLengths(class int) (shortest, longest uint64) { return 1<<class/2 + 1, 1 << class }

// Count is the number of bursts.
func (b Bursts) Count() (count uint64) {
	for _, inClass := range b.ByLength {
		count += inClass
	}
	return count
}

// burstCounter finds the bursts of one chain.
type burstCounter struct {
	Bursts
	// reach is the greatest distance between wrong blocks of the same burst.
	reach int
	// The latest burst starts at block first, and so far has that length, which is 0 before the first burst.
	first, length int
}

// wrongBlock notes the next block that has errors.
func (c *burstCounter) wrongBlock(index int) {
	if last := c.first + c.length - 1; c.length > 0 && index-last <= c.reach {
		c.ByLength[LengthClass(uint64(c.length))]-- // it is counted again, at its new length
	} else {
		c.first = index
	}
	c.length = index - c.first + 1
	c.ByLength[LengthClass(uint64(c.length))]++
	c.Longest = max(c.Longest, uint64(c.length))
}

// LongerChain returns a chain that is long enough for the point's bursts, if its own is not.
//
// A chain starts clean, and so lacks the bursts that would have begun before it. If the decoder forgets its state in
// about m blocks, the BER is too low by the share (m/C) exp(-W/m) (1 - exp(-C/m)), for
// W blocks of warm-up and C counted.
func (r *Result) LongerChain() (chain ChainLength, needed bool) {
	const tolerated, shortMemory = 0.05, 8
	m := r.memoryBlocks()
	warmUp, counted := float64(r.Chain.WarmUp), float64(r.Chain.Counted)
	missedShare := m / counted * math.Exp(-warmUp/m) * -math.Expm1(-counted/m)
	if r.Estimated() || m < shortMemory*float64(r.Shape().Span) || missedShare < tolerated {
		return r.Chain, false
	}
	// Short chains cut bursts short, and so understate m. Hence the wide margin.
	const margin, countedPerWarmUp = 8, 4
	longer := 1 << bits.Len(uint(margin*m))
	chain.WarmUp = min(longer, MaxChainBlocks)
	chain.Counted = min(max(countedPerWarmUp*longer, r.Chain.Counted), MaxChainBlocks)
	return chain, chain != r.Chain
}

// memoryBlocks estimates in how many blocks the decoder forgets whether it was failing, as if it switched
// between failing and working at random. That is (1 - FER) times the mean length of a burst. Each estimate of
// it can fall short, so the largest counts.
func (r *Result) memoryBlocks() float64 {
	const mostlyFailing, fewestChains = 0.95, 4
	if r.FER() > mostlyFailing {
		return 0 // then the BER can hardly be higher
	}
	working := 1 - r.FER()
	wrongBlocks := float64(r.BlockErrors)
	// Provoked bursts are weighted by their size, which doubles their mean.
	fromProvoked := working * float64(r.Provoked().Blocks) / 2
	fromSpread := wrongBlocks / max(r.Events(), 1) / (2 * working)
	switch {
	case r.KnowsBursts():
		// A share FER of the chains stop in the middle of a burst, whose end is then not seen.
		endsSeen := max(float64(r.Bursts.Count())-r.FER()*float64(r.Chains), 1)
		return max(fromProvoked, min(fromSpread, float64(r.Bursts.Longest)), working*wrongBlocks/endsSeen)
	case r.Chains >= fewestChains:
		return max(fromProvoked, fromSpread)
	}
	return fromProvoked
}
