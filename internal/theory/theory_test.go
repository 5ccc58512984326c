package theory

import (
	"math"
	"testing"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/staircase"
)

func TestKnownValues(t *testing.T) {
	evolution := Evolution{Code: bch.Params{N: 228, T: 2}, Positions: 100, WindowGroups: 8, Iterations: 7}
	at := func(snr float64) float64 { return evolution.BER(channel.NewPAM(2, snr).BER()) }
	for name, c := range map[string]struct{ got, want, tolerance float64 }{
		// From Häger's DensE package.
		"evolution at 6.600 dB": {at(6.6), 9.8312e-3, 1e-7},
		"evolution at 6.696 dB": {at(6.696), 4.8116e-3, 1e-7},
		"evolution at 6.698 dB": {at(6.698), 2.1785e-7, 1e-11},
		"its threshold":         {evolution.Threshold(2, 1e-6), 6.697, 0.001},
		"floor":                 {Floor(staircase.Of(bch.Params{N: 256, T: 2}))(2.0 / 256), 4.92e-11, 5e-14},
		"floor of oFEC": {
			Floor(staircase.Params{Params: staircase.OFEC.Component, Layout: staircase.OFEC})(0.01), 1.379e-10, 5e-14,
		},
		// At rate 1/2 on 2-PAM, SNR equals Eb/N0.
		"soft limit": {SoftLimit(channel.Model{PAM: 2}, 0.5), 0.187, 0.001},
		"hard limit": {HardLimit(channel.Model{PAM: 2}, 0.5), 1.772, 0.001},
		// 20 log10 of the inverse of Q(1e-15), less the SNR, plus 10 log10 R.
		"coding gain": {NetCodingGain(2, 0.5, 1e-15, 5), 17.998 - 5 - 3.010, 0.001},
	} {
		if math.Abs(c.got-c.want) > c.tolerance {
			t.Errorf("%s is %g, want %g", name, c.got, c.want)
		}
	}
}

func TestLimitsAreInOrder(t *testing.T) {
	for _, order := range channel.Orders[:4] {
		const rate = 0.87
		gaussian := 10 * math.Log10(math.Pow(float64(order), 2*rate)-1)
		soft, hard := SoftLimit(channel.Model{PAM: order}, rate), HardLimit(channel.Model{PAM: order}, rate)
		if !(gaussian < soft && soft < gaussian+1.6 && soft < hard && hard < soft+2) {
			t.Errorf("%d-PAM: Gaussian input %g dB, soft %g dB, hard %g dB", order, gaussian, soft, hard)
		}
	}
}
