package decoder

import (
	"fmt"
	"math"

	"scc-sim/internal/window"
)

// SoftWord is a Word whose bits have reliabilities.
type SoftWord struct {
	Word
	soft window.RewritableGroup
}

// Reliability is the channel's |LLR| of a bit, after --llr-scale and --quant-bits. It is infinite for a known zero.
func (w *SoftWord) Reliability(position int) float64 {
	return float64(w.soft.Reliability(w.index, w.checked("Reliability", position)))
}

// ScaledReliability is |weight u + LLR|, where u is the bit as +1 or -1 if it is Settled, and else 0. So a settled bit
// gains the weight, or loses it if it had been flipped before this turn.
func (w *SoftWord) ScaledReliability(position int, weight float64) float64 {
	return float64(w.soft.ScaledReliability(w.index, w.checked("ScaledReliability", position), checkedWeight(weight)))
}

// LeastReliable lists so many positions, from the least ScaledReliability up. With a weight of 0, that is the
// channel's. Ties go to the left. Known zeros are left out, so the list is shorter if the word has too few other bits.
func (w *SoftWord) LeastReliable(count int, weight float64) []int {
	count = min(max(count, 0), w.code.N)
	return w.soft.AppendLeastReliable(w.newList(count), w.index, count, checkedWeight(weight))
}

// Flipped lists the positions at which the word now differs from the channel's decisions.
func (w *SoftWord) Flipped() []int {
	before := w.soft.Flipped(w.index)
	flipped := w.newList(len(before) + len(w.flips))
	for _, position := range before {
		flipped = append(flipped, int(position))
	}
	for _, position := range w.flips {
		flipped = toggle(flipped, position)
	}
	return flipped
}

func checkedWeight(weight float64) float32 {
	if !(math.Abs(weight) <= math.MaxFloat32) {
		panic(window.Misuse(fmt.Sprintf("the weight %g is not a finite number", weight)))
	}
	return float32(weight)
}
