package datafile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/x448/float16"
)

// numberKind is a family of binary numbers, by NumPy's letter for it.
type numberKind byte

const (
	boolean  numberKind = 'b'
	signed   numberKind = 'i'
	unsigned numberKind = 'u'
	floating numberKind = 'f'
)

// element is the way that one number is stored.
type element struct {
	kind      numberKind
	size      int // in bytes
	bigEndian bool
}

var (
	float32Element = element{kind: floating, size: 4}
	kindNames      = map[numberKind]string{signed: "int", unsigned: "uint", floating: "float"}
)

// String gives the element's name among RawTypes.
func (e element) String() string {
	switch {
	case e.kind == boolean:
		return "bool"
	case e.bigEndian && e.size > 1:
		return fmt.Sprintf("%s%d-be", kindNames[e.kind], 8*e.size)
	}
	return fmt.Sprintf("%s%d", kindNames[e.kind], 8*e.size)
}

// The raw types that hold eight bits in a byte.
const (
	packedHighFirst = "packed"
	packedLowFirst  = "packed-lsb"
)

// RawTypes lists what a binary file with no header may hold. Numbers are little-endian unless the name ends in -be.
var RawTypes, rawElements = listRawTypes()

func listRawTypes() ([]string, map[string]element) {
	names := []string{packedHighFirst, packedLowFirst}
	elements := map[string]element{}
	for _, bigEndian := range []bool{false, true} {
		for _, kind := range []numberKind{unsigned, signed, floating} {
			for size := 1; size <= 8; size *= 2 {
				if e := (element{kind, size, bigEndian}); size > 1 || kind != floating && !bigEndian {
					names = append(names, e.String())
					elements[e.String()] = e
				}
			}
		}
	}
	return names, elements
}

// decode returns the number at the start of data.
func (e element) decode(data []byte) float64 {
	var bytes [8]byte
	copy(bytes[:], data[:e.size])
	unusedBits := 64 - 8*e.size
	raw := binary.LittleEndian.Uint64(bytes[:])
	if e.bigEndian {
		raw = binary.BigEndian.Uint64(bytes[:]) >> unusedBits
	}
	switch {
	case e.kind == signed:
		return float64(int64(raw<<unusedBits) >> unusedBits)
	case e.kind != floating:
		return float64(raw)
	case e.size == 2:
		return float64(float16.Frombits(uint16(raw)).Float32())
	case e.size == 4:
		return float64(math.Float32frombits(uint32(raw)))
	}
	return math.Float64frombits(raw)
}

// decodeAll returns the whole numbers of elements in data.
func (e element) decodeAll(data []byte) (values []float64) {
	for ; len(data) >= e.size; data = data[e.size:] {
		values = append(values, e.decode(data))
	}
	return values
}

func findRaw(in *input, options Options) (found, error) {
	head, _ := in.Peek(bufferSize)
	e, isNumbers := rawElements[options.RawType]
	f := found{content: Bits}
	switch {
	case isNumbers:
		f = found{source: &rawSource{bytes: in.Reader, element: e}, origin: fmt.Sprintf("raw %s values", e)}
		f.sample = e.decodeAll(head)
		f.unsigned = e.kind == unsigned
	case options.RawType != "" && !slices.Contains(RawTypes, options.RawType):
		return found{}, fmt.Errorf("--raw-type must be one of %s", strings.Join(RawTypes, ", "))
	case options.Content.isSoft(), options.Content == pairs && options.RawType == "":
		return found{}, errors.New("a .bin file holds packed bits, and no LLRs; " +
			"say what else it holds with --raw-type, such as float32")
	case options.RawType == packedLowFirst:
		f.source = &packedSource{bytes: in.Reader, lowFirst: true}
		f.origin = "packed bytes, the least significant bit first"
	default:
		f.source = &packedSource{bytes: in.Reader}
		f.origin = "packed bytes, the most significant bit first"
		if resembles, option := guessUnpacked(head); resembles != "" && options.RawType == "" {
			f.warning = fmt.Sprintf("is read as packed bits, but looks like %s; "+
				"say %s, or --raw-type packed if it is right", resembles, option)
		}
	}
	f.pairings = []pairing{pairingOfRows(f.source, [2]half{{width: 1}, {width: 1}})}
	return f, nil
}

// rawLLRs gives the magnitudes that LLRs have in each type, and how many it takes to tell them from random bytes.
// The share of those that pass for an LLR is a half for int8, and at most an eighth for the others.
var rawLLRs = []struct {
	name           string
	least, largest float64
	fewest         int
}{
	{"float32", 1e-6, 1e4, 16}, {"float64", 1e-6, 1e4, 8}, {"float32-be", 1e-6, 1e4, 16}, {"float64-be", 1e-6, 1e4, 8},
	{"int32", 1, 1 << 16, 8}, {"int16", 1, 1 << 12, 16}, {"int8", 1, 64, 64},
}

// guessUnpacked says what a file resembles that is too regular for packed data, and the option that reads it so.
func guessUnpacked(head []byte) (resembles, option string) {
	const fewestBytes, fewestBits, percentInRange = 32, 4, 95
	if len(head) < fewestBytes || bytes.Count(head, head[:1]) == len(head) {
		return "", ""
	}
	if len(bytes.Trim(head, "0123456789+-.e,; \t\r\n")) == 0 {
		return "text", "--in-format txt"
	}
	for name := range strings.FieldsSeq("int64 int32 float64 float32 int16 float16 uint8 int8 float64-be float32-be") {
		if values := rawElements[name].decodeAll(head); len(values) >= fewestBits && areBits(values) {
			return "one bit in each " + name, "--raw-type " + name
		}
	}
	for _, llr := range rawLLRs {
		e := rawElements[llr.name]
		values := slices.DeleteFunc(e.decodeAll(head), func(x float64) bool { return x == 0 })
		inRange := func(x float64) bool { return math.Abs(x) >= llr.least && math.Abs(x) <= llr.largest }
		plausible := len(values) >= llr.fewest && 100*countOf(values, inRange) >= percentInRange*len(values)
		if plausible && (e.kind == floating || slices.Min(values) < 0) {
			return llr.name + " values", "--raw-type " + llr.name
		}
	}
	return "", ""
}

// packedSource gives each byte's bits.
type packedSource struct {
	bytes    *bufio.Reader
	lowFirst bool
	current  byte
	count    int64
}

func (s *packedSource) next() (bit float64, err error) {
	if s.count%8 == 0 {
		if s.current, err = s.bytes.ReadByte(); err != nil {
			return 0, err
		}
		if s.lowFirst {
			s.current = bits.Reverse8(s.current)
		}
	}
	bit = float64(s.current >> 7)
	s.current <<= 1
	s.count++
	return bit, nil
}

func (s *packedSource) place() string { return fmt.Sprintf("byte %d", (s.count+7)/8) }

// rawSource gives numbers that follow each other up to the end of a stream.
type rawSource struct {
	bytes   *bufio.Reader
	element element
	count   int64
}

var errPartialValue = errors.New("the file ends within this value; check --raw-type")

func (s *rawSource) next() (float64, error) {
	data, err := s.bytes.Peek(s.element.size)
	if err == io.EOF && len(data) == 0 {
		return 0, io.EOF
	}
	s.count++
	if err == io.EOF {
		err = errPartialValue
	}
	if err != nil {
		return 0, err
	}
	value := s.element.decode(data)
	s.bytes.Discard(s.element.size)
	return value, nil
}

func (s *rawSource) place() string { return fmt.Sprintf("value %d", s.count) }
