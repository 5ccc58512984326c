package trace

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"scc-sim/internal/files/datafile"
)

// constellation is where the sent points arrive, and how much noise is around them. Each point lies at the mean of
// the symbols received for it. So any gain, offset, fixed rotation, labelling and uneven spacing are allowed for.
type constellation struct {
	points []point // those that were sent
	// offset is their centre, and energy their mean squared distance from it.
	offset complex128
	energy float64
	// variance is the noise's in each dimension, over all points. The noise is taken as Gaussian.
	variance float64
	// uneven says that the points differ in their noise, as those of an optical intensity do.
	uneven bool
}

type point struct {
	label           uint16
	centre          complex128
	count, variance float64
}

func squaredDistance(a, b complex128) float64 {
	return (real(a)-real(b))*(real(a)-real(b)) + (imag(a)-imag(b))*(imag(a)-imag(b))
}

func (s symbols) fewestToFit() int {
	const forEachPoint = 16
	return forEachPoint << s.bits
}

// outside yields the places and labels of the symbols that are not in a stretch.
func (s symbols) outside(leftOut stretch) iter.Seq2[int, uint16] {
	return func(yield func(int, uint16) bool) {
		for i, label := range s.labels {
			if (i < leftOut.from || i >= leftOut.to) && !yield(i, label) {
				return
			}
		}
	}
}

func fitConstellation(s symbols, leftOut stretch) (c constellation, err error) {
	used := s.count() - (leftOut.to - leftOut.from)
	if used < s.fewestToFit() {
		return c, fmt.Errorf("%d symbols are too few to find %d points and the noise; give at least %d",
			used, 1<<s.bits, s.fewestToFit())
	}
	points := make([]point, 1<<s.bits)
	for i, label := range s.outside(leftOut) {
		points[label].centre += s.at(i)
		points[label].count++
	}
	for label := range points {
		points[label].label = uint16(label)
		points[label].centre /= complex(max(points[label].count, 1), 0)
	}
	noises, err := s.noiseAround(points, leftOut)
	if err != nil {
		return c, err
	}
	c.points = slices.DeleteFunc(points, func(p point) bool { return p.count == 0 })
	for _, p := range c.points {
		c.offset += p.centre / complex(float64(len(c.points)), 0)
	}
	for _, p := range c.points {
		c.energy += p.count / float64(used) * squaredDistance(p.centre, c.offset)
	}
	if !(c.energy > 0) {
		return c, errUnrelatedSymbols
	}
	const noiseless = 1e-12 // of the energy, which keeps the LLRs finite
	c.variance = max(floats.Sum(noises)/float64(s.dimensions*(used-len(c.points))), noiseless*c.energy)
	c.shareOutNoise(noises, s)
	return c, nil
}

// noiseAround adds up, by label, the symbols' squared distances from their points.
// It refuses a symbol that would move its point and set the noise.
func (s symbols) noiseAround(points []point, leftOut stretch) ([]float64, error) {
	noises := make([]float64, len(points))
	worst, worstNoise := 0, 0.0
	for i, label := range s.outside(leftOut) {
		noise := squaredDistance(s.at(i), points[label].centre)
		noises[label] += noise
		if noise > worstNoise {
			worst, worstNoise = i, noise
		}
	}
	const (
		largestShare = 0.25 // of all the noise
		farOutside   = 100  // times the others' mean
	)
	total := floats.Sum(noises)
	isOutlier := worstNoise > largestShare*total && worstNoise > farOutside*(total-worstNoise)/float64(s.count())
	if isOutlier && !s.areDecisions() {
		return nil, fmt.Errorf("symbol %d lies far outside all the others; mend it, or cut it out", worst+1)
	}
	return noises, nil
}

// shareOutNoise gives each point with enough symbols a variance of its own, if any clearly differs from the common one.
func (c *constellation) shareOutNoise(noises []float64, s symbols) {
	const fewest, deviations, notable, leastShare = 50, 5, 0.2, 1e-3
	own := func(p point) float64 {
		return max(noises[p.label]/(float64(s.dimensions)*(p.count-1)), leastShare*c.variance)
	}
	c.uneven = !s.areDecisions() && slices.ContainsFunc(c.points, func(p point) bool {
		standardError := math.Sqrt(2 / (float64(s.dimensions) * p.count)) // of the logarithm of a variance
		return p.count >= fewest && math.Abs(math.Log(own(p)/c.variance)) > max(deviations*standardError, notable)
	})
	for i, p := range c.points {
		c.points[i].variance = c.variance
		if c.uneven && p.count >= fewest {
			c.points[i].variance = own(p)
		}
	}
}

// describe gives the gain against a constellation whose mean energy is 1.
func (c constellation) describe(dimensions int) string {
	offset := fmt.Sprintf("%.2g", real(c.offset))
	if dimensions == 2 {
		offset += fmt.Sprintf("%+.2gj", imag(c.offset))
	}
	snr := 10 * math.Log10(c.energy/float64(dimensions)/c.variance)
	deviation := fmt.Sprintf("%.3g", math.Sqrt(c.variance))
	if c.uneven {
		byVariance := func(a, b point) int { return cmp.Compare(a.variance, b.variance) }
		least, most := slices.MinFunc(c.points, byVariance), slices.MaxFunc(c.points, byVariance)
		deviation = fmt.Sprintf("%.3g to %.3g", math.Sqrt(least.variance), math.Sqrt(most.variance))
	}
	return fmt.Sprintf("a gain of %.3g, an offset of %s and noise of deviation %s (SNR %.2f dB)",
		math.Sqrt(c.energy), offset, deviation, snr)
}

// samples returns each bit's LLR, signed so that a right decision is positive: the logarithm of the chance of the
// points that agree with the sent bit, over that of the others. A point's prior is its share of the record.
func (c constellation) samples(s symbols) []float32 {
	const largest = 60 // LLR
	samples := make([]float32, 0, s.count()*s.bits)
	metrics := make([]float64, len(c.points))
	priors := make([]float64, len(c.points))
	for j, p := range c.points {
		priors[j] = math.Log(p.count) - float64(s.dimensions)/2*math.Log(p.variance)
	}
	for i, sent := range s.labels {
		received := s.at(i)
		best := math.Inf(-1)
		for j, p := range c.points {
			distance := squaredDistance(received, p.centre)
			if p.label == sent {
				distance *= 1 + 1/p.count // since this symbol has drawn its own point towards it
			}
			metrics[j] = priors[j] - distance/(2*p.variance)
			best = max(best, metrics[j])
		}
		// These are indexed by the bit's place in the label, and by whether a point has it wrong.
		var chances [datafile.MaxSymbolBits][2]float64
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

// coarsened rounds to the middle of a step, so that processors whose logarithms differ agree on a trace's digest.
func coarsened(llr float64) float32 {
	const steps = 256
	return float32((math.Floor(llr*steps) + 0.5) / steps)
}
