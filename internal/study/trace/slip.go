package trace

import (
	"fmt"
	"math"
)

// A slip is a bit or a symbol that the receiver drops or repeats, or a jump of its phase.
// From there on, about half of the bits are wrong.

// stretch is the samples from one place up to another.
type stretch struct{ from, to int }

// firstSlip finds the first long stretch in which the errors are more like coin tosses than like those of a working
// link. It is Page's cumulative sum of the log-likelihood ratio of the two, which restarts wherever it falls below 0.
func firstSlip(samples []float32) (found stretch, ok bool) {
	const (
		working = 0.1 // an error rate
		// Some 400 tossed bits reach this, and a usual burst does not.
		alarm = 200
	)
	ifWrong, ifRight := math.Log(0.5/working), math.Log(0.5/(1-working))
	var sum, peak float64
	for i, sample := range samples {
		if isWrong(sample) {
			sum += ifWrong
		} else {
			sum += ifRight
		}
		switch {
		case sum > peak:
			peak = sum
			found.to = i + 1
		case peak >= alarm && sum < peak-alarm:
			return found, true
		case peak < alarm && sum <= 0:
			sum, peak = 0, 0
			found = stretch{i + 1, i + 1}
		}
	}
	if peak >= alarm && peak-sum < alarm/10 { // only chance has kept it from the end
		found.to = len(samples)
	}
	return found, peak >= alarm
}

// lag returns how many bits late the received values are at a stretch's start, or 0 if no small delay explains them.
func (r reading) lag(s stretch) int {
	const furthest, compared, matching = 4096, 300, 0.2
	from := s.from + (min(s.to-s.from, 2*compared)-compared)/2
	for distance := r.symbolBits; distance <= furthest; distance += r.symbolBits {
		for _, lag := range []int{distance, -distance} {
			tried, differing := 0, 0
			for i := max(from, lag); tried < compared && i < min(s.to, len(r.Samples)+lag); i++ {
				decision := r.sentBit(i)
				if isWrong(r.Samples[i]) {
					decision ^= 1
				}
				tried++
				differing += decision ^ r.sentBit(i-lag)
			}
			if tried == compared && float64(differing) < matching*compared {
				return lag
			}
		}
	}
	return 0
}

// describeSlip is empty if there is none.
func (r reading) describeSlip() string {
	s, found := firstSlip(r.Samples)
	if !found {
		return ""
	}
	place := fmt.Sprintf("from about bit %d", s.from+1)
	if r.symbolBits > 1 {
		place += fmt.Sprintf(" (symbol %d)", s.from/r.symbolBits+1)
	}
	if s.to < len(r.Samples) {
		place += fmt.Sprintf(" to bit %d", s.to)
	} else {
		place += " to the end"
	}
	percentWrong := 100 * errorRate(r.Samples[s.from:s.to])
	text := fmt.Sprintf("there is a slip or an outage: %s, %.0f %% of the bits are wrong", place, percentWrong)
	if lag := r.lag(s); lag > 0 {
		text = fmt.Sprintf("there is a slip: %s, the received bits are late by %d", place, lag)
	} else if lag < 0 {
		text = fmt.Sprintf("there is a slip: %s, the received bits are early by %d", place, -lag)
	}
	const fewestForARate = 1000
	if s.from >= fewestForARate {
		text += fmt.Sprintf(", and the pre-FEC BER before that is %.2g", errorRate(r.Samples[:s.from]))
	}
	return text
}
