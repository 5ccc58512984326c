package quant

import (
	"fmt"
	"math"
)

// Calibration gathers the magnitudes of a user's LLRs, to tell whether they are on the scale of true LLRs.
type Calibration struct {
	// histogram is indexed by the top bits of a float32's magnitude: 16 bins to an octave.
	histogram [1 << (31 - binShift)]float64
	count     float64
}

const binShift = 19

// Add takes more LLRs.
func (c *Calibration) Add(llrs []float32) {
	for _, llr := range llrs {
		c.histogram[math.Float32bits(llr)<<1>>(binShift+1)]++
	}
	c.count += float64(len(llrs))
}

func (c *Calibration) mean(of func(magnitude float64) float64) (sum float64) {
	for bin, count := range c.histogram {
		if count > 0 {
			sum += count * of(float64(math.Float32frombits(uint32(bin)<<binShift|1<<(binShift-1))))
		}
	}
	return sum / c.count
}

// PromisedBER is the error rate of the hard decisions if factor times each value is a true LLR.
func (c *Calibration) PromisedBER(factor float64) float64 {
	return c.mean(func(magnitude float64) float64 { return 1 / (1 + math.Exp(factor*magnitude)) })
}

// factorFor returns the factor at which the LLRs promise a given error rate.
func (c *Calibration) factorFor(ber float64) float64 {
	low, high := 1e-9, 1e9
	for range 50 {
		if middle := math.Sqrt(low * high); c.PromisedBER(middle) > ber {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// BERFromShape estimates the error rate with no knowledge of scale or sent bits, for 2-PAM in Gaussian
// noise: the second and fourth moments give the SNR. It is NaN for values of another shape.
func (c *Calibration) BERFromShape() float64 {
	second, fourth := c.mean(func(x float64) float64 { return x * x }), c.mean(func(x float64) float64 { return x * x * x * x })
	signal := math.Sqrt((3*second*second - fourth) / 2)
	return math.Erfc(math.Sqrt(signal/(second-signal)/2)) / 2
}

// ScaleWarning is empty if an LLR scale suits LLRs that have the given error rate, or if that cannot be told.
func (c *Calibration) ScaleWarning(ber, scale float64) string {
	const (
		fewestErrors = 50
		paperScale   = 2
		tolerance    = 1.35
	)
	if !(ber*c.count >= fewestErrors && ber < 0.25) {
		return ""
	}
	factor := c.factorFor(ber)
	if ratio := paperScale * factor / scale; ratio > 1/tolerance && ratio < tolerance {
		return ""
	}
	return fmt.Sprintf("the LLR scale looks wrong: at a pre-FEC BER of %.2g, true LLRs would be %.2g times these; try --llr-scale %.2g",
		ber, factor, paperScale*factor)
}
