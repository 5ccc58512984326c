package channel

import (
	"testing"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// Hard decisions skip most of the noise, which must change none of them.
func TestHardDecisionsAreTheSignsOfTheLLRs(t *testing.T) {
	for _, n := range []int{1, 63, 4096, 114 * 114, 200_001} {
		for _, snr := range []float64{0, 4.7, 7, 11, 400} {
			c := New(Model{Kind: AWGN, PAM: 2, SNR: snr}, Uncoded(n), quant.Config{})
			quick, slow := c.NewLink(rng.New(3), nil), c.NewLink(rng.New(3), nil)
			got, want := quant.NewBlock(n, quant.HardDecisions), quant.NewBlock(n, quant.HardDecisions)
			difference := bitvec.New(n)
			for block := range 4 {
				quick.Receive(got)
				slow.ReceiveLLRs(want)
				if difference.Xor(got.Bits, want.Bits); difference.Weight(n) != 0 {
					t.Fatalf("%d bits at %g dB: %d decisions of block %d differ", n, snr, difference.Weight(n), block)
				}
			}
		}
	}
}
