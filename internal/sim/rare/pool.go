package rare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

// mean adds in order, so that it is the same on every CPU.
func mean(values []float64) (sum float64) {
	for _, x := range values {
		sum += x
	}
	return sum / float64(len(values))
}

// student is the 97.5 % point for the mean of n values, which are at least two.
func student(n float64) float64 { return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) }

// markovRatio is how far above its mean a positive estimate can be with chance 2.5 %, whatever its distribution.
const markovRatio = 40

// pooledWalks is the BER that the walks give.
type pooledWalks struct {
	Part
	// holds says that the interval was not cut off, and that the walkers are close enough for it to cover the truth.
	holds bool
}

// poolWalks gives the mean of the walkers' BERs. Each is a product of many ratios, and so about log-normal. Such a mean rests
// on rare high values that may not have come yet, of which the plain standard error knows nothing, but the spread of
// the logarithms does. The interval holds both the plain one and the log-normal one.
func poolWalks(values []float64) pooledWalks {
	const widest = 1000 // beyond this factor, the log-normal form means nothing
	const mostSigma = 3 // of the logarithms
	n, m := float64(len(values)), mean(values)
	if m == 0 {
		return pooledWalks{}
	}
	// A zero is a walker that has ended, or that met only the other kind of failure.
	var shares, logs []float64
	for _, x := range values {
		if shares = append(shares, x/m); x/m > 0 {
			logs = append(logs, math.Log(x/m))
		}
	}
	low, high, sigma := 1.0/markovRatio, float64(widest), math.Inf(1)
	if len(logs) >= 3 {
		sigma = stat.StdDev(logs, nil)
		plain := math.Exp(student(n) * math.Sqrt(stat.Variance(shares, nil)/n))
		below, above := logNormalInterval(logs)
		low, high = max(min(below*float64(len(logs))/n, 1/plain), low), min(max(above, plain), high)
	}
	return pooledWalks{Part{m, m * low, min(m*high, 1)}, high < widest && sigma <= mostSigma}
}

// logNormalInterval bounds exp(mu + v/2), the mean of values whose logarithms are normal with mean mu and variance v.
// It joins Student's interval for mu and the chi-square one for v, as do Zou, Huo and Taleban (2009).
func logNormalInterval(logs []float64) (low, high float64) {
	// One walker that fell far behind says little about how high others may lie.
	const farthestBelowMedian = 4
	slices.Sort(logs)
	least := logs[len(logs)/2] - farthestBelowMedian
	for i := range logs {
		logs[i] = max(logs[i], least)
	}
	n, v := float64(len(logs)), stat.Variance(logs, nil)
	arm := func(p float64) float64 {
		return math.Hypot(student(n)*math.Sqrt(v/n), v/2*((n-1)/distuv.ChiSquared{K: n - 1}.Quantile(p)-1))
	}
	centre := mean(logs) + v/2
	return math.Exp(centre - arm(0.975)), math.Exp(centre + arm(0.025))
}

// pooledFloors is the floor that planting gives.
type pooledFloors struct {
	Part
	pattern string
	// filled is the ratio of a bit's chances to be filled in by a miscorrection and to be wrong from the channel.
	filled       float64
	extrapolated bool
}

// withMiscorrections is the whole floor. A pattern of s bits may lack j of them, as long as it has most. If each missing bit
// changes its share by the same ratio z, that of all j is C(s, j) z^j times that of none. Only j = 0 and 1 are measured,
// and the further ratios are taken to be no higher than mostRatio.
func withMiscorrections(whole, lessOne float64, bits int, mostRatio float64) float64 {
	ber, share, ratio := whole, lessOne/float64(bits), min(lessOne/whole/float64(bits), mostRatio)
	for j := 1; 2*j < bits && whole > 0; j++ {
		ber, share = ber+combin.GeneralizedBinomial(float64(bits), float64(j))*share, share*ratio
	}
	return min(ber, 1)
}

// poolFloors takes the floor's error from a jackknife over the walkers, and its interval from a Poisson count with that error.
func poolFloors(s Samples) (pooled pooledFloors) {
	shares, bits := map[string]float64{}, 0
	for _, sample := range s {
		name := sample.Floor.Pattern
		if shares[name] += sample.Floor.Whole; shares[name] >= shares[pooled.pattern] && sample.Floor.Whole > 0 {
			pooled.pattern, bits = name, sample.Floor.Bits
		}
	}
	n := float64(len(s))
	whole, lessOne := mean(s.each(func(x Sample) float64 { return x.Floor.Whole })), mean(s.each(func(x Sample) float64 { return x.Floor.LessOne }))
	if whole == 0 {
		return pooledFloors{}
	}
	// With soft decisions, which have no grain, one survivor of a huge weight can make a ratio far above 1. Its powers would mean nothing.
	grain, mostRatio := mean(s.each(func(x Sample) float64 { return x.Floor.Grain })), 1.0
	if grain > 0 {
		mostRatio = math.Inf(1)
	}
	ber := withMiscorrections(whole, lessOne, bits, mostRatio)
	pooled.filled, pooled.extrapolated = lessOne/whole/float64(bits), bits > 4
	if n < 2 {
		pooled.Part = Part{ber, ber / markovRatio, 1}
		return pooled
	}
	leftOut := s.each(func(x Sample) float64 {
		return withMiscorrections(max(n*whole-x.Floor.Whole, 0)/(n-1), max(n*lessOne-x.Floor.LessOne, 0)/(n-1), bits, mostRatio) / ber
	})
	const mostEvents = 1e6
	z := distuv.UnitNormal.Quantile(0.975)
	events := min(max(n/((n-1)*(n-1)*stat.Variance(leftOut, nil))*math.Pow(z/student(n), 2), 0.1), mostEvents)
	bound := func(count, p float64) float64 { return ber * distuv.Gamma{Alpha: count, Beta: events}.Quantile(p) }
	// Walkers that all saw no miscorrection agree well, but a Poisson count of 0 leaves room for a mean of 3.7.
	const unseenSurvivors = 3.7
	unseen := withMiscorrections(whole, unseenSurvivors*grain/n, bits, mostRatio)
	pooled.Part = Part{ber, max(bound(events, 0.025), ber/markovRatio), min(max(bound(events+1, 0.975), unseen), 1)}
	return pooled
}
