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
	return bisect(highest, finest, holds)
}

func bisect(highest, finest float64, holds func(snr float64) bool) float64 {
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

// SNRForPreBER returns the SNR in dB at which a channel has a pre-FEC BER, for one whose formula is known.
// It is at an end of the range of SNRs if there is none.
func SNRForPreBER(m channel.Model, ber float64) float64 {
	const finest = 1e-9 // dB
	return bisect(channel.MaxSNR, finest, func(snr float64) bool { return m.PreBERAt(snr) <= ber })
}

// RoughWaterfall is an SNR in dB to start a search from. Waterfalls lie near 2t errors in a word.
func RoughWaterfall(m channel.Model, code bch.Params) float64 {
	const highestBER = 0.4
	ber := min(2*float64(code.T)/float64(code.N), highestBER)
	if m.Has(channel.Inner) {
		const gain = 27 // a rough fit: the inner decoder leaves the BER gain * pre-FEC BER^2
		ber = max(ber, math.Sqrt(ber/gain))
	}
	if math.IsNaN(m.PreBER()) {
		return UncodedSNR(m.PAM, ber)
	}
	return lowestSNR(func(snr float64) bool { return m.PreBERAt(snr) <= ber })
}

// NetCodingGain is the saving in Eb/N0, in dB, over uncoded, uniform PAM, of a system that reaches a BER at an SNR.
// The rate is its information for each bit on the line.
func NetCodingGain(order int, rate, ber, snr float64) float64 {
	return UncodedSNR(order, ber) - snr + 10*math.Log10(rate)
}

// HardLimit returns the SNR in dB at which 1 - h(p) equals the rate of all codes together, for the error rate p
// of a line's hard decisions. With shaping, that is where H - m h(p) equals a symbol's information, H - m(1 - rate).
func HardLimit(line channel.Model, rate float64) float64 {
	return lowestSNR(func(snr float64) bool {
		line.SNR = snr
		p := line.Constellation().BER()
		return p == 0 || 1+p*math.Log2(p)+(1-p)*math.Log2(1-p) >= rate
	})
}

// SoftLimit is HardLimit with the entropy of a bit given its LLR, on average over a symbol's bits, in place of h(p).
func SoftLimit(line channel.Model, rate float64) float64 {
	// That entropy is E[log2(1 + exp(-sign LLR))]. Gauss-Hermite quadrature gives the mean over the noise.
	const nodes = 48
	z, weights := make([]float64, nodes), make([]float64, nodes)
	quad.Hermite{}.FixedLocations(z, weights, math.Inf(-1), math.Inf(1))
	return lowestSNR(func(snr float64) bool {
		line.SNR = snr
		pam, loss := line.Constellation(), 0.0
		// The upper half of the constellation mirrors the lower.
		for point := range pam.Order / 2 {
			for bit := range pam.Bits {
				sign := float64(2*int(pam.Label(point)>>bit&1) - 1)
				for i, weight := range weights {
					against := -sign * pam.LLR(pam.Level(point)+math.Sqrt2*z[i], bit)
					loss += 2 * pam.Prior(point) * weight * (max(against, 0) + math.Log1p(math.Exp(-math.Abs(against))))
				}
			}
		}
		return 1-loss/(math.SqrtPi*math.Ln2*float64(pam.Bits)) >= rate
	})
}
