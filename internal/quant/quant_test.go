package quant

import (
	"math"
	"math/rand/v2"
	"testing"
)

// quantise is the paper's eqs. (3) and (4).
func quantise(reliability, hrbThreshold float64, q int) float64 {
	if q == 0 {
		return reliability
	}
	levels := math.Pow(2, float64(q))
	saturation := hrbThreshold * levels / (levels - 1)
	if reliability >= hrbThreshold {
		return hrbThreshold
	}
	return math.Floor(reliability/(saturation/levels)) * saturation / levels
}

func TestReceiveFollowsThePaper(t *testing.T) {
	const n = 1000
	r := rand.New(rand.NewPCG(1, 1))
	for q := range 9 {
		hrb := []float64{10, 7.3}[q%2]
		config := Config{Detail: Reliabilities, Scale: 2, HRBThreshold: hrb, HUBThreshold: 2.5, Bits: q}
		llrs, block := NewLLRs(n), NewBlock(n, Reliabilities)
		for i := range llrs {
			llrs[i] = float32(4 * r.NormFloat64())
		}
		llrs[0], llrs[1] = MaxLLR, float32(-config.HRBThreshold/2)
		config.Receive(block, llrs)
		for i, llr := range llrs[:n] {
			want := quantise(2*math.Abs(float64(llr)), config.HRBThreshold, q)
			if (block.Bits.Bit(i) == 1) != (llr > 0) || (block.HUB.Bit(i) == 1) != (want < 2.5) ||
				(block.HRB.Bit(i) == 1) != (want >= config.HRBThreshold) ||
				math.Abs(float64(block.Reliability[i])-want) > 1e-6*want {
				t.Fatalf("q = %d: LLR %g gives bit %d, HUB %d, HRB %d, reliability %g; want reliability %g",
					q, llr, block.Bits.Bit(i), block.HUB.Bit(i), block.HRB.Bit(i), block.Reliability[i], want)
			}
		}
	}
}

func TestLimitsUnderQuantisation(t *testing.T) {
	for _, c := range []struct {
		bits            int
		threshold, want float64
	}{{0, 2.5, 2.5}, {1, 2.5, 10}, {2, 2.5, 10.0 / 3}, {4, 2, 2}, {3, 10, 10}, {2, 0, 0}} {
		hub, hrb := Config{Scale: 2, HRBThreshold: 10, HUBThreshold: c.threshold, Bits: c.bits}.Limits()
		if math.Abs(2*hub-c.want) > 1e-12 || hrb != 5 {
			t.Errorf("%+v: limits %g and %g", c, hub, hrb)
		}
	}
}
