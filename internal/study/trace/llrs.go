package trace

import (
	"errors"
	"fmt"
	"math"
	"slices"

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
