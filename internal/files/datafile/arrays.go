package datafile

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"scc-sim/internal/files/tablein"
)

// maxArrays bounds how many arrays of a file are listed.
const maxArrays = 1000

var errTooManyArrays = fmt.Errorf("the file has more than the limit of %d arrays; save the one that you need", maxArrays)

// findInArrays chooses among the arrays of a file.
func findInArrays(in *input, list func(*input) ([]array, error), options Options) (found, error) {
	arrays, err := list(in)
	if err != nil {
		return found{}, err
	}
	picked := parsePick(options.Pick)
	chosen, columns, err := chooseArrays(arrays, picked, options.Content)
	if err != nil {
		return found{}, err
	}
	var f found
	if options.Content == pairs {
		f, err = findTrace(chosen, columns)
	} else {
		f, err = findValues(chosen, columns, picked.all)
	}
	if len(arrays) > len(chosen) {
		f.origin += fmt.Sprintf(" among %d", len(arrays))
	}
	return f, err
}

// chooseArrays returns the arrays that are meant, and the words of the pick that name no array.
func chooseArrays(arrays []array, picked pick, content Content) (chosen []array, rest []string, err error) {
	var names []string
	var eligible []int
	for i, a := range arrays {
		if names = append(names, a.name); a.fault == nil && product(a.shape) > 1 {
			eligible = append(eligible, i)
		}
	}
	for _, word := range picked.words {
		if i := placeOfName(names, word); i >= 0 {
			chosen = append(chosen, arrays[i])
		} else if _, ok := columnNumber(word, maxColumns); ok {
			rest = append(rest, word)
		} else if len(arrays) == 1 && names[0] == "" {
			return nil, nil, fmt.Errorf("the array has no names, so --pick %s means nothing; give a column's number, from 1", tablein.Quote(word))
		} else {
			return nil, nil, fmt.Errorf("there is no array %s; --pick one of %s", tablein.Quote(word), listNames(names))
		}
	}
	places := choose(names, eligible, content)
	switch {
	case len(chosen) > wantedCount(content):
		return nil, nil, fmt.Errorf("--pick names %d arrays; %s", len(chosen), pickAdvice(content))
	case chosen != nil:
		return chosen, rest, nil
	case len(arrays) == 0:
		return nil, nil, errors.New("the file holds no array; save it again")
	case len(arrays) == 1:
		places = []int{0}
	case len(eligible) == 0:
		return nil, nil, fmt.Errorf("none of %s is an array of real numbers; save the values as one, outside any struct or cell", listNames(names))
	case len(eligible) == 1:
		places = eligible
	case places == nil:
		return nil, nil, fmt.Errorf("the file holds the arrays %s; %s", listNames(names), pickAdvice(content))
	}
	for _, i := range places {
		chosen = append(chosen, arrays[i])
	}
	return chosen, rest, nil
}

// findValues reads one array, or one column of it.
func findValues(chosen []array, columns []string, all bool) (found, error) {
	a, origin := chosen[0], chosen[0].String()
	if len(columns) > 0 && a.fault == nil {
		_, lengths := a.longAxes()
		column, ok := columnNumber(columns[0], product(lengths[min(1, len(lengths)):]))
		if len(columns) > 1 || len(lengths) != 2 || !ok {
			return found{}, fmt.Errorf("--pick must give one column of a matrix, but this is %s", a)
		}
		a, origin = a.column(int64(column), lengths[0], lengths[1]), fmt.Sprintf("column %d of %s", column+1, origin)
	}
	s, err := a.newSource()
	if err != nil {
		return found{}, err
	}
	head, err := s.stream.bytes.Peek(bufferSize)
	if err != nil && err != io.EOF {
		return found{}, err
	}
	f := found{source: s, origin: origin, sample: a.element.decodeAll(head), unsigned: a.element.kind == unsigned, fit: s.fit}
	if content := contentOf(a.name); content != Bits { // an array "bits" may well hold soft ones
		f.content = content
	}
	if all {
		f.fit = func(f *found, _, _ int) error {
			axes, _ := a.longAxes()
			f.origin += ", row by row"
			return s.reorder(axes)
		}
	}
	return f, nil
}

// column returns one column of a matrix as a vector.
func (a array) column(column, height, width int64) array {
	part, whole := int64(a.element.size), a
	if a.columnMajor {
		part *= height
	}
	a.shape = []int64{height}
	a.open = func() (io.Reader, error) {
		data, err := whole.open()
		return &stripes{source: bufio.NewReaderSize(data, bufferSize), skip: column * part, take: part, gap: (width - 1) * part, left: part}, err
	}
	return a
}

// stripes reads take bytes after skipping some, and again after each gap.
type stripes struct {
	source          *bufio.Reader
	skip, take, gap int64
	left            int64 // of the present stripe
}

func (s *stripes) Read(p []byte) (int, error) {
	if s.left == 0 {
		s.skip, s.left = s.gap, s.take
	}
	if _, err := s.source.Discard(int(s.skip)); err != nil {
		return 0, err
	}
	n, err := s.source.Read(p[:min(int64(len(p)), s.left)])
	s.skip, s.left = 0, s.left-int64(n)
	return n, err
}
