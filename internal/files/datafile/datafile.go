// Package datafile streams users' bits, LLRs and traces to and from files, in the forms that NumPy,
// pandas, MATLAB, Octave, GNU Radio and Verilog simulators write.
//
// Open finds a file's format and the values that are meant, Reader.Fit puts them in the order of
// a code's blocks, and Reader.Describe tells the user what was understood. ReadRecords reads a trace.
//
// What a file or an option declares is followed. What has only one reading is inferred, and described.
// The rest is refused.
package datafile

import (
	"cmp"
	"slices"
)

// Sign names the bit that a positive value stands for, among LLRs or bits written as -1 and +1.
type Sign string

// The conventions. The paper's is PositiveOne; MATLAB's demodulators give PositiveZero.
const (
	PositiveOne  Sign = "one"
	PositiveZero Sign = "zero"
)

// Signs lists the conventions' names.
var Signs = []string{string(PositiveOne), string(PositiveZero)}

// Other returns the other convention.
func (s Sign) Other() Sign {
	if s == PositiveOne {
		return PositiveZero
	}
	return PositiveOne
}

// Content is what a file's values are.
type Content string

// The contents.
const (
	Detect Content = "auto"
	Bits   Content = "bits"
	LLRs   Content = "llrs"
	// Marks are whole numbers that each hold a hard decision and what a quantiser made of its LLR.
	Marks Content = "marks"
	// Information is Bits for an encoder. Where a file has both, it means the sent bits and not the received.
	Information Content = "information"
	// Symbols are the received amplitudes of a trace, real or complex.
	Symbols Content = "symbols"
	pairs   Content = "pairs" // a trace: what was sent, and what was received
)

var nouns = map[Content]string{LLRs: "LLRs", Information: "bits", Detect: "values", pairs: "values"}

// Noun names the content in a sentence.
func (c Content) Noun() string { return cmp.Or(nouns[c], string(c)) }

func (c Content) isSoft() bool { return c == LLRs || c == Marks }

// Order is a way through an array's elements.
type Order string

// The orders. ByRows is that of NumPy's ravel(), and ByColumns that of MATLAB's x(:).
const (
	ByRows    Order = "rows"
	ByColumns Order = "columns"
)

// Orders lists their names.
var Orders = []string{string(ByRows), string(ByColumns)}

func (o Order) meaning() string {
	if o == ByColumns {
		return "column by column"
	}
	return "row by row"
}

// axes lists so many axes, from the slowest to change to the fastest.
func (o Order) axes(count int) (axes []int) {
	for axis := range count {
		axes = append(axes, axis)
	}
	if o == ByColumns {
		slices.Reverse(axes)
	}
	return axes
}

// ReceivedKinds lists what a trace's received values may be said to be.
var ReceivedKinds = []string{string(Detect), string(LLRs), string(Symbols)}

// Options settle what a file leaves open. Each may be empty.
type Options struct {
	Content Content
	// Format overrides the file's ending.
	Format Format
	// RawType is one of RawTypes. It says that the file is binary and has no header.
	RawType string
	// Pick lists, with commas, names of arrays or columns, or numbers of columns from 1. "all" means every value.
	Pick string
	Sign Sign
	// Order overrides what an array's shape suggests.
	Order Order
	// HexBits is the width of a hex file's words.
	HexBits int
	// Received is one of ReceivedKinds, for a trace.
	Received Content
}

// Pipe is the path that stands for standard input or output.
const Pipe = "-"

// source gives a file's numbers in order.
type source interface {
	// next returns io.EOF at the end.
	next() (float64, error)
	// place says where the last number was.
	place() string
}

// bufferSize is also how much of a file is looked at to tell its format, columns and content.
const bufferSize = 1 << 16

// firstValues returns a source's values up to its end or its first fault.
func firstValues(s source) (values []float64) {
	for value, err := s.next(); err == nil; value, err = s.next() {
		values = append(values, value)
	}
	return values
}
