package decoder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/simd"
)

// Weigh makes LeastReliable add a weight to the reliability of a bit with a settled crossing
// word, or subtract it if the bit is flipped: one weight for each half of the word.
func (g *Group) Weigh(older, newer float32) {
	crossing, width := g.crossingClasses(), len(g.syndromes)
	for half, weight := range [2]float32{older, newer} {
		choices, bias := [2]float32{0, weight}, g.window.soft.bias[half*width:][:width]
		for i, class := range crossing[half*width:][:width] {
			bias[i] = choices[class/Settled&1]
		}
	}
}

// LeastReliable fills a pattern with as many of a word's least reliable
// bits as its Count asks for, the least first. Ties go to the left.
func (g *Group) LeastReliable(r Word, p *bch.Pattern) {
	s, width := &g.window.soft, len(g.syndromes)
	word, from, length := g.reliabilities[int(r)*s.stride:], 0, 2*width
	if s.newestOnly() {
		from, length = width, width
	}
	var hidden [len(p.At)]float32
	p.At[1] = g.code.Nowhere()
	for i := range int(p.Count) {
		if i > 0 {
			hidden[i-1], word[p.At[i-1]] = word[p.At[i-1]], infinity
		}
		p.At[i] = uint16(from + simd.Weakest(word[from:][:simd.Padded(length)], s.bias[from:]))
	}
	for i, at := range p.At[:p.Count-1] {
		word[at] = hidden[i]
	}
}
