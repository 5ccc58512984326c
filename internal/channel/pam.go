package channel

import (
	"math"
	"math/bits"
)

// PAM is a Gray-labelled constellation as received, in units of the noise's deviation.
// Points are numbered from the lowest. A label's bit 0 is sent first, and is the sign.
type PAM struct {
	Order int
	// Bits is log2(Order).
	Bits int
	// Spacing is the distance between neighbouring points.
	Spacing float64
}

// maxSpacing keeps LLRs finite in float32. No error happens, and no mark changes, anywhere near it.
const maxSpacing = 1e6

// NewPAM returns the constellation whose mean energy is 10^(snr/10).
func NewPAM(order int, snr float64) PAM {
	spacing := math.Sqrt(12 * math.Pow(10, snr/10) / float64(order*order-1))
	return PAM{Order: order, Bits: bits.Len(uint(order)) - 1, Spacing: min(spacing, maxSpacing)}
}

// Level returns the amplitude of a point.
func (p PAM) Level(point int) float64 { return (float64(point) - float64(p.Order-1)/2) * p.Spacing }

// Label returns a point's bits under the binary reflected Gray code.
func (p PAM) Label(point int) uint8 { return bits.Reverse8(uint8(point^point>>1)) >> (8 - p.Bits) }

// nearest returns the point that the hard decision picks.
func (p PAM) nearest(y float64) int {
	return int(min(max(y/p.Spacing+float64(p.Order)/2, 0), float64(p.Order-1)))
}

// LLR returns ln P(bit is 1 | y) - ln P(bit is 0 | y), with no approximation.
func (p PAM) LLR(y float64, bit int) float64 {
	// Each sum is taken relative to its largest term, which keeps it from underflowing.
	closest := [2]float64{math.Inf(1), math.Inf(1)}
	var sum [2]float64
	for point := range p.Order {
		value := p.Label(point) >> bit & 1
		distance := y - p.Level(point)
		closest[value] = min(closest[value], distance*distance/2)
	}
	for point := range p.Order {
		value := p.Label(point) >> bit & 1
		distance := y - p.Level(point)
		const negligible = -40
		if exponent := closest[value] - distance*distance/2; exponent > negligible {
			sum[value] += math.Exp(exponent)
		}
	}
	return closest[0] - closest[1] + math.Log(sum[1]/sum[0])
}

// BER returns the error probability of the hard decisions.
func (p PAM) BER() float64 {
	total := 0.0
	for sent := range p.Order {
		for decided := range p.Order {
			low, high := p.Level(decided)-p.Spacing/2, p.Level(decided)+p.Spacing/2
			if decided == 0 {
				low = math.Inf(-1)
			} else if decided == p.Order-1 {
				high = math.Inf(1)
			}
			wrong := bits.OnesCount8(p.Label(sent) ^ p.Label(decided))
			total += float64(wrong) * normalMass(low-p.Level(sent), high-p.Level(sent))
		}
	}
	return total / float64(p.Order*p.Bits)
}

// normalMass returns P(low < Z < high), with full relative accuracy in both tails.
func normalMass(low, high float64) float64 {
	if high < 0 {
		low, high = -high, -low
	}
	return (math.Erfc(low/math.Sqrt2) - math.Erfc(high/math.Sqrt2)) / 2
}
