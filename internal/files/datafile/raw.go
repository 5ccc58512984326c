package datafile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"
	"strings"
)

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
	f.layouts = []layout{layoutOfRows(f.source, [2]half{{width: 1}, {width: 1}})}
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
