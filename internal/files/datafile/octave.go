package datafile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"scc-sim/internal/files/tablein"
)

// Octave's save writes text by default. Comments give each variable's name and type. Then come either
// "# rows" and "# columns" and the values row by row, or "# ndims", the shape and the values column by column.
var (
	octaveStart  = regexp.MustCompile(`(?m)^[#%] name: .*\n[#%] type: `)
	octaveMatrix = regexp.MustCompile(`^(global )?(bool |float |u?int\d+ )?matrix$`)
)

// octaveVariable is a variable that is being read.
type octaveVariable struct {
	array
	axes   int // that the shape will have
	values []byte
}

// listOctave reads all the variables, and holds the arrays among them as float32.
func listOctave(in *input) (arrays []array, err error) {
	words := bufio.NewScanner(in)
	words.Split(wordsAndComments)
	var variables []*octaveVariable
	current, held := &octaveVariable{array: array{fault: errNotNumbers}}, 0
	for words.Scan() {
		switch word := words.Bytes(); {
		case word[0] == '#' || word[0] == '%':
			key, value, _ := strings.Cut(strings.TrimSpace(string(word[1:])), ": ")
			if key == "name" {
				current = &octaveVariable{array: array{name: value, matlab: true, element: float32Element, fault: errNotNumbers}}
				variables = append(variables, current)
			}
			current.describe(key, value)
		case current.fault == nil:
			if err := current.add(word); err != nil {
				return nil, err
			}
			held += float32Element.size
		}
		if held > maxInMemory {
			return nil, errors.New("the arrays are larger than the limit of 1 GiB for Octave's text; save them with -v7")
		} else if len(variables) > maxArrays {
			return nil, errTooManyArrays
		}
	}
	if err := words.Err(); err != nil {
		return nil, fmt.Errorf("the text cannot be read as Octave's (%w); save it with -v7", err)
	}
	for _, v := range variables {
		if err := checkShape(v.shape); err != nil {
			return nil, err
		}
		v.open = func() (io.Reader, error) { return bytes.NewReader(v.values), nil }
		arrays = append(arrays, v.array)
	}
	return arrays, nil
}

func (v *octaveVariable) describe(key, value string) {
	number, _ := strconv.Atoi(value) // a fault here makes the values disagree with the shape
	switch {
	case key == "type" && octaveMatrix.MatchString(value):
		v.fault = nil
	case v.fault != nil || len(v.shape) > maxAxes:
	case key == "rows" || key == "columns":
		v.shape = append(v.shape, int64(number))
	case key == "ndims":
		v.axes, v.columnMajor = min(number, maxAxes+1), true
	}
}

// add takes the next number of the shape or of the values.
func (v *octaveVariable) add(word []byte) error {
	value, err := parseNumber(word)
	switch {
	case string(word) == "NA":
		value = math.NaN()
	case err != nil:
		return fmt.Errorf("%s in %s is not a number; save the file again", tablein.Quote(string(word)), tablein.Quote(v.name))
	}
	if len(v.shape) < v.axes {
		v.shape = append(v.shape, int64(value))
	} else {
		v.values = binary.LittleEndian.AppendUint32(v.values, math.Float32bits(limitLLR(value)))
	}
	return nil
}

// wordsAndComments splits text into words, but keeps a comment whole up to the end of its line.
func wordsAndComments(data []byte, atEOF bool) (advance int, token []byte, err error) {
	rest := bytes.TrimLeft(data, " \t\n")
	skipped := len(data) - len(rest)
	if len(rest) == 0 {
		return skipped, nil, nil
	}
	ends := " \t\n"
	if rest[0] == '#' || rest[0] == '%' || bytes.HasPrefix(rest, []byte("//")) {
		ends = "\n"
	}
	if end := bytes.IndexAny(rest, ends); end >= 0 {
		return skipped + end, rest[:end], nil
	} else if atEOF {
		return len(data), rest, nil
	}
	return skipped, nil, nil
}
