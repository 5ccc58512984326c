package merit

import (
	"math"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

// A block has 128 x 128 bits, of which 128 x 111 are information. 2-PAM has a BER of 1e-15 at 17.998 dB.
func TestThePapersSystem(t *testing.T) {
	p := sim.Point{
		Code:    staircase.Of(bch.Params{N: 256, K: 239, T: 2}),
		Decoder: decoder.ISABM.Config(),
		Channel: channel.Model{Kind: channel.AWGN, PAM: 2},
	}
	cost, timing, gains := CostOf(p), TimingOf(p, 128e9), GainsOf(p, 1e-15, 6)
	for name, pair := range map[string][2]float64{
		"overhead":        {cost.OverheadPercent, 100 * 17.0 / 111},
		"memory":          {float64(cost.MemoryBits), (9 + 2*7) * 128 * 128},
		"latency":         {timing.LatencySeconds, 9 * 128e-9},
		"payload":         {timing.InfoBitsPerSecond, 111e9},
		"net coding gain": {gains.NetCodingGain, 17.998 - 6 + 10*math.Log10(111.0/128)},
		"pre-FEC BER":     {gains.PreBER, 2.301e-2},
	} {
		if !(math.Abs(pair[0]/pair[1]-1) < 2e-4) {
			t.Errorf("the %s is %g; want %g", name, pair[0], pair[1])
		}
	}
}
