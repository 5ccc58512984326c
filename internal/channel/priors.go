package channel

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// priors is a Maxwell-Boltzmann distribution: the points a = ±1, ±3, ...
// have probabilities in proportion to exp(-νa²).
type priors struct {
	order int
	nu    float64
	of    []float64 // by point
}

func newPriors(order int, nu float64) priors {
	p := priors{order, nu, make([]float64, order)}
	for point := range order {
		p.of[point] = math.Exp(-p.penalty(point))
	}
	floats.Scale(1/floats.Sum(p.of), p.of)
	return p
}

// priorsWithEntropy takes bits a symbol, above 1 and up to log2(order).
func priorsWithEntropy(order int, entropy float64) priors {
	const bisections = 60
	low, high := 0.0, 8.0 // a ν at which the entropy is 1 to every digit
	if entropy >= math.Log2(float64(order)) {
		return newPriors(order, 0)
	}
	for range bisections {
		middle := (low + high) / 2
		if stat.Entropy(newPriors(order, middle).of)/math.Ln2 > entropy {
			low = middle
		} else {
			high = middle
		}
	}
	return newPriors(order, low)
}

// square is a point's a².
func (p priors) square(point int) float64 {
	a := 2*point + 1 - p.order
	return float64(a * a)
}

// penalty is -ln of a point's probability, but for a constant.
func (p priors) penalty(point int) float64 { return p.nu * p.square(point) }

// meanSquare is the mean of a².
func (p priors) meanSquare() (mean float64) {
	for point, probability := range p.of {
		mean += probability * p.square(point)
	}
	return mean
}
