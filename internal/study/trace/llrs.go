package trace

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"scc-sim/internal/files/datafile"
	"scc-sim/internal/kernel/rng"
)

func onlyValues(values []float32, a, b float32) bool {
	return !slices.ContainsFunc(values, func(value float32) bool { return value != a && value != b })
}

// isHard reports whether values are all 0 or 1, or all -1 or +1.
func isHard(values []float32) bool { return onlyValues(values, 0, 1) || onlyValues(values, -1, 1) }

func holdsBits(sent *datafile.Sequence) bool { return isHard(sent.Levels) }

func bitsOf(sent *datafile.Sequence) func(i int) int {
	return func(i int) int {
		if sent.At(i) == 1 {
			return 1
		}
		return 0
	}
}

// readLLRs reads one LLR or hard decision for each sent bit. It overwrites the received values.
func readLLRs(record datafile.Record, sign datafile.Sign) (reading, error) {
	samples := record.Received
	areBits := onlyValues(samples, 0, 1)
	r := reading{sentBit: bitsOf(&record.Sent), symbolBits: 1}
	r.Samples = samples
	r.Hard = isHard(samples)
	r.NamedOtherwise = record.Declared == datafile.Detect
	for i, value := range samples {
		sent := float32(2*r.sentBit(i) - 1)
		switch {
		case areBits:
			samples[i] = (2*value - 1) * sent
		case value == 0: // which is right or wrong by the toss of a coin, whatever was sent
			samples[i] = math.Float32frombits(uint32(rng.Key(0).At(uint64(i))) << 31)
		case sign == datafile.PositiveZero:
			samples[i] = -value * sent
		default:
			samples[i] = value * sent
		}
	}
	share := r.PreBER()
	received := "their LLRs, positive for a " + string(sign)
	switch {
	case areBits && share > unrelated:
		return r, fmt.Errorf("%.0f %% of the received bits differ from the sent; "+
			"check that they are aligned, and not inverted", 100*share)
	case areBits:
		received = "their hard decisions"
	case share > 1-unrelated:
		return reading{}, fmt.Errorf("%.0f %% of the LLRs contradict their bits, so the sign is the other way; "+
			"add --llr-sign %s", 100*share, sign.Other())
	case share > unrelated:
		return r, errors.New("the LLRs say next to nothing about the bits; " +
			"check that they are signed LLRs, and aligned with the bits")
	case r.Hard:
		received = "their hard decisions, +1 for a " + string(sign)
	}
	r.Description = fmt.Sprintf("%d sent bits and %s", len(samples), received)
	return r, nil
}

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

// shareSymbols reports whether each so many samples in a row seem to belong to one symbol. The bits of a
// symbol differ in how well they are protected, or suffer together. The samples of separate frames do neither.
func shareSymbols(samples []float32, symbolBits int) bool {
	const (
		deviations, unlike = 5, 1.25
		enoughSymbols      = 1 << 18
		limit              = 1e4 // without which a few infinite LLRs would decide
	)
	symbols := min(len(samples)/symbolBits, enoughSymbols)
	byPlace := make([][]float64, symbolBits)
	errors := make([]float64, symbolBits)
	for i, sample := range samples[:symbols*symbolBits] {
		place := i % symbolBits
		byPlace[place] = append(byPlace[place], float64(min(max(sample, -limit), limit)))
		if isWrong(sample) {
			errors[place]++
		}
	}
	var sums []float64
	for place, values := range byPlace {
		sums = append(sums, floats.Sum(values))
		correlation := stat.Correlation(values, byPlace[(place+1)%symbolBits], nil)
		if math.Abs(correlation)*math.Sqrt(float64(symbols)) > deviations {
			return true
		}
	}
	most, fewest := slices.Max(errors), slices.Min(errors)
	errorsDiffer := most > unlike*fewest && most-fewest > deviations*math.Sqrt(most+fewest)
	return errorsDiffer || slices.Max(sums) > unlike*slices.Min(sums)
}
