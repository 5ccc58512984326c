// Package trace turns the record of a real link into a channel's samples.
//
// A record holds the sent bits or symbols, and the received LLRs, hard decisions or symbols.
package trace

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"scc-sim/internal/files/datafile"
	"scc-sim/internal/quant"
)

// Trace is a record of a link, as a channel needs it.
type Trace struct {
	// Samples are LLRs, signed so that a right decision is positive.
	Samples []float32
	// Hard says that the file holds decisions, so that every sample is -1 or +1.
	Hard bool
	// Computed says that the LLRs were computed from symbols.
	Computed bool
	// NamedOtherwise says that the values were taken for LLRs under a name that does not call them so.
	NamedOtherwise bool
	// Description says what was read, for a note to the user.
	Description string
	Warnings    []string
}

func isWrong(sample float32) bool { return math.Signbit(float64(sample)) }

func countWrong(samples []float32) (wrong int) {
	for _, sample := range samples {
		if isWrong(sample) {
			wrong++
		}
	}
	return wrong
}

func errorRate(samples []float32) float64 {
	return float64(countWrong(samples)) / float64(len(samples))
}

// PreBER is the error rate of the hard decisions.
func (t Trace) PreBER() float64 { return errorRate(t.Samples) }

// Scaling says how the samples differ from true LLRs.
func (t Trace) Scaling() quant.Scaling {
	var calibration quant.Calibration
	for _, sample := range t.Samples {
		calibration.Add(sample, isWrong(sample))
	}
	return calibration.FromErrors()
}

// unrelated is the error rate from which received values say next to nothing about the sent ones.
const unrelated = 0.4

// Read reads a trace. Of the orders that the file's shapes allow, it takes the one in which the two sides match.
func Read(path string, options datafile.Options) (best Trace, fault error) {
	const clearlyBetter = 0.8
	for record, err := range datafile.ReadRecords(path, options) {
		if err != nil {
			return Trace{}, err
		}
		trace, err := interpret(record, cmp.Or(options.Sign, datafile.PositiveOne))
		switch {
		case err != nil:
			fault = cmp.Or(fault, fmt.Errorf("%s: %w", record.Name, err))
		case record.AssumedSymbolBits > 0 && trace.confirms(record):
			return trace, nil
		case record.AssumedSymbolBits > 0:
		case best.Samples == nil || trace.PreBER() < clearlyBetter*best.PreBER():
			best = trace
		}
	}
	if best.Samples == nil {
		return Trace{}, fault
	}
	return best, nil
}

// confirms reports whether the values that a record has side by side belong to one symbol, as its bits or as I and Q.
func (t Trace) confirms(record datafile.Record) bool {
	if t.Computed {
		return record.AssumedSymbolBits == 2 && !record.ReceivedInPairs
	}
	return shareSymbols(t.Samples, record.AssumedSymbolBits)
}

// reading is a trace with its sent bits, while it is checked.
type reading struct {
	Trace
	sentBit func(i int) int
	// symbolBits is how many bits belong to one received value.
	symbolBits int
}

func interpret(record datafile.Record, sign datafile.Sign) (Trace, error) {
	if len(record.Received) == 0 {
		return Trace{}, errors.New("there are no samples; give a sent bit and its LLR on each row")
	}
	r, err := readReceived(record, sign)
	slip := r.describeSlip()
	switch {
	case err != nil && slip != "":
		return Trace{}, fmt.Errorf("%w. It seems that %s", err, slip)
	case err != nil:
		return Trace{}, err
	case slip != "":
		r.Warnings = append(r.Warnings, slip+"; cut that out of the trace, unless it belongs to the link")
	}
	for i, warning := range r.Warnings {
		r.Warnings[i] = record.Name + ": " + warning
	}
	r.Warnings = append(r.Warnings, record.Warnings...)
	r.Description = fmt.Sprintf("%s: %s, with a pre-FEC BER of %.3g, from %s",
		record.Name, r.Description, r.PreBER(), record.Origin)
	return r.Trace, nil
}

// readReceived takes the received values for LLRs or hard decisions if they can be, and else for symbols.
func readReceived(record datafile.Record, sign datafile.Sign) (reading, error) {
	calledLLRs := record.Declared == datafile.LLRs
	oneForEachBit := holdsBits(&record.Sent) && record.Sent.Len() == len(record.Received)
	isComplex := record.ReceivedInPairs && !isHard(record.Received)
	switch {
	case calledLLRs && !holdsBits(&record.Sent):
		return reading{}, errors.New("a sent value is not a bit, and LLRs need the sent bits and not their symbols; " +
			"write those as 0 and 1 or as -1 and +1")
	case calledLLRs && !oneForEachBit:
		return reading{}, fmt.Errorf("the %d sent bits and the %d LLRs differ in shape; "+
			"save one for each bit, or say --received symbols", record.Sent.Len(), len(record.Received))
	case record.Declared == datafile.Symbols, !oneForEachBit, isComplex && !calledLLRs:
		return readSymbols(record)
	}
	shift := findOffset(record)
	offCentre := fmt.Sprintf("the received values lie around %.3g, so they are not signed LLRs", shift.offset)
	if shift.rulesOutLLRs() && calledLLRs {
		return reading{}, errors.New(offCentre +
			"; subtract the value that says nothing about a bit, or say --received symbols")
	}
	if shift.rulesOutLLRs() || shift.matters() && !calledLLRs {
		r, err := readSymbols(record)
		if err != nil {
			return r, fmt.Errorf("%s; as symbols, %w", offCentre, err)
		}
		return r, nil
	}
	r, err := readLLRs(record, sign)
	if shift.matters() {
		const format = "the LLRs have an offset of %.2g, without which the pre-FEC BER would be %.2g; " +
			"--received symbols computes LLRs that have none"
		r.Warnings = append(r.Warnings, fmt.Sprintf(format, shift.offset, shift.errorRateWithout()))
	}
	return r, err
}
