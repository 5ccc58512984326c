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
	imaginary   func() (source, error)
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

// MaxSymbolBits is the most bits that a symbol has, in 4096-QAM.
const MaxSymbolBits = 12

// arrangement is a way in which an array's axes may hold the values in the order sent.
type arrangement struct {
	// axes are listed from the slowest to change to the fastest.
	axes    []int
	meaning string
}

// symbolColumns is a reading that only decoding can confirm, since the rows may as well be frames.
const symbolColumns = "a symbol in each column"

// arrangements returns the ways in which an array can hold blocks of rows x columns values, those by rows first.
// Exact says that in the first way, the last axes have just the lengths of a block or of its rows.
func (a array) arrangements(rows, columns int64) (ways []arrangement, exact bool) {
	add := func(fits bool, meaning string, axes ...int) {
		if fits && !slices.ContainsFunc(ways, func(way arrangement) bool { return slices.Equal(way.axes, axes) }) {
			ways = append(ways, arrangement{axes, meaning})
		}
	}
	lengths := a.lengths()
	block := rows * columns
	switch last := len(lengths) - 1; {
	case len(lengths) <= 1:
		add(true, "in order", a.axesIn(ByRows)...)
	case len(lengths) == 2:
		height, width := lengths[0], lengths[1]
		exact = width == block || width == columns
		severalRows := width%columns == 0 && width < block
		sideBySide := height == rows && width%columns == 0     // blocks, which are then no rows at all
		reshaped := severalRows && (a.matlab || a.columnMajor) // which fills columns first
		add(width == block, "a block in each row", 0, 1)
		add(severalRows, "row by row", 0, 1)
		add(width <= MaxSymbolBits, "a symbol in each row", 0, 1)
		add(sideBySide, "row by row", 0, 1)
		add(height == block, "a block in each column", 1, 0)
		add(!exact && height == columns, "a row of a block in each column", 1, 0)
		add(!exact && height <= MaxSymbolBits && width > MaxSymbolBits, symbolColumns, 1, 0)
		add(!exact && (reshaped || sideBySide), "column by column", 1, 0)
	default:
		upright, turned := []int64{rows, columns}, []int64{columns, rows}
		transposed := rows != columns && slices.Equal(lengths[1:], turned)
		isBlockwise := !transposed && (product(lengths[1:]) == block || product(lengths[last-1:]) == block)
		exact = isBlockwise && (lengths[last] == columns || lengths[last] > MaxSymbolBits)
		add(isBlockwise, "block by block and row by row", a.axesIn(ByRows)...)
		add(slices.Equal(lengths[:last], upright), "a block in each page, row by row", 2, 0, 1)
		add(rows != columns && slices.Equal(lengths[:last], turned),
			"a block in each page, with its rows as columns", 2, 1, 0)
	}
	return ways, exact
}

// chooseArrangement returns the only way that fits, or the one that the user or the array's own language declares.
func (a array) chooseArrangement(rows, columns int, options Options) (arrangement, error) {
	const remedy = "say --array-order rows or --array-order columns, which is MATLAB's x(:)"
	ways, exact := a.arrangements(int64(rows), int64(columns))
	// Information bits are not symbols, so a few rows from NumPy are more likely several messages.
	if options.Content == Information && !a.matlab && !a.columnMajor {
		ways = slices.DeleteFunc(ways, func(way arrangement) bool { return way.meaning == symbolColumns })
	}
	switch {
	case parsePick(options.Pick).all:
		return arrangement{a.axesIn(ByRows), ByRows.meaning()}, nil
	case options.Order == ByRows && len(ways) > 0 && ways[0].goesAlongRows():
		return ways[0], nil
	case options.Order != "":
		return arrangement{a.axesIn(options.Order), options.Order.meaning()}, nil
	case len(ways) == 0:
		return arrangement{}, fmt.Errorf("has shape %v, but a block of this code is %d x %d; "+
			"check --code and --layout, or %s", a.shape, rows, columns, remedy)
	case len(ways) > 1 && (a.matlab || !exact):
		return arrangement{}, fmt.Errorf("has shape %v, which may mean %s or %s; %s",
			a.shape, ways[0].meaning, ways[1].meaning, remedy)
	}
	return ways[0], nil
}

func (way arrangement) goesAlongRows() bool {
	return len(way.axes) < 2 || way.axes[len(way.axes)-1] != 0
}

// fit puts the source's elements in the order sent, if the array's shape leaves no doubt about it.
func (s *arraySource) fit(f *found, rows, columns int, options Options) error {
	way, err := s.chooseArrangement(rows, columns, options)
	if err != nil {
		return err
	}
	if err := s.reorder(way.axes); err != nil || len(way.axes) < 2 {
		return err
	}
	f.origin += ", " + way.meaning
	if options.Order != "" || parsePick(options.Pick).all {
		return nil
	}
	lengths := s.lengths()
	_, exact := s.arrangements(int64(rows), int64(columns))
	fitsReshape := lengths[0] == int64(columns) || lengths[0]%int64(rows*columns) == 0 && !exact
	f.Shaped = true
	f.MustDecode = way.meaning == symbolColumns
	f.MayBeTransposed = s.matlab && way.goesAlongRows() && fitsReshape
	if width := lengths[way.axes[1]]; s.isMatrix() && width <= MaxSymbolBits && s.isTable(f.sample, int(width)) {
		return fmt.Errorf("has shape %v, and its columns or rows are not one sequence; choose one, as in --pick 2",
			s.shape)
	}
	return nil
}

// isTable tells a table, such as a trace, from a matrix with a symbol in each row. The sample is in the stored order.
func (s *arraySource) isTable(sample []float64, width int) bool {
	if s.held != nil {
		sample = make([]float64, min(s.total, bufferSize))
		for n := range sample {
			sample[n] = s.heldValue(int64(n))
		}
	}
	columns := make([][]float64, width)
	for i, value := range sample {
		columns[i%width] = append(columns[i%width], value)
	}
	return len(columns[0]) >= fewestRowsToJudge && (!alike(columns) || areBothEnds(columns))
}
