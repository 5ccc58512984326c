// Package theory holds what can be computed without simulating:
// Shannon limits, coding gain, density evolution and error floors.
package theory

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
)

// lowestSNR returns the least SNR in dB at which a condition holds, given that it holds from there on.
func lowestSNR(holds func(snr float64) bool) float64 {
	const highest, finest = 80.0, 1e-5 // dB
	low, high := float64(channel.MinSNR), highest
	for high-low > finest {
		if middle := (low + high) / 2; holds(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return (low + high) / 2
}

// UncodedSNR returns the SNR in dB at which the hard decisions have a given error rate.
func UncodedSNR(order int, ber float64) float64 {
	return lowestSNR(func(snr float64) bool { return channel.NewPAM(order, snr).BER() <= ber })
}

// RoughWaterfall is an SNR in dB to start a search from. Waterfalls lie near 2t errors in a word.
func RoughWaterfall(order int, code bch.Params) float64 {
	const highestBER = 0.4
	return UncodedSNR(order, min(2*float64(code.T)/float64(code.N), highestBER))
}

// NetCodingGain is the saving in Eb/N0, in dB, over uncoded PAM, of a code that reaches a BER at an SNR.
func NetCodingGain(order int, rate, ber, snr float64) float64 {
	return UncodedSNR(order, ber) - snr + 10*math.Log10(rate)
}

// HardLimit returns the SNR in dB at which 1 - h(p) equals the rate, for the hard decisions' error rate p.
func HardLimit(order int, rate float64) float64 {
	return lowestSNR(func(snr float64) bool {
		p := channel.NewPAM(order, snr).BER()
		return p == 0 || 1+p*math.Log2(p)+(1-p)*math.Log2(1-p) >= rate
	})
}

// SoftLimit returns the SNR in dB at which a bit and its LLR share
// that much information, on average over a symbol's bits.
func SoftLimit(order int, rate float64) float64 {
	// The information is 1 - E[log2(1 + exp(-sign LLR))]. Gauss-Hermite quadrature gives the mean over the noise.
	const nodes = 48
	z, weights := make([]float64, nodes), make([]float64, nodes)
	quad.Hermite{}.FixedLocations(z, weights, math.Inf(-1), math.Inf(1))
	return lowestSNR(func(snr float64) bool {
		pam, loss := channel.NewPAM(order, snr), 0.0
		// The upper half of the constellation mirrors the lower.
		for point := range order / 2 {
			for bit := range pam.Bits {
				sign := float64(2*int(pam.Label(point)>>bit&1) - 1)
				for i, weight := range weights {
					against := -sign * pam.LLR(pam.Level(point)+math.Sqrt2*z[i], bit)
					loss += weight * (max(against, 0) + math.Log1p(math.Exp(-math.Abs(against))))
				}
			}
		}
		return 1-loss/(math.SqrtPi*math.Ln2*float64(order/2*pam.Bits)) >= rate
	})
}
