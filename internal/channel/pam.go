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

	priors priors
	// stretch is 1 + 8ν/Spacing². The most probable point, given y, is the one nearest to y/stretch.
	stretch float64
}

// maxSpacing keeps LLRs finite in float32. No error happens, and no mark changes, anywhere near it.
const maxSpacing = 1e6

// NewPAM returns the constellation of equiprobable points whose mean energy is 10^(snr/10).
func NewPAM(order int, snr float64) PAM { return newPAM(newPriors(order, 0), snr) }

func newPAM(p priors, snr float64) PAM {
	spacing := min(math.Sqrt(4*math.Pow(10, snr/10)/p.meanSquare()), maxSpacing)
	return PAM{
		Order:   p.order,
		Bits:    bits.Len(uint(p.order)) - 1,
		Spacing: spacing,
		priors:  p,
		stretch: 1 + 8*p.nu/(spacing*spacing),
	}
}

// Level returns the amplitude of a point.
func (p PAM) Level(point int) float64 { return (float64(point) - float64(p.Order-1)/2) * p.Spacing }

// Prior returns the probability that a point is sent.
func (p PAM) Prior(point int) float64 { return p.priors.of[point] }

// Label returns a point's bits under the binary reflected Gray code.
func (p PAM) Label(point int) uint8 { return bits.Reverse8(uint8(point^point>>1)) >> (8 - p.Bits) }

// pointsOfLabels is the inverse of Label.
func (p PAM) pointsOfLabels() (points [maxOrder]uint8) {
	for point := range p.Order {
		points[p.Label(point)] = uint8(point)
	}
	return points
}

// RegionWidth is the distance between neighbouring borders of the hard decision. One border is at 0.
func (p PAM) RegionWidth() float64 { return p.stretch * p.Spacing }

// decide returns the point that the hard decision picks, which is the most probable one.
func (p PAM) decide(y float64) int {
	return int(min(max(y/p.RegionWidth()+float64(p.Order)/2, 0), float64(p.Order-1)))
}

// region returns the range of y in which a point is decided.
func (p PAM) region(point int) (low, high float64) {
	low = p.stretch * (p.Level(point) - p.Spacing/2)
	high = p.stretch * (p.Level(point) + p.Spacing/2)
	if point == 0 {
		low = math.Inf(-1)
	}
	if point == p.Order-1 {
		high = math.Inf(1)
	}
	return low, high
}

// LLR returns ln P(bit is 1 | y) - ln P(bit is 0 | y), with no approximation.
func (p PAM) LLR(y float64, bit int) float64 {
	// unlikeliness is -ln P(point | y), but for a constant.
	unlikeliness := func(point int) float64 {
		distance := y - p.Level(point)
		return distance*distance/2 + p.priors.penalty(point)
	}
	// Each sum is taken relative to its largest term, which keeps it from underflowing.
	least := [2]float64{math.Inf(1), math.Inf(1)}
	var sum [2]float64
	for point := range p.Order {
		value := p.Label(point) >> bit & 1
		least[value] = min(least[value], unlikeliness(point))
	}
	for point := range p.Order {
		value := p.Label(point) >> bit & 1
		const negligible = -40
		if exponent := least[value] - unlikeliness(point); exponent > negligible {
			sum[value] += math.Exp(exponent)
		}
	}
	return least[0] - least[1] + math.Log(sum[1]/sum[0])
}

// BER returns the error probability of the hard decisions.
func (p PAM) BER() float64 {
	total := 0.0
	for sent := range p.Order {
		for decided := range p.Order {
			low, high := p.region(decided)
			mass := normalMass(low-p.Level(sent), high-p.Level(sent))
			total += p.wrongBits(sent, decided) * mass * p.Prior(sent)
		}
	}
	return total / float64(p.Bits)
}

func (p PAM) wrongBits(sent, decided int) float64 {
	return float64(bits.OnesCount8(p.Label(sent) ^ p.Label(decided)))
}

// normalMass returns P(low < Z < high), with full relative accuracy in both tails.
func normalMass(low, high float64) float64 {
	if high < 0 {
		low, high = -high, -low
	}
	return (math.Erfc(low/math.Sqrt2) - math.Erfc(high/math.Sqrt2)) / 2
}
