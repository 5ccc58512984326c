package datafile

import (
	"bufio"
	"fmt"
	"slices"
	"strings"
)

// maxSymbolBits is the most bits that a symbol has, in 4096-QAM.
const maxSymbolBits = 12

// arrangement is a way in which an array's axes may hold the values in the order sent.
type arrangement struct {
	// order lists places among the long axes, from the slowest to change to the fastest.
	order   []int
	meaning string
}

// arrangements returns the ways in which long axes of some lengths can hold blocks of rows x columns values.
// The way that NumPy's own order suggests comes first.
func arrangements(lengths []int64, rows, columns int64) (ways []arrangement) {
	add := func(fits bool, meaning string, order ...int) {
		if fits {
			ways = append(ways, arrangement{order, meaning})
		}
	}
	block, last := rows*columns, len(lengths)-1
	inOrder := make([]int, len(lengths))
	for i := range inOrder {
		inOrder[i] = i
	}
	switch {
	case len(lengths) <= 1:
		add(true, "in order", inOrder...)
	case len(lengths) == 2:
		height, width := lengths[0], lengths[1]
		switch {
		case width == block:
			add(true, "a block in each row", 0, 1)
		case width%columns == 0 && width < block:
			add(true, "row by row", 0, 1)
		default:
			add(width <= maxSymbolBits, "a symbol in each row", 0, 1)
		}
		add(height == block, "a block in each column", 1, 0)
	default:
		transposed := rows != columns && slices.Equal(lengths[1:], []int64{columns, rows})
		add(!transposed && (product(lengths[1:]) == block || product(lengths[last-1:]) == block), "block by block and row by row", inOrder...)
		add(slices.Equal(lengths[:last], []int64{rows, columns}), "a block in each page, row by row", 2, 0, 1)
	}
	return ways
}

// fit puts the source's elements in the order sent, if the array's shape leaves no doubt about it.
func (s *arraySource) fit(f *found, rows, columns int) error {
	axes, lengths := s.longAxes()
	ways := arrangements(lengths, int64(rows), int64(columns))
	flatten := "ravel()"
	if s.matlab {
		flatten = "x(:)"
	}
	switch {
	case len(ways) == 0:
		return fmt.Errorf("has shape %v, but a block of this code is %d x %d; check --code and --layout, or save a flat vector in the order sent, "+
			"as %s gives; --pick all reads any shape row by row", s.shape, rows, columns, flatten)
	case len(ways) > 1 && (s.matlab || lengths[len(lengths)-1] <= maxSymbolBits && lengths[len(lengths)-1] != int64(columns)):
		return fmt.Errorf("has shape %v, which may mean %s or %s; say --pick all for the first, or save a flat vector in the order sent, as %s gives",
			s.shape, ways[0].meaning, ways[1].meaning, flatten)
	}
	order := make([]int, len(axes))
	for i, place := range ways[0].order {
		order[i] = axes[place]
	}
	if len(axes) > 1 {
		f.origin += ", " + ways[0].meaning
	}
	if err := s.reorder(order); err != nil {
		return err
	}
	if len(lengths) == 2 && ways[0].order[0] == 0 && lengths[1] <= maxSymbolBits && s.hasUnlikeColumns(f.sample, int(lengths[1])) {
		return fmt.Errorf("has shape %v, and its columns hold different kinds of values; choose one, as in --pick 2", s.shape)
	}
	return nil
}

// hasUnlikeColumns tells a table, such as a trace, from a matrix with a symbol in each row. The sample is in the stored order.
func (s *arraySource) hasUnlikeColumns(sample []float64, width int) bool {
	if s.held != nil {
		start := *s
		start.total, start.stream.bytes = min(s.total, bufferSize), bufio.NewReader(strings.NewReader(""))
		sample = firstValues(&start)
	}
	columns := make([][]float64, width)
	for i, value := range sample {
		columns[i%width] = append(columns[i%width], value)
	}
	return len(columns[0]) >= fewestRowsToJudge && !alike(columns)
}
