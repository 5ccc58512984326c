package trace

import (
	"fmt"
	"math"
)

// constellation is where the sent points arrive, and how much noise is around them. Each point lies at the mean of the symbols
// that were received for it. So any gain, offset, fixed rotation, labelling and uneven spacing are allowed for.
type constellation struct {
	points []point // those that were sent
	// offset is their centre, and energy their mean squared distance from it.
	offset complex128
	energy float64
	// variance is the noise's in each dimension. The noise is taken as Gaussian, and as the same at all points.
	variance float64
}

type point struct {
	label  uint16
	centre complex128
	count  float64
}

func squaredDistance(a, b complex128) float64 {
	return (real(a)-real(b))*(real(a)-real(b)) + (imag(a)-imag(b))*(imag(a)-imag(b))
}

func fitConstellation(s symbols) (c constellation, err error) {
	const fewestForAPoint = 16
	if s.count() < fewestForAPoint<<s.bits {
		return c, fmt.Errorf("%d symbols are too few to find %d points and the noise; give at least %d", s.count(), 1<<s.bits, fewestForAPoint<<s.bits)
	}
	centres, counts := make([]complex128, 1<<s.bits), make([]float64, 1<<s.bits)
	for i, label := range s.labels {
		centres[label] += s.at(i)
		counts[label]++
	}
	for label, count := range counts {
		if count > 0 {
			centres[label] /= complex(count, 0)
			c.points = append(c.points, point{uint16(label), centres[label], count})
			c.offset += centres[label]
		}
	}
	c.offset /= complex(float64(len(c.points)), 0)
	for _, p := range c.points {
		c.energy += p.count / float64(s.count()) * squaredDistance(p.centre, c.offset)
	}
	if !(c.energy > 0) {
		return c, errUnrelatedSymbols
	}
	worst, worstNoise := 0, 0.0
	for i, label := range s.labels {
		noise := squaredDistance(s.at(i), centres[label])
		c.variance += noise
		if noise > worstNoise {
			worst, worstNoise = i, noise
		}
	}
	// One such symbol would move its point, and set the noise.
	const farOutside = 100 // in the squared distance
	others := (c.variance - worstNoise) / float64(s.count())
	if worstNoise > c.variance/4 && worstNoise > farOutside*others && !s.areDecisions() {
		return c, fmt.Errorf("symbol %d lies far outside all the others; mend it, or cut it out", worst+1)
	}
	const noiseless = 1e-12 // of the energy, which keeps the LLRs finite
	c.variance = max(c.variance/float64(s.dimensions*(s.count()-len(c.points))), noiseless*c.energy)
	return c, nil
}

// describe gives the gain against a constellation whose mean energy is 1.
func (c constellation) describe(dimensions int) string {
	offset := fmt.Sprintf("%.2g", real(c.offset))
	if dimensions == 2 {
		offset += fmt.Sprintf("%+.2gj", imag(c.offset))
	}
	snr := 10 * math.Log10(c.energy/float64(dimensions)/c.variance)
	return fmt.Sprintf("a gain of %.3g, an offset of %s and noise of deviation %.3g (SNR %.2f dB)", math.Sqrt(c.energy), offset, math.Sqrt(c.variance), snr)
}

// samples returns each bit's LLR, signed so that a right decision is positive: the logarithm of the chance of the points
// that agree with the sent bit, over that of the others. A point's chance beforehand is its share of the record.
func (c constellation) samples(s symbols) []float32 {
	const largest = 60 // LLR
	samples, metrics, priors := make([]float32, 0, s.count()*s.bits), make([]float64, len(c.points)), make([]float64, len(c.points))
	for j, p := range c.points {
		priors[j] = math.Log(p.count)
	}
	for i, sent := range s.labels {
		received, best := s.at(i), math.Inf(-1)
		for j, p := range c.points {
			distance := squaredDistance(received, p.centre)
			if p.label == sent {
				distance *= 1 + 1/p.count // since this symbol has drawn its own point towards it
			}
			metrics[j] = priors[j] - distance/(2*c.variance)
			best = max(best, metrics[j])
		}
		// These are indexed by the bit's place in the label, and by whether a point has it wrong.
		var chances [maxSymbolBits][2]float64
		for j, p := range c.points {
			if metrics[j] > best-largest {
				chance := math.Exp(metrics[j] - best)
				for place := range s.bits {
					chances[place][(p.label^sent)>>place&1] += chance
				}
			}
		}
		for place := s.bits - 1; place >= 0; place-- {
			llr := math.Log(chances[place][0] / chances[place][1])
			samples = append(samples, coarsened(min(max(llr, -largest), largest)))
		}
	}
	return samples
}

// coarsened rounds to the middle of a step. Processors differ in the last bit of a logarithm, and must still agree on a trace's digest.
func coarsened(llr float64) float32 {
	const steps = 256
	return float32((math.Floor(llr*steps) + 0.5) / steps)
}
