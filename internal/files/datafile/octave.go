package datafile

import (
	"bufio"
	"bytes"
	"cmp"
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
// A struct gives its number of fields as "# length", and a cell its shape. Their members follow as variables.
// A string gives its number of characters as "# length", and those follow as they are.
var (
	octaveStart  = regexp.MustCompile(`(?m)^[#%] name: .*\n[#%] type: `)
	octaveMatrix = regexp.MustCompile(`^(bool |float |u?int\d+ )?(complex )?matrix$`)
)

// octaveVariable is a variable that is being read.
type octaveVariable struct {
	array
	kind   string
	axes   int // that the shape will have
	values []byte
	// parent is the struct or cell that it is a member of, or nil. Of its own members, so many are still to come.
	parent  *octaveVariable
	members int64
	depth   int
	// shownAs is the variable itself, or else the cell or other container that hides it.
	shownAs *octaveVariable
}

func (v *octaveVariable) isString() bool { return strings.HasSuffix(v.kind, "string") }

// showsFields reports whether the variable is listed as its fields.
func (v *octaveVariable) showsFields() bool {
	return v.kind == "scalar struct" && v.shownAs == v && v.depth < maxDepth
}

type octaveReader struct {
	*bufio.Reader
	variables []*octaveVariable
	current   *octaveVariable
	token     []byte
	held      int // bytes of values
}

// listOctave reads all the variables, and holds the arrays among them as float32.
func listOctave(in *input) (arrays []array, err error) {
	r := octaveReader{Reader: in.Reader}
	for err == nil {
		err = r.step()
	}
	if err != io.EOF {
		return nil, err
	}
	for _, v := range r.variables {
		if v.showsFields() {
			continue
		}
		if err := checkShape(v.shape); v.fault == nil && err != nil {
			return nil, err
		}
		v.open = func() (io.Reader, error) { return bytes.NewReader(v.values), nil }
		arrays = append(arrays, v.array)
	}
	return arrays, nil
}

// step reads the next comment or word.
func (r *octaveReader) step() error {
	isComment, err := r.readToken()
	switch {
	case err != nil:
		return err
	case !isComment:
		return r.add(r.token)
	}
	key, value, _ := strings.Cut(strings.TrimSpace(string(r.token[1:])), ": ")
	number, _ := strconv.Atoi(value) // a fault here makes the values disagree with the shape
	switch v := r.current; {
	case key == "name":
		return r.begin(value)
	case v == nil:
	case key == "type":
		v.kind = strings.TrimPrefix(value, "global ")
		if v.shownAs == v && octaveMatrix.MatchString(v.kind) {
			v.fault = nil
			v.interleaved = strings.Contains(v.kind, "complex")
		}
	case key == "rows", key == "columns":
		v.addAxis(int64(number))
	case key == "ndims":
		v.axes = min(number, maxAxes+1)
		v.columnMajor = true
	case key == "length" && v.isString():
		r.Discard(max(number, 0)) // the next read meets any fault
	case key == "length":
		v.members = int64(number)
	}
	return nil
}

// readToken reads a word, or a comment to the end of its line. Of a very long one, it keeps the start.
func (r *octaveReader) readToken() (isComment bool, err error) {
	for r.token = r.token[:0]; ; {
		c, err := r.ReadByte()
		isEnd := err != nil || c == '\n' || !isComment && (c == ' ' || c == '\t')
		switch {
		case err != nil && (err != io.EOF || len(r.token) == 0):
			return false, err
		case isEnd && len(r.token) > 0:
			return isComment, nil
		case !isEnd && len(r.token) < maxTokenLength:
			r.token = append(r.token, c)
			isComment = r.token[0] == '#' || r.token[0] == '%'
		}
	}
}

// begin starts a variable, as a member of the innermost container that is not full yet.
func (r *octaveReader) begin(name string) error {
	parent := r.current
	for parent != nil && parent.members <= 0 {
		parent = parent.parent
	}
	v := &octaveVariable{parent: parent}
	v.array = array{name: name, matlab: true, element: float32Element, fault: errNotNumbers}
	v.shownAs = v
	r.current = v
	if parent != nil {
		parent.members--
		v.depth = parent.depth + 1
		if !parent.showsFields() {
			v.shownAs = parent.shownAs
			return nil
		}
		v.name = parent.name + "." + name
	}
	r.variables = append(r.variables, v)
	if len(r.variables) > maxArrays {
		return errTooManyArrays
	}
	return nil
}

func (v *octaveVariable) addAxis(length int64) {
	if len(v.shape) <= maxAxes {
		v.shape = append(v.shape, length)
	}
	if v.kind == "cell" {
		v.members = product(v.shape)
	}
}

// add takes the next number of the shape or of the values.
func (r *octaveReader) add(word []byte) error {
	v := r.current
	switch {
	case v == nil || v.isString():
	case len(v.shape) < v.axes:
		length, _ := strconv.ParseInt(string(word), 10, 64)
		v.addAxis(length)
	case v.fault != nil:
		v.shownAs.hiddenSize++
	case v.interleaved:
		realPart, imaginaryPart, _ := bytes.Cut(bytes.Trim(word, "()"), []byte(","))
		return cmp.Or(r.hold(v, realPart), r.hold(v, imaginaryPart))
	default:
		return r.hold(v, word)
	}
	return nil
}

func (r *octaveReader) hold(v *octaveVariable, word []byte) error {
	value, err := parseNumber(word)
	if string(word) == "NA" {
		value = math.NaN()
	} else if err != nil {
		return fmt.Errorf("%s in %s is not a number; save the file again",
			tablein.Quote(string(word)), tablein.Quote(v.name))
	}
	v.values = binary.LittleEndian.AppendUint32(v.values, math.Float32bits(limitLLR(value)))
	r.held += float32Element.size
	if r.held > maxInMemory {
		return errors.New("the arrays are larger than the limit of 1 GiB for Octave's text; save them with -v7")
	}
	return nil
}
