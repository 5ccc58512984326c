package decoder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/simd"
)

// Weigh makes LeastReliable add a weight to the reliability of a bit with a settled crossing
// word, or subtract it if the bit is flipped: one weight for each half of the word.
func (g *Group) Weigh(older, newer float32) {
	crossing, bias, width := g.crossingClasses(), g.window.soft.bias, len(g.syndromes)
	// The older half goes first, as it may run over into the newer.
	simd.Select(bias[:simd.Padded(width)], crossing, Settled, older)
	simd.Select(bias[width:][:simd.Padded(width)], crossing[width:], Settled, newer)
}

// LeastReliable fills each word's pattern with as many of its least reliable bits
// as the pattern's Count asks for, the least first. Ties go to the left.
func (g *Group) LeastReliable(words []Word, patterns []bch.Pattern) {
	s, width := &g.window.soft, len(g.syndromes)
	from, length := 0, simd.Padded(2*width)
	if s.newestOnly() {
		from, length = width, simd.Padded(width)
	}
	// A round finds one more bit of every word that wants it, so that neighbouring searches overlap
	// in the CPU. Bits that are found hide behind an infinite reliability until the end.
	hidden, wanting := s.hidden[:0], g.window.scratch.tried
	for round := 0; len(words) > 0; round++ {
		count := 0
		for _, r := range words {
			p := &patterns[r]
			p.At[round] = uint16(from + simd.Weakest(g.reliabilities[int(r)*s.stride+from:][:length], s.bias[from:]))
			if round == 0 {
				p.At[1] = g.code.Nowhere()
			}
			wanting[count] = r
			count += int(bit(int(p.Count) > round+1))
		}
		words = wanting[:count]
		for _, r := range words {
			i := int(r)*s.stride + int(patterns[r].At[round])
			hidden, g.reliabilities[i] = append(hidden, hiddenBit{i, g.reliabilities[i]}), infinity
		}
	}
	for _, h := range hidden {
		g.reliabilities[h.index] = h.reliability
	}
	s.hidden = hidden
}

type hiddenBit struct {
	index       int
	reliability float32
}
