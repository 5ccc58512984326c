package trace

import (
	"math"
	"slices"

	"scc-sim/internal/files/datafile"
)

// shift compares the decisions at 0 with those halfway between the medians of the zeros and of the ones.
// An infinite LLR does not move a median.
type shift struct {
	offset float64
	// sent counts the zeros and the ones, and wrongAtZero those of them that a threshold at 0 gets wrong.
	sent, wrongAtZero [2]float64
	// Of the values between the two thresholds, the offset mends some and spoils the others.
	mended, spoilt float64
}

const enoughForAMedian = 1 << 14

func median(values []float32) float64 {
	slices.Sort(values)
	return float64(values[len(values)/2])
}

func findOffset(record datafile.Record) (s shift) {
	if isHard(record.Received) {
		return s
	}
	sentBit := bitsOf(&record.Sent)
	var first [2][]float32
	for i, value := range record.Received {
		bit := sentBit(i)
		s.sent[bit]++
		if len(first[bit]) < enoughForAMedian {
			first[bit] = append(first[bit], value)
		}
	}
	if s.sent[0] == 0 || s.sent[1] == 0 {
		return shift{}
	}
	zeros, ones := median(first[0]), median(first[1])
	s.offset = (zeros + ones) / 2
	// A value on the threshold is wrong half the time.
	wrongness := func(i int, threshold float64) float64 {
		towardsSent := (float64(record.Received[i]) - threshold) * (ones - zeros) * float64(2*sentBit(i)-1)
		if towardsSent == 0 {
			return 0.5
		}
		return 0.5 - math.Copysign(0.5, towardsSent)
	}
	for i := range record.Received {
		before, after := wrongness(i, 0), wrongness(i, s.offset)
		s.wrongAtZero[sentBit(i)] += before
		s.mended += max(before-after, 0)
		s.spoilt += max(after-before, 0)
	}
	return s
}

func (s shift) errorsAtZero() float64 { return s.wrongAtZero[0] + s.wrongAtZero[1] }

func (s shift) errorRateWithout() float64 {
	return (s.errorsAtZero() - s.mended + s.spoilt) / (s.sent[0] + s.sent[1])
}

// matters reports whether the offset costs a tenth of the errors, beyond chance. On true LLRs, 0 is the best threshold.
func (s shift) matters() bool {
	const notable, deviations = 0.1, 4 // the latter of McNemar's test
	saved := s.mended - s.spoilt
	return saved > notable*s.errorsAtZero() && saved > deviations*math.Sqrt(s.mended+s.spoilt)
}

// rulesOutLLRs reports whether the sign gets one of the two bits wrong nearly as often as right, as with on-off keying.
func (s shift) rulesOutLLRs() bool {
	worse := max(s.wrongAtZero[0]/s.sent[0], s.wrongAtZero[1]/s.sent[1])
	return worse > unrelated && s.matters() || worse == 1 && s.errorRateWithout() == 0
}
