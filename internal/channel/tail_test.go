package channel

import (
	"math"
	"testing"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// The tail at an HRB limit is the outcomes with a wrong HRB, and a draw from it is one of those.
func TestATailHoldsTheWrongHRBs(t *testing.T) {
	marking := quant.Config{Detail: quant.Marks, Scale: 2, HRBThreshold: 6, HUBThreshold: 2}
	for order, snr := range map[int]float64{2: 6, 4: 12, 8: 10} {
		pam := NewPAM(order, snr)
		want, byMask := 0.0, map[uint8]float64{}
		for _, outcome := range pam.Outcomes(marking) {
			if outcome.Wrong&outcome.HRB != 0 {
				want += outcome.Probability
				byMask[outcome.Wrong] += outcome.Probability
			}
		}
		tail := pam.Tail(3)
		if math.Abs(tail.Probability/want-1) > 1e-9 {
			t.Errorf("%d-PAM: the tail has probability %g; want %g", order, tail.Probability, want)
		}
		const draws = 4000
		random, llrs, seen := rng.New(1), make([]float32, pam.Bits), map[uint8]float64{}
		for range draws {
			wrong, reachesCut := tail.Draw(llrs, random), false
			seen[wrong]++
			for bit, llr := range llrs {
				reachesCut = reachesCut || wrong>>bit&1 == 1 && math.Abs(float64(llr)) >= 3
			}
			if !reachesCut {
				t.Fatalf("%d-PAM: the wrong bits %b have the LLRs %v", order, wrong, llrs)
			}
		}
		for mask, probability := range byMask {
			if expected := draws * probability / want; math.Abs(seen[mask]-expected) > 4*math.Sqrt(expected)+1 {
				t.Errorf("%d-PAM: the wrong bits %b came %g times; want %.0f", order, mask, seen[mask], expected)
			}
		}
	}
}
