package trace

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"scc-sim/internal/files/datafile"
)

// symbols is a record's received symbols, each with its sent label: its bits as a number, the first being the highest.
type symbols struct {
	values []float32
	// dimensions is 1 for real symbols, and 2 for complex ones.
	dimensions int
	bits       int
	labels     []uint16
	// areNumbers says that the labels are still the symbols' numbers, which may stand for their bits in several ways.
	areNumbers bool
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
	if record.ReceivedInPairs {
		return readSymbolsAs(record, 2, record.Lanes)
	}
	if record.Lanes.Count == 2 && record.Lanes.TakeTurns { // which may be I and Q, and then be rotated
		if r, err := readSymbolsAs(record, 2, datafile.Lanes{Count: 1}); err == nil {
			return r, nil
		}
	}
	return readSymbolsAs(record, 1, record.Lanes)
}

func readSymbolsAs(record datafile.Record, dimensions int, lanes datafile.Lanes) (reading, error) {
	s := symbols{values: record.Received, dimensions: dimensions}
	sentAs, err := s.label(&record.Sent, record.SentInPairs)
	if err != nil {
		return reading{}, err
	}
	if s.count()/lanes.Count < s.fewestToFit() {
		lanes.Count = 1
	}
	r := reading{sentBit: s.sentBit, symbolBits: s.bits}
	r.Trace = Trace{Samples: make([]float32, s.count()*s.bits), Hard: s.areDecisions(), Computed: true}
	var fits []string
	for number := range lanes.Count {
		lane := s.lane(lanes, number)
		c, samples, err := lane.demap()
		if err != nil {
			return reading{}, err
		}
		for i, label := range lane.labels {
			place := s.placeOf(lanes, number, i)
			s.labels[place] = label
			copy(r.Samples[place*s.bits:], samples[i*s.bits:][:s.bits])
		}
		fits = append(fits, c.describe(dimensions))
	}
	kind := map[int]string{1: "real", 2: "complex"}[dimensions]
	r.Description = fmt.Sprintf("%d sent bits%s, and %d %s symbols of %d points",
		len(r.Samples), sentAs, s.count(), kind, 1<<s.bits)
	switch {
	case r.Hard:
		for i, sample := range r.Samples {
			r.Samples[i] = float32(math.Copysign(1, float64(sample)))
		}
		r.Description += " that are hard decisions"
	case lanes.Count > 1:
		r.Description += fmt.Sprintf(" in %d lanes, whose LLRs are computed for %s",
			lanes.Count, strings.Join(fits, ", and for "))
	default:
		r.Description += ", whose LLRs are computed for " + fits[0]
	}
	return r, nil
}

// demap fits the constellation and computes the samples. A slip spoils the fit, which is then made again without it.
func (s *symbols) demap() (c constellation, samples []float32, err error) {
	if s.areNumbers {
		if err := s.relabelNumbers(); err != nil {
			return c, nil, err
		}
	}
	if c, err = fitConstellation(*s, stretch{}); err != nil {
		return c, nil, err
	}
	samples = c.samples(*s)
	if err := checkEveryBit(samples, s.bits); err != nil {
		return c, nil, err
	}
	const rounds = 2 // since the first fit blurs where the slip lies
	for range rounds {
		slip, found := firstSlip(samples)
		if !found {
			break
		}
		if better, err := fitConstellation(*s, stretch{slip.from / s.bits, slip.to / s.bits}); err == nil {
			c, samples = better, better.samples(*s)
		}
	}
	return c, samples, nil
}

// checkEveryBit refuses symbols that say nothing about one of their bits, as when they are shifted or out of order.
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
	"check that they are equalised, one for each sent symbol, and aligned with those, " +
	"and that a symbol's bits stand together")

// Each lane or polarisation has a gain, a phase and noise of its own.

// placeOf returns the place of a lane's i-th symbol among all.
func (s symbols) placeOf(lanes datafile.Lanes, lane, i int) int {
	if lanes.TakeTurns {
		return i*lanes.Count + lane
	}
	return lane*(s.count()/lanes.Count) + i
}

// lane returns one lane's symbols.
func (s symbols) lane(lanes datafile.Lanes, number int) symbols {
	if lanes.Count == 1 {
		return s
	}
	lane := s
	lane.values, lane.labels = nil, nil
	for i := range s.count() / lanes.Count {
		place := s.placeOf(lanes, number, i)
		lane.values = append(lane.values, s.values[place*s.dimensions:][:s.dimensions]...)
		lane.labels = append(lane.labels, s.labels[place])
	}
	return lane
}
