package datafile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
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

var errNotNumbers = errors.New("this is not a full array of numbers; save the values as one, outside any cell, table or array of structs")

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

// maxDepth bounds how deep within structs an array is looked for.
const maxDepth = 16

const maxAxes = 32

var errImpossibleShape = errors.New("the array's shape is impossible; save it again")

func checkShape(shape []int64) error {
	size := 1.0
	for _, length := range shape {
		if size *= float64(max(length, 1)); length < 0 || size > 1e17 || len(shape) > maxAxes {
			return errImpossibleShape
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

// longAxes returns the axes that say something, which are those of a length other than 1, and their lengths.
func (a array) longAxes() (axes []int, lengths []int64) {
	for axis, length := range a.shape {
		if length != 1 {
			axes, lengths = append(axes, axis), append(lengths, length)
		}
	}
	return axes, lengths
}

// axesOf lists the long axes from the slowest to change to the fastest.
func (a array) axesOf(way arrangement) (order []int) {
	axes, _ := a.longAxes()
	for _, place := range way.order {
		order = append(order, axes[place])
	}
	return order
}

func (a array) axesIn(order Order) []int {
	axes, _ := a.longAxes()
	return a.axesOf(order.arrangement(len(axes)))
}

// storedOrder lists the long axes as the file has them.
func (a array) storedOrder() []int {
	if a.columnMajor {
		return a.axesIn(ByColumns)
	}
	return a.axesIn(ByRows)
}

// strides gives the step along each axis, for elements that lie in some order of the axes.
func (a array) strides(order []int) []int64 {
	strides, step := make([]int64, len(a.shape)), int64(1)
	for _, axis := range slices.Backward(order) {
		strides[axis], step = step, step*a.shape[axis]
	}
	return strides
}

// offsetOf takes the n-th element in some order of the axes, and returns its place under the strides of another.
func (a array) offsetOf(n int64, order []int, strides []int64) (offset int64) {
	if len(order) == 1 {
		return n
	}
	for _, axis := range slices.Backward(order) {
		offset, n = offset+n%a.shape[axis]*strides[axis], n/a.shape[axis]
	}
	return offset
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
	// order lists the long axes from the slowest to change to the fastest.
	order []int
	// held is the whole array if order is not the stored one, and heldStrides are the steps in it along each axis.
	held         []byte
	heldStrides  []int64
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
	return &arraySource{array: a, stream: stream, order: a.storedOrder(), total: product(a.shape) * a.numbersInElement()}, nil
}

func (a array) numbersInElement() int64 {
	if a.interleaved {
		return 2
	}
	return 1
}

// reorder makes the source go through the axes in another order, for which it reads the whole array.
func (s *arraySource) reorder(order []int) error {
	if slices.Equal(order, s.order) {
		return nil
	}
	size := int64(s.element.size)
	if s.total*size > maxInMemory {
		return errors.New("must be reordered in memory, and is larger than the limit of 1 GiB for that; save it as a flat vector, in the order sent")
	}
	var err error
	if s.held, err = io.ReadAll(io.LimitReader(s.stream.bytes, s.total*size)); err != nil {
		return fmt.Errorf("cannot be read: %w", err)
	}
	if int64(len(s.held)) < s.total*size {
		return fmt.Errorf("ends short of its shape %v; copy it again", s.shape)
	}
	s.heldStrides, s.order = s.strides(s.order), order
	return nil
}

func (s *arraySource) next() (float64, error) {
	if s.count == s.total {
		if _, err := s.stream.bytes.Peek(1); err != nil { // which also verifies a checksum
			return 0, err
		}
		return 0, errors.New("more data follows the array; save one array to a file")
	}
	if s.count++; s.held != nil {
		offset := s.offsetOf(s.count-1, s.order, s.heldStrides)
		return s.element.decode(s.held[offset*int64(s.element.size):]), nil
	}
	value, err := s.stream.next()
	if err == io.EOF || err == errPartialValue {
		err = fmt.Errorf("the file ends here, short of its shape %v; copy it again", s.shape)
	}
	return value, err
}

// place gives the last element's index as its user would type it.
func (s *arraySource) place() string {
	index, rest := make([]int64, len(s.shape)), max(s.count-1, 0)/s.numbersInElement()
	for _, axis := range slices.Backward(s.order) {
		length := max(s.shape[axis], 1)
		index[axis], rest = rest%length, rest/length
	}
	first, brackets := int64(0), "[%s]"
	if s.matlab {
		first, brackets = 1, "(%s)"
	}
	var numbers []string
	for _, i := range index {
		numbers = append(numbers, strconv.FormatInt(first+i, 10))
	}
	place := "element " + fmt.Sprintf(brackets, strings.Join(numbers, ", "))
	if s.name != "" {
		place += " of " + tablein.Quote(s.name)
	}
	return place
}
