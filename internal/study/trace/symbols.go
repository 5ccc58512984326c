package trace

import (
	"errors"
	"fmt"
	"math"

	"scc-sim/internal/files/datafile"
)

// symbols is a record's received symbols, each with the label that was sent: its bits as a number, the first being the highest.
type symbols struct {
	values []float32
	// dimensions is 1 for real symbols, and 2 for complex ones.
	dimensions int
	bits       int
	labels     []uint16
}

func (s symbols) count() int { return len(s.values) / s.dimensions }

func (s symbols) at(i int) complex128 {
	if s.dimensions == 1 {
		return complex(float64(s.values[i]), 0)
	}
	return complex(float64(s.values[2*i]), float64(s.values[2*i+1]))
}

func (s symbols) sentBit(i int) int { return int(s.labels[i/s.bits]) >> (s.bits - 1 - i%s.bits) & 1 }

// areDecisions reports whether the received values take no more different values than the sent ones could.
func (s symbols) areDecisions() bool {
	seen := map[complex128]bool{}
	for i := 0; i < s.count() && len(seen) <= 1<<s.bits; i++ {
		seen[s.at(i)] = true
	}
	return len(seen) <= 1<<s.bits
}

// readSymbols computes LLRs from received symbols, with the constellation and the noise that the record itself shows.
func readSymbols(record datafile.Record) (reading, error) {
	s := symbols{values: record.Received, dimensions: 1}
	kind := "real"
	if record.ReceivedInPairs {
		s.dimensions, kind = 2, "complex"
	}
	sentAs, err := s.label(&record.Sent, record.SentInPairs)
	if err != nil {
		return reading{}, err
	}
	c, err := fitConstellation(s)
	if err != nil {
		return reading{}, err
	}
	r := reading{Trace: Trace{Samples: c.samples(s), Hard: s.areDecisions(), Computed: true}, sentBit: s.sentBit, symbolBits: s.bits}
	if err := checkEveryBit(r.Samples, s.bits); err != nil {
		return reading{}, err
	}
	r.Description = fmt.Sprintf("%d sent bits%s, and %d %s symbols of %d points", len(r.Samples), sentAs, s.count(), kind, 1<<s.bits)
	if !r.Hard {
		r.Description += ", whose LLRs are computed for " + c.describe(s.dimensions)
		return r, nil
	}
	for i, sample := range r.Samples {
		r.Samples[i] = float32(math.Copysign(1, float64(sample)))
	}
	r.Description += " that are hard decisions"
	return r, nil
}

// checkEveryBit refuses symbols that say nothing about one of their bits, as happens if the two are in another order or shifted.
func checkEveryBit(samples []float32, symbolBits int) error {
	wrong := make([]float64, symbolBits)
	for i, sample := range samples {
		if isWrong(sample) {
			wrong[i%symbolBits]++
		}
	}
	for _, errors := range wrong {
		if errors > unrelated*float64(len(samples)/symbolBits) {
			return errUnrelatedSymbols
		}
	}
	return nil
}

var errUnrelatedSymbols = errors.New("the received symbols say next to nothing about what was sent; " +
	"check that they are equalised, one for each sent symbol, and aligned with those, and that a symbol's bits stand together")
