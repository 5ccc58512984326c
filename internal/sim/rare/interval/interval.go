// Package interval gives the mean of independent estimates of a BER, with its 95 % interval.
package interval

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Part is an estimate of a BER, or of a part of one, with its interval.
type Part struct{ BER, Low, High float64 }

// Plus adds two parts. Adding the ends too errs on the wide side.
func (p Part) Plus(q Part) Part { return Part{p.BER + q.BER, p.Low + q.Low, min(p.High+q.High, 1)} }

// Times scales a part.
func (p Part) Times(factor float64) Part {
	return Part{p.BER * factor, p.Low * factor, p.High * factor}
}

// UpperArm is ln(High/BER).
func (p Part) UpperArm() float64 { return math.Log(p.High / p.BER) }

// Each lists a value of each item.
func Each[T, V any](items []T, value func(T) V) []V {
	values := make([]V, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return values
}

// Mean adds in order, so that it is the same on every CPU.
func Mean(values []float64) (sum float64) {
	for _, x := range values {
		sum += x
	}
	return sum / float64(len(values))
}

// MeanOf is the Mean of Each.
func MeanOf[T any](items []T, value func(T) float64) float64 { return Mean(Each(items, value)) }

// Student is the 97.5 % point for the mean of n values, which are at least two.
func Student(n float64) float64 { return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) }

const (
	// MarkovRatio is how far above its mean a positive estimate can be with chance 2.5 %, whatever its distribution.
	MarkovRatio = 40
	// widest is the factor beyond which the log-normal form means nothing.
	widest = 1000
)

// OfProducts pools values that are each a product of many ratios, and so about log-normal. Their mean rests on rare
// high values that may not have come yet. The plain standard error knows nothing of those, but the spread of the
// logarithms does. The interval holds both the plain one and the log-normal one.
// A zero is a value whose ladder ended early.
func OfProducts(values []float64) Part {
	// A value that fell far behind says little about how high others may lie.
	// So none is taken to be further below the median than the highest is above it, or than leastReach.
	const leastReach = 4
	return OfProductsWithin(values, func(highestAbove float64) float64 { return max(highestAbove, leastReach) })
}

// OfProductsWithin is OfProducts with its own rule for how far below their median the logarithms may reach.
func OfProductsWithin(values []float64, reach func(highestAbove float64) float64) Part {
	n := float64(len(values))
	mean := Mean(values)
	if mean == 0 {
		return Part{}
	}
	var shares, logs []float64
	for _, x := range values {
		shares = append(shares, x/mean)
		if x/mean > 0 {
			logs = append(logs, math.Log(x/mean))
		}
	}
	const fewestForSpread = 3
	low, high := 1.0/MarkovRatio, float64(widest) // as factors of the mean
	if len(logs) >= fewestForSpread {
		standardError := math.Sqrt(stat.Variance(shares, nil) / n)
		plain := math.Exp(Student(n) * standardError)
		slices.Sort(logs)
		median := logs[len(logs)/2]
		least := median - reach(logs[len(logs)-1]-median)
		for i := range logs {
			logs[i] = max(logs[i], least)
		}
		below, above := logNormalInterval(logs)
		below = below * float64(len(logs)) / n // the zeros have no logarithm, but lower the mean
		low = max(min(below, 1/plain), low)
		high = min(max(above, plain), high)
	}
	return Part{mean, mean * low, min(mean*high, 1)}
}

// logNormalInterval bounds exp(mu + v/2), the mean of values whose logarithms are normal with mean mu and variance v.
// It joins Student's interval for mu and the chi-square one for v, as do Zou, Huo and Taleban (2009).
func logNormalInterval(logs []float64) (low, high float64) {
	n := float64(len(logs))
	v := stat.Variance(logs, nil)
	arm := func(p float64) float64 {
		ofMean := Student(n) * math.Sqrt(v/n)
		ofVariance := v / 2 * ((n-1)/distuv.ChiSquared{K: n - 1}.Quantile(p) - 1)
		return math.Hypot(ofMean, ofVariance)
	}
	centre := Mean(logs) + v/2
	return math.Exp(centre - arm(0.975)), math.Exp(centre + arm(0.025))
}
