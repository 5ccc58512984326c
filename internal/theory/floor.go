package theory

import (
	"math"

	"scc-sim/internal/staircase"
)

// Floor returns the BER, as a function of the crossover probability p, from a layout's smallest stall patterns:
// the sum of (patterns in a block) s p^s / (bits in a block), for patterns of s bits. It is at most p,
// and NaN for a layout that lists no patterns.
func Floor(code staircase.Params) func(p float64) float64 {
	if code.Layout.Stalls == nil {
		return func(float64) float64 { return math.NaN() }
	}
	stalls := code.Layout.Stalls(code)
	blockBits := float64(code.Shape().BlockBits())
	return func(p float64) (ber float64) {
		for _, stall := range stalls {
			ber += stall.PerBlock * float64(stall.Bits) * math.Pow(p, float64(stall.Bits)) / blockBits
		}
		return min(ber, p)
	}
}
