package datafile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
)

// array is an array of NumPy, MATLAB or Octave that has not been read yet.
type array struct {
	name    string
	shape   []int64
	element element
	// columnMajor says that the first index changes fastest in the file, as in Fortran.
	columnMajor bool
	// matlab says that the user counts from 1, and thinks in columns.
	matlab bool
	// A complex array either has each imaginary part after its real one, or has them in an array of their own.
	interleaved bool
	imaginary   func() (array, error)
	// fault says why the array cannot be read, or is nil. It may then hold up to hiddenSize numbers.
	fault      error
	hiddenSize int64
	// open returns the elements, and nothing after them. That of a lone .npy file can be called only once.
	open func() (io.Reader, error)
}

// unknownSize is the hiddenSize of what may hold anything.
const unknownSize = 1 << 56

var errNotNumbers = errors.New("this is not a full array of numbers; " +
	"save the values as one, outside any cell, table or array of structs")

func (a array) isMatrix() bool  { return len(a.lengths()) == 2 }
func (a array) isComplex() bool { return a.interleaved || a.imaginary != nil }

// size is how many numbers the array holds, or may hold.
func (a array) size() int64 {
	if a.fault != nil {
		return a.hiddenSize
	}
	return product(a.shape)
}

// check reports why the array cannot be read.
func (a array) check() error {
	if a.fault == nil && product(a.shape) == 0 {
		a.fault = errors.New("the array is empty; save it again, with its values")
	}
	if a.fault != nil && a.name != "" {
		return fmt.Errorf("%s: %w", tablein.Quote(a.name), a.fault)
	}
	return a.fault
}

const (
	maxArrays = 1000 // that are listed of a file
	maxDepth  = 16   // of structs within structs
	maxAxes   = 32
	maxSize   = 1e17 // elements, whose bytes an int64 can count
)

var errTooManyArrays = fmt.Errorf("the file has more than the limit of %d arrays; save the one that you need",
	maxArrays)

func checkShape(shape []int64) error {
	size := 1.0
	for _, length := range shape {
		size *= float64(max(length, 1))
		if length < 0 || size > maxSize || len(shape) > maxAxes {
			return errors.New("the array's shape is impossible; save it again")
		}
	}
	return nil
}

func product(lengths []int64) int64 {
	total := int64(1)
	for _, length := range lengths {
		total *= length
	}
	return total
}

// lengths is the shape without the axes of length 1, which say nothing. The axes of an order are places in it.
func (a array) lengths() []int64 {
	return slices.DeleteFunc(slices.Clone(a.shape), func(length int64) bool { return length == 1 })
}

// axesIn lists the axes from the slowest to change to the fastest.
func (a array) axesIn(order Order) []int { return order.axes(len(a.lengths())) }

func (a array) storedOrder() Order {
	if a.columnMajor {
		return ByColumns
	}
	return ByRows
}

// renumber returns a function from an element's number in one order of the axes to its number in another.
func (a array) renumber(from, to []int) func(n int64) int64 {
	if slices.Equal(from, to) {
		return func(n int64) int64 { return n }
	}
	lengths := a.lengths()
	strides := make([]int64, len(lengths))
	step := int64(1)
	for _, axis := range slices.Backward(to) {
		strides[axis] = step
		step *= lengths[axis]
	}
	return func(n int64) (other int64) {
		for _, axis := range slices.Backward(from) {
			other += n % lengths[axis] * strides[axis]
			n /= lengths[axis]
		}
		return other
	}
}

func (a array) String() string {
	name, kind := "the array", a.element.String()
	if a.name != "" {
		name = "array " + tablein.Quote(a.name)
	}
	if a.isComplex() {
		kind = "complex " + kind
	}
	return fmt.Sprintf("%s (%s, shape %v)", name, kind, a.shape)
}

// arraySource gives an array's elements.
type arraySource struct {
	array
	stream rawSource
	// held is the whole array if it is not read in the stored order. storedAt then finds the n-th element in it.
	held         []byte
	storedAt     func(n int64) int64
	count, total int64
}

func (a array) newSource() (*arraySource, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	data, err := a.open()
	if err != nil {
		return nil, err
	}
	stream := rawSource{bytes: bufio.NewReaderSize(data, bufferSize), element: a.element}
	return &arraySource{array: a, stream: stream, total: product(a.shape) * a.numbersInElement()}, nil
}

func (a array) numbersInElement() int64 {
	if a.interleaved {
		return 2
	}
	return 1
}

// reorder makes the source go through the axes in another order, for which it reads the whole array.
func (s *arraySource) reorder(axes []int) (err error) {
	stored := s.axesIn(s.storedOrder())
	if slices.Equal(axes, stored) {
		return nil
	}
	size := s.total * int64(s.element.size)
	if size > maxInMemory {
		return errors.New("must be reordered in memory, and is larger than the limit of 1 GiB for that; " +
			"save it as a flat vector, in the order sent")
	}
	if s.held, err = io.ReadAll(io.LimitReader(s.stream.bytes, size)); err != nil {
		return fmt.Errorf("cannot be read: %w", err)
	}
	if int64(len(s.held)) < size {
		return fmt.Errorf("ends short of its shape %v; copy it again", s.shape)
	}
	s.storedAt = s.renumber(axes, stored)
	return nil
}

func (s *arraySource) heldValue(n int64) float64 {
	return s.element.decode(s.held[s.storedAt(n)*int64(s.element.size):])
}

func (s *arraySource) next() (float64, error) {
	if s.count == s.total {
		_, err := s.stream.bytes.Peek(1) // which also verifies a checksum
		return 0, cmp.Or(err, errors.New("more data follows the array; save one array to a file"))
	}
	s.count++
	if s.held != nil {
		return s.heldValue(s.count - 1), nil
	}
	value, err := s.stream.next()
	if err == io.EOF || err == errPartialValue {
		err = fmt.Errorf("the file ends here, short of its shape %v; copy it again", s.shape)
	}
	return value, err
}

// place gives the last element's index as its user would type it.
func (s *arraySource) place() string {
	n := max(s.count-1, 0) / s.numbersInElement()
	if s.held != nil {
		n = s.storedAt(n)
	}
	first, format := int64(0), "element [%s]"
	if s.matlab {
		first, format = 1, "element (%s)"
	}
	index := make([]string, len(s.shape))
	for _, axis := range slices.Backward(s.storedOrder().axes(len(s.shape))) {
		index[axis] = fmt.Sprint(first + n%s.shape[axis])
		n /= s.shape[axis]
	}
	place := fmt.Sprintf(format, strings.Join(index, ", "))
	if s.name != "" {
		place += " of " + tablein.Quote(s.name)
	}
	return place
}
