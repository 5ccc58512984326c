package datafile

import (
	"fmt"
	"io"
	"slices"
)

// findTrace reads a trace from two arrays, or from two columns or rows of a matrix.
func findTrace(chosen []array, columns []string) (found, error) {
	if len(chosen) == 2 && len(columns) == 0 {
		return findTraceInTwo(chosen[0], chosen[1])
	}
	a := chosen[0]
	s, err := a.newSource()
	if err != nil {
		return found{}, err
	}
	_, lengths := a.longAxes()
	if len(lengths) != 2 || len(columns) == 0 && !slices.Contains(lengths, 2) {
		return found{}, fmt.Errorf("this is %s, but a trace has two columns; save np.column_stack([bits, llrs]) or the two as arrays of one file, "+
			"or choose columns as in --pick 1,2", a)
	}
	length, width, noun, interleaved := lengths[0], lengths[1], "columns", !a.columnMajor
	if width != 2 && length < width {
		length, width, noun, interleaved = width, length, "rows", a.columnMajor
	}
	sent, received, ok := 0, 1, true
	if len(columns) > 0 {
		var second bool
		sent, ok = columnNumber(columns[0], width)
		received, second = columnNumber(columns[len(columns)-1], width)
		ok = ok && second && len(columns) == 2 && sent != received
	}
	if !ok {
		return found{}, fmt.Errorf("--pick must give two of the %d %s of %s, as in --pick 1,2", width, noun, a)
	}
	return found{
		source: s, origin: fmt.Sprintf("%s %d and %d of %s", noun, sent+1, received+1, a),
		pairing: pairing{length: length, width: width, sent: int64(sent), received: int64(received), consecutive: !interleaved},
	}, nil
}

func findTraceInTwo(sent, received array) (found, error) {
	_, sentLengths := sent.longAxes()
	_, receivedLengths := received.longAxes()
	oneIsFlat := !sent.matlab && min(len(sentLengths), len(receivedLengths)) == 1
	f := found{origin: fmt.Sprintf("%s and %s", sent, received), pairing: pairing{length: product(sent.shape), width: 2, received: 1, consecutive: true}}
	var both sequence
	for _, a := range []array{sent, received} {
		s, err := a.newSource()
		if err != nil {
			return f, err
		}
		if axes, _ := a.longAxes(); !a.matlab {
			err = s.reorder(axes)
		} else if len(axes) == 2 {
			err = s.reorder([]int{axes[1], axes[0]}) // as x(:)
		}
		if err != nil {
			return f, fmt.Errorf("%s %w", a, err)
		}
		both = append(both, s)
	}
	if product(sent.shape) != product(received.shape) || !oneIsFlat && !slices.Equal(sentLengths, receivedLengths) {
		return f, fmt.Errorf("%s differ in shape; save one received value for each sent bit", f.origin)
	}
	f.source = &both
	return f, nil
}

// sequence gives the values of several sources in turn.
type sequence []source

func (s *sequence) next() (float64, error) {
	value, err := (*s)[0].next()
	if err == io.EOF && len(*s) > 1 {
		*s = (*s)[1:]
		return s.next()
	}
	return value, err
}

func (s *sequence) place() string { return (*s)[0].place() }
