package datafile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"scc-sim/internal/quant"
)

// Reader reads bits as 0 and 1, LLRs that are positive for a 1, or marks.
type Reader struct {
	// Name is the file's name in messages.
	Name string
	// Content is Bits, LLRs or Marks.
	Content Content
	// Antipodal says that the bits are written as -1 and +1.
	Antipodal bool
	// Warnings are doubts about how the file was read.
	Warnings []string

	options Options
	in      *input
	found
	count       int64
	sawNegative bool
	// bitRun counts the zeros and the ones since the last LLR that was neither.
	bitRun [2]int
}

// found is what the code for a format finds in a file.
type found struct {
	source source
	// origin says which of the file's values are read. For a trace, it follows the pairing's.
	origin string
	// content is what the file says that it holds, or empty.
	content Content
	// sample holds the first values.
	sample []float64
	// unsigned says that the values' type has no negative ones.
	unsigned bool
	// fit checks the file's shape against a block's, and may replace source and origin. It is nil if there is no shape.
	fit func(f *found, rows, columns int) error
	// checkEnd, unless nil, does the same once the number of values is known.
	checkEnd func(values int64) error
	// Shaped says that the order of the values was inferred from an array's shape.
	// MustDecode says that this order is to be believed only if the values decode in it.
	// MayBeTransposed says that MATLAB's reshape would give that shape too, in another order.
	Shaped, MustDecode, MayBeTransposed bool
	// pairings are set for a trace.
	pairings []pairing
	warning  string
}

// Open opens a file, or standard input. With Detect, it holds bits if its names, or else its first values, say so.
func Open(path string, options Options) (*Reader, error) {
	options.Content = cmp.Or(options.Content, Detect)
	options.Sign = cmp.Or(options.Sign, PositiveOne)
	in, err := openInput(path, options)
	if err != nil {
		return nil, err
	}
	r := &Reader{Name: in.name, options: options, in: in}
	r.found, err = find(in, options)
	if err == nil {
		err = r.settleContent()
	}
	if err != nil {
		r.Close()
		return nil, fmt.Errorf("%s: %w", r.Name, err)
	}
	if r.warning != "" {
		r.Warnings = append(r.Warnings, r.Name+" "+r.warning)
	}
	return r, nil
}

var errNoArrays = errors.New("--array-order is for the arrays of NumPy, MATLAB and Octave; " +
	"drop it, and save the values in the order sent")

var arrayListers = map[Format]func(*input) ([]array, error){NumPy: listNumPy, Archive: listArchive, MATLAB: listMATLAB}

func find(in *input, options Options) (found, error) {
	isFlat := in.format == Raw || in.format == Hex
	switch {
	case options.Pick != "" && isFlat:
		return found{}, errors.New("the file has no arrays or columns to choose from; drop --pick")
	case options.HexBits != 0 && in.format != Hex:
		return found{}, errors.New("--hex-bits is for hex files; drop it, or add --in-format hex")
	case options.Order != "" && isFlat:
		return found{}, errNoArrays
	case in.format == Raw:
		return findRaw(in, options)
	case in.format == Hex:
		return findHex(in, options)
	case arrayListers[in.format] != nil:
		return findInArrays(in, arrayListers[in.format], options)
	}
	return findInText(in, options)
}

func onlyValues(values []float64, a, b float64) bool {
	return !slices.ContainsFunc(values, func(value float64) bool { return value != a && value != b })
}

func isAntipodal(values []float64) bool {
	return onlyValues(values, -1, 1) && slices.Contains(values, -1)
}

func areBits(values []float64) bool { return onlyValues(values, 0, 1) || onlyValues(values, -1, 1) }

func (r *Reader) settleContent() error {
	switch {
	case r.options.Content == Information:
		r.Content = Bits
	case r.options.Content != Detect:
		r.Content = r.options.Content
	case r.content != "":
		r.Content = r.content
	case areBits(r.sample):
		r.Content = Bits
	default:
		r.Content = LLRs
	}
	r.Antipodal = r.Content == Bits && isAntipodal(r.sample)
	if r.Content == LLRs && r.unsigned {
		return errNoNegative
	}
	return nil
}

var errNoNegative = errors.New("no value is negative, so these are not signed LLRs; " +
	"subtract the value that says nothing about a bit, such as 128, and save them with a sign; " +
	"if they are marks, say --input marks")

// Close closes the file.
func (r *Reader) Close() { r.in.file.Close() }

// Sign returns the convention by which the values are read.
func (r *Reader) Sign() Sign { return r.options.Sign }

// Describe says what is read, for a note to the user.
func (r *Reader) Describe() string {
	values := r.Content.Noun()
	if r.Antipodal {
		values += " written as -1 and +1"
	}
	if r.Antipodal || r.Content == LLRs {
		values += fmt.Sprintf(", positive for a %s", r.options.Sign)
	}
	return fmt.Sprintf("%s: %s, from %s", r.Name, values, r.origin)
}

