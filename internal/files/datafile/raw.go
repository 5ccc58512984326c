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
	if !isPacked(options.RawType) {
		e, known := rawElements[options.RawType]
		if !known {
			return found{}, fmt.Errorf("--raw-type must be one of %s", strings.Join(RawTypes, ", "))
		}
		return found{
			source: &rawSource{bytes: in.Reader, element: e}, origin: fmt.Sprintf("raw %s values", e),
			sample: e.decodeAll(head), unsigned: e.kind == unsigned,
		}, nil
	}
	if options.Content == LLRs || options.Content == Marks || options.Content == pairs && options.RawType == "" {
		return found{}, errors.New("a .bin file holds packed bits, and no LLRs; say what else it holds with --raw-type, such as float32")
	}
	f := found{content: Bits, origin: "packed bytes, the most significant bit first"}
	if f.source = (&packedSource{bytes: in.Reader, lowFirst: options.RawType == packedLowFirst}); options.RawType == packedLowFirst {
		f.origin = "packed bytes, the least significant bit first"
	}
	if options.RawType == "" {
		if resembles, option := guessUnpacked(head); resembles != "" {
			f.warning = fmt.Sprintf("is read as packed bits, but looks like %s; say %s, or --raw-type packed if it is right", resembles, option)
		}
	}
	return f, nil
}

// guessUnpacked says what a file resembles that is too regular for packed data, and the option that reads it so.
func guessUnpacked(head []byte) (resembles, option string) {
	const fewestBytes = 32
	if len(head) < fewestBytes || bytes.Count(head, head[:1]) == len(head) {
		return "", ""
	}
	if len(bytes.Trim(head, "0123456789+-.e,; \t\r\n")) == 0 {
		return "text", "--in-format txt"
	}
	for _, name := range []string{"int64", "int32", "float64", "float32", "int16", "float16", "uint8", "int8", "float64-be", "float32-be"} {
		values := rawElements[name].decodeAll(head)
		if len(values) >= 4 && (onlyValues(values, 0, 1) || isAntipodal(values)) {
			return "one bit in each " + name, "--raw-type " + name
		}
	}
	// The share of random bytes that pass for an LLR is a half for int8, and at most an eighth for the others.
	for _, candidate := range []struct {
		name           string
		least, largest float64
		fewest         int
	}{
		{"float32", 1e-6, 1e4, 16}, {"float64", 1e-6, 1e4, 8}, {"float32-be", 1e-6, 1e4, 16}, {"float64-be", 1e-6, 1e4, 8},
		{"int32", 1, 1 << 16, 8}, {"int16", 1, 1 << 12, 16}, {"int8", 1, 64, 64},
	} {
		values := slices.DeleteFunc(rawElements[candidate.name].decodeAll(head), func(value float64) bool { return value == 0 })
		plausible, negative := 0, 0
		for _, value := range values {
			if magnitude := math.Abs(value); magnitude >= candidate.least && magnitude <= candidate.largest {
				plausible++
			}
			if value < 0 {
				negative++
			}
		}
		if len(values) >= candidate.fewest && 20*plausible >= 19*len(values) && (negative > 0 || strings.HasPrefix(candidate.name, "float")) {
			return candidate.name + " values", "--raw-type " + candidate.name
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
	bit, s.current, s.count = float64(s.current>>7), s.current<<1, s.count+1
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
	if s.count++; err == io.EOF {
		return 0, errPartialValue
	} else if err != nil {
		return 0, err
	}
	value := s.element.decode(data)
	s.bytes.Discard(s.element.size)
	return value, nil
}

func (s *rawSource) place() string { return fmt.Sprintf("value %d", s.count) }
