package datafile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"scc-sim/internal/files/tablein"
)

// findInArrays chooses among the arrays of a file.
func findInArrays(in *input, list func(*input) ([]array, error), options Options) (found, error) {
	arrays, err := list(in)
	if err != nil {
		return found{}, err
	}
	if len(arrays) == 0 {
		return found{}, errors.New("the file holds no array; save it again")
	}
	chosen, columns, err := chooseArrays(arrays, parsePick(options.Pick), options.Content)
	if err != nil {
		return found{}, err
	}
	var f found
	switch {
	case options.Content != pairs:
		f, err = findValues(chosen[0][0], columns, options)
	case len(chosen) == 1:
		f.pairings, err = pairingsOfMatrix(chosen[0][0], columns)
	default:
		f.pairings, err = pairingsOfArrays([2][]array(chosen), options.Order)
	}
	if len(arrays) > len(slices.Concat(chosen...)) {
		f.origin += fmt.Sprintf(" among %d", len(arrays))
	}
	return f, err
}

// chooseArrays returns the array that is meant, with the words of the pick that number its columns.
// For a trace, it may instead return the arrays of each side.
func chooseArrays(arrays []array, picked pick, content Content) (chosen [][]array, columns []string, err error) {
	var names, named []string
	for _, a := range arrays {
		names = append(names, a.name)
	}
	for _, word := range picked.words {
		if placeOfName(names, word) < 0 && isNumbering(partsOf(word, names)[0]) {
			columns = append(columns, word)
		} else {
			named = append(named, word)
		}
	}
	places, doubt := chooseByNames(arrays, content)
	meansOneMatrix := len(arrays) == 1 || len(places) == 1 && arrays[places[0][0]].isMatrix()
	switch {
	case named != nil && len(arrays) == 1 && names[0] == "":
		return nil, nil, fmt.Errorf("the array has no names, so --pick %s means nothing; "+
			"give a column's number, from 1", tablein.Quote(named[0]))
	case len(named) == 1 && (columns != nil || content == pairs): // a matrix
		places, doubt = placesOf(named, names, "array")
	case named == nil && (columns == nil || meansOneMatrix):
	default: // numbers then count the arrays
		columns = nil
		places, doubt = placesFor(content, picked.words, names, "array")
	}
	chosen = make([][]array, len(places))
	for side, parts := range places {
		for _, place := range parts {
			chosen[side] = append(chosen[side], arrays[place])
		}
	}
	return chosen, columns, doubt
}

// chooseByNames returns the place of the array that suits a content, or those of a trace's two sides.
func chooseByNames(arrays []array, content Content) ([][]int, error) {
	var all entries
	var largest int64
	for _, a := range arrays {
		if a.fault == nil {
			largest = max(largest, a.size())
		}
	}
	for i, a := range arrays {
		mayBeMeant := a.fault == nil || a.size() >= largest/MaxSymbolBits // even if it cannot be read
		if a.size() > 1 && mayBeMeant || len(arrays) == 1 {
			all = append(all, entry{a.name, []int{i}, a.size()})
		}
	}
	switch len(all) {
	case 0:
		return nil, errors.New("no variable is an array of numbers; save the values as one")
	case 1:
		return [][]int{all[0].places}, nil
	}
	doubt := fmt.Errorf("the file holds the arrays %s; %s", listNames(all.names()), pickAdvice(content))
	if content == pairs {
		if sides := all.chooseTrace(); sides != nil {
			return sides, nil
		}
		return nil, doubt
	}
	suited, err := all.chooseValues(content)
	if len(suited) > 1 { // of which the complex ones are symbols
		suited = suited.where(func(e entry) bool { return !arrays[e.places[0]].isComplex() })
	}
	if len(suited) != 1 {
		return nil, cmp.Or(err, doubt)
	}
	return [][]int{suited[0].places}, nil
}

// findValues reads one array, or one column of it.
func findValues(a array, columns []string, options Options) (found, error) {
	if err := a.check(); err != nil {
		return found{}, err
	}
	origin := a.String()
	if a.isComplex() {
		return found{}, fmt.Errorf("%s holds symbols, and not bits or LLRs; "+
			"compute those first, or give the file to run --trace", origin)
	}
	if len(columns) > 0 {
		part, noun, ok := a.part(columns[0])
		if len(columns) > 1 || !ok {
			return found{}, fmt.Errorf("--pick must give one column of a matrix, or one of a few rows, "+
				"but this is %s", a)
		}
		a = part
		origin = fmt.Sprintf("%s %s of %s", noun, columns[0], origin)
	}
	s, err := a.newSource()
	if err != nil {
		return found{}, err
	}
	head, err := s.stream.bytes.Peek(bufferSize)
	if err != nil && err != io.EOF {
		return found{}, err
	}
	f := found{source: s, origin: origin, sample: a.element.decodeAll(head), unsigned: a.element.kind == unsigned}
	f.fit = func(f *found, rows, columns int) error { return s.fit(f, rows, columns, options) }
	if content := contentOf(a.name); content != Bits { // an array "bits" may well hold soft ones
		f.content = content
	}
	return f, nil
}

// part returns the row with some number if there are few rows, and else that column of a matrix.
func (a array) part(number string) (part array, noun string, ok bool) {
	lengths := a.lengths()
	if len(lengths) < 2 {
		return a, "", false
	}
	isRow := lengths[0] <= MaxSymbolBits && (len(lengths) > 2 || lengths[1] > MaxSymbolBits)
	noun, count, shape := "column", lengths[1], lengths[:1]
	if isRow {
		noun, count, shape = "row", lengths[0], lengths[1:]
	}
	place, ok := columnNumber(number, count)
	run := int64(a.element.size) // the bytes of the part that lie together
	if isRow != a.columnMajor {
		run *= product(shape)
	}
	part = a
	part.shape = shape
	part.open = func() (io.Reader, error) { return a.openStripes(int64(place)*run, run, count*run) }
	return part, noun, ok && (isRow || len(lengths) == 2)
}

// stripes reads take bytes after skipping some, and again after each gap.
type stripes struct {
	source          *bufio.Reader
	skip, take, gap int64
	left            int64 // of the present stripe
}

// openStripes reads so many of the array's bytes at an offset in each period.
func (a array) openStripes(offset, length, period int64) (io.Reader, error) {
	data, err := a.open()
	source := bufio.NewReaderSize(data, bufferSize)
	return &stripes{source: source, skip: offset, take: length, gap: period - length, left: length}, err
}

func (s *stripes) Read(p []byte) (int, error) {
	if s.left == 0 {
		s.skip, s.left = s.gap, s.take
	}
	if _, err := s.source.Discard(int(s.skip)); err != nil {
		return 0, err
	}
	s.skip = 0
	n, err := s.source.Read(p[:min(int64(len(p)), s.left)])
	s.left -= int64(n)
	return n, err
}