// Read fills dst, or as much of it as the file still holds. LLRs are limited to +-quant.MaxLLR.
func (r *Reader) Read(dst []float32) (int, error) {
	for i := range dst {
		value, err := r.source.next()
		if err == io.EOF {
			return i, r.checkSigns()
		}
		if err == nil {
			dst[i], err = r.convert(value)
		}
		if err != nil {
			return i, r.fault(err)
		}
		r.count++
	}
	return len(dst), nil
}

func (r *Reader) fault(cause error) error {
	return fmt.Errorf("%s %s: %w", r.Name, r.source.place(), cause)
}

var errNaN = errors.New("this is NaN; replace it, with 0 for an LLR that says nothing")

func limitLLR(value float64) float32 { return float32(min(max(value, -quant.MaxLLR), quant.MaxLLR)) }

func (r *Reader) convert(value float64) (float32, error) {
	const largestMark = 1<<24 - 1 // which a float32 holds exactly
	switch {
	case math.IsNaN(value):
		return 0, errNaN
	case r.Content == LLRs && r.continuesBits(value):
		return 0, errors.New("the values up to here are bits, and not LLRs; " +
			"save the LLRs alone, or choose them with --pick")
	case r.Content == LLRs:
		r.sawNegative = r.sawNegative || value < 0
		if r.options.Sign == PositiveZero {
			value = -value
		}
		return limitLLR(value), nil
	case r.Content == Marks && value >= 0 && value <= largestMark && value == math.Floor(value):
		return float32(value), nil
	case r.Content == Marks:
		return 0, fmt.Errorf("%g is not a mark, which is a whole number from 0 up; check --input", value)
	case r.Antipodal && math.Abs(value) == 1 && (value > 0) == (r.options.Sign == PositiveOne):
		return 1, nil
	case r.Antipodal && math.Abs(value) == 1:
		return 0, nil
	case !r.Antipodal && (value == 0 || value == 1):
		return float32(value), nil
	case r.options.Content == Detect:
		return 0, fmt.Errorf("%g is not a bit like those before it; "+
			"mend it, or save the LLRs without the bits, or if all are LLRs say --input llrs", value)
	}
	return 0, fmt.Errorf("%g is not a bit; use either 0 and 1, or -1 and +1", value)
}

// continuesBits reports whether an LLR ends a long run of zeros and ones, as where the sent bits share the array.
func (r *Reader) continuesBits(value float64) bool {
	const ofEach = 100
	if value != 0 && value != 1 {
		r.bitRun = [2]int{}
		return false
	}
	r.bitRun[int(value)]++
	return min(r.bitRun[0], r.bitRun[1]) >= ofEach
}

// checkSigns refuses LLRs with an offset, or magnitudes. The word of all zeros
// can look the same on a quiet channel, so the user may insist.
func (r *Reader) checkSigns() error {
	switch {
	case r.Content != LLRs || r.sawNegative || r.count == 0:
	case r.options.Content == Detect:
		return fmt.Errorf("%s: %w, and if every bit is the same, --input llrs", r.Name, errNoNegative)
	default:
		r.Warnings = append(r.Warnings, "no value in "+r.Name+" is negative, so every bit was received the same")
		r.sawNegative = true // so as to warn once
	}
	return nil
}

// Blocks reads a file a block at a time.
type Blocks struct {
	*Reader
	size int
}

// Fit checks the file's shape against blocks of rows x columns values, and returns a reader of those.
func (r *Reader) Fit(rows, columns int) (blocks Blocks, err error) {
	if r.fit != nil {
		err = r.fit(&r.found, rows, columns)
	}
	return Blocks{r, rows * columns}, r.withName(err)
}

// withName makes the file the subject of a fault, if there is one.
func (r *Reader) withName(fault error) error {
	if fault == nil {
		return nil
	}
	return fmt.Errorf("%s %w", r.Name, fault)
}

// Next fills the start of values with a block, and reports whether there was one.
func (b Blocks) Next(values []float32) (bool, error) {
	n, err := b.Read(values[:b.size])
	_, packed := b.source.(*packedSource)
	_, isText := b.source.(*textSource)
	isPadding := packed && n < 8 && b.count > int64(n) && !slices.Contains(values[:n], 1)
	switch {
	case err != nil, n == b.size:
		return err == nil, err
	case b.count == 0:
		return false, fmt.Errorf("%s has no values; give at least one block of %d", b.Name, b.size)
	case n == 0 && b.checkEnd != nil:
		return false, b.withName(b.checkEnd(b.count))
	case n == 0, isPadding:
		return false, nil
	}
	err = fmt.Errorf("%s ends in a partial block: block %d has %d of its %d %s; "+
		"check --code and --layout, or add the missing %d",
		b.Name, b.count/int64(b.size)+1, n, b.size, b.Content.Noun(), b.size-n)
	if b.warning != "" {
		err = fmt.Errorf("%w. Also, it %s", err, b.warning)
	} else if isText && n == 1 && len(b.sample) > 0 && b.sample[0] == 0 {
		err = fmt.Errorf("%w. If the first 0 is a column's name from pandas, save with header=False", err)
	}
	return false, err
}
