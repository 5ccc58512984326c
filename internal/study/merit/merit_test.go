package merit

import (
	"math"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/param"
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

func systemWith(pam int, settings ...param.Setting) sim.Point {
	return sim.Point{
		Code:    staircase.Of(bch.Params{N: 256, K: 239, T: 2}),
		Decoder: decoder.ISABM.Config(),
		Channel: channel.Model{Kind: channel.AWGN, PAM: pam}.With(settings...),
	}
}

func TestRatesAndGainsOfRealLinks(t *testing.T) {
	zr := systemWith(4, channel.Inner.At(1))
	zr.Code = staircase.Params{Params: staircase.G709.Component, Layout: staircase.G709}
	onQPSK := zr
	onQPSK.Channel.PAM = 2
	published := func(p sim.Point) float64 {
		return GainsOf(p, 1e-15, p.SNRAt(sim.PreBER, 1.25e-2)).NetCodingGain
	}
	shaped := systemWith(8, channel.Shaping.At(2.1328))
	for name, c := range map[string]struct{ got, want, tolerance float64 }{
		"gain of 400ZR":    {published(zr), 10.80, 0.005},
		"its gain on QPSK": {published(onQPSK), 10.39, 0.005},
		"its Eb/N0":        {zr.AtSNR(13.35).EbN0(), 7.927, 0.0005},
		"a shaped Eb/N0":   {shaped.AtSNR(12.85).EbN0(), 7.448, 0.0005},
		"its information":  {3 * shaped.Rate(), 2 * 111.0 / 128, 1e-4},
		"unshaped shaping": {LimitsOf(systemWith(8, channel.Shaping.At(3))).Soft, LimitsOf(systemWith(8)).Soft, 1e-9},
	} {
		if !(math.Abs(c.got-c.want) <= c.tolerance) {
			t.Errorf("%s is %g; want %g", name, c.got, c.want)
		}
	}
}

// Shaped points come close to a Gaussian input, which needs the SNR 2^(2I) - 1, and uniform ones of the same I do not.
func TestShapingLowersTheLimits(t *testing.T) {
	uniform, shaped := LimitsOf(systemWith(8)), LimitsOf(systemWith(16, channel.Shaping.At(3.1328)))
	gaussian := 10 * math.Log10(math.Exp2(2*3*111.0/128)-1)
	if !(shaped.Soft > gaussian && shaped.Soft < gaussian+0.15 && uniform.Soft > gaussian+0.9) ||
		!(shaped.Hard > shaped.Soft && shaped.Hard < uniform.Hard-0.5) {
		t.Errorf("a Gaussian input needs %g dB, uniform points %+v, and shaped ones %+v", gaussian, uniform, shaped)
	}
}

// Each end holds three more blocks: of bits at the sender, and of decisions with two marks at the receiver.
func TestTheCostOfAnInterleaver(t *testing.T) {
	const block = 128 * 128
	plain := CostOf(systemWith(2))
	one := CostOf(systemWith(2, channel.Interleave.At(1)))
	four := CostOf(systemWith(2, channel.Interleave.At(1), channel.InterleaveBlocks.At(4)))
	if one != plain || four.LatencyBits != plain.LatencyBits+6*block || four.MemoryBits != plain.MemoryBits+12*block {
		t.Errorf("the costs are %+v, with one block %+v, and with four %+v", plain, one, four)
	}
}
