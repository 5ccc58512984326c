package datafile

import (
	"bufio"
	"fmt"
	"slices"
	"strings"
)

// MaxSymbolBits is the most bits that a symbol has, in 4096-QAM.
const MaxSymbolBits = 12

// arrangement is a way in which an array's axes may hold the values in the order sent.
type arrangement struct {
	// order lists places among the long axes, from the slowest to change to the fastest.
	order   []int
	meaning string
	// exact says that the last axes have just the lengths of a block or of its rows.
	exact bool
}

// symbolColumns is a reading that only decoding can confirm, since the rows may as well be frames.
const symbolColumns = "a symbol in each column"

// arrangements returns the ways in which an array can hold blocks of rows x columns values. Those that go row by row come first.
func (a array) arrangements(rows, columns int64) (ways []arrangement) {
	add := func(fits, exact bool, meaning string, order ...int) {
		if fits && !slices.ContainsFunc(ways, func(way arrangement) bool { return slices.Equal(way.order, order) }) {
			ways = append(ways, arrangement{order, meaning, exact})
		}
	}
	_, lengths := a.longAxes()
	block, last := rows*columns, len(lengths)-1
	inOrder := ByRows.arrangement(len(lengths)).order
	switch {
	case len(lengths) <= 1:
		add(true, true, "in order", inOrder...)
	case len(lengths) == 2:
		height, width := lengths[0], lengths[1]
		exact, severalRows := width == block || width == columns, width%columns == 0 && width < block
		add(width == block, true, "a block in each row", 0, 1)
		add(severalRows, exact, "row by row", 0, 1)
		add(width <= MaxSymbolBits, false, "a symbol in each row", 0, 1)
		add(height == rows && width%columns == 0, false, "row by row", 0, 1)
		add(height == block, false, "a block in each column", 1, 0)
		add(!exact && height == columns, false, "a row of a block in each column", 1, 0)
		add(!exact && height <= MaxSymbolBits && width > MaxSymbolBits, false, symbolColumns, 1, 0)
		// MATLAB's reshape fills columns first, and blocks that stand side by side are no rows at all.
		add(!exact && (severalRows && (a.matlab || a.columnMajor) || height == rows && width%columns == 0), false, "column by column", 1, 0)
	default:
		transposed := rows != columns && slices.Equal(lengths[1:], []int64{columns, rows})
		isBlockwise := !transposed && (product(lengths[1:]) == block || product(lengths[last-1:]) == block)
		add(isBlockwise, lengths[last] == columns || lengths[last] > MaxSymbolBits, "block by block and row by row", inOrder...)
		add(slices.Equal(lengths[:last], []int64{rows, columns}), false, "a block in each page, row by row", 2, 0, 1)
		add(rows != columns && slices.Equal(lengths[:last], []int64{columns, rows}), false, "a block in each page, with its rows as columns", 2, 1, 0)
	}
	return ways
}

// chooseArrangement returns the only way that fits, or the one that the user or the array's own language declares.
func (a array) chooseArrangement(rows, columns int, options Options) (arrangement, error) {
	const remedy = "say --array-order rows or --array-order columns, which is MATLAB's x(:)"
	axes, _ := a.longAxes()
	ways := a.arrangements(int64(rows), int64(columns))
	// Information bits are not symbols, so a few rows from NumPy are more likely several messages.
	if options.Content == Information && !a.matlab && !a.columnMajor {
		ways = slices.DeleteFunc(ways, func(way arrangement) bool { return way.meaning == symbolColumns })
	}
	isByRows := len(ways) > 0 && (len(axes) < 2 || ways[0].order[len(axes)-1] != 0)
	switch {
	case parsePick(options.Pick).all:
		return ByRows.arrangement(len(axes)), nil
	case options.Order == ByRows && isByRows:
		return ways[0], nil
	case options.Order != "":
		return options.Order.arrangement(len(axes)), nil
	case len(ways) == 0:
		return arrangement{}, fmt.Errorf("has shape %v, but a block of this code is %d x %d; check --code and --layout, or %s", a.shape, rows, columns, remedy)
	case len(ways) > 1 && (a.matlab || !ways[0].exact):
		return arrangement{}, fmt.Errorf("has shape %v, which may mean %s or %s; %s", a.shape, ways[0].meaning, ways[1].meaning, remedy)
	}
	return ways[0], nil
}

// arrangement goes through so many axes in this order, whatever their lengths.
func (o Order) arrangement(axes int) arrangement {
	way := arrangement{meaning: o.meaning()}
	for axis := range axes {
		way.order = append(way.order, axis)
	}
	if o == ByColumns {
		slices.Reverse(way.order)
	}
	return way
}

// fit puts the source's elements in the order sent, if the array's shape leaves no doubt about it.
func (s *arraySource) fit(f *found, rows, columns int, options Options) error {
	way, err := s.chooseArrangement(rows, columns, options)
	if err != nil {
		return err
	}
	axes, lengths := s.longAxes()
	if err := s.reorder(s.axesOf(way)); err != nil || len(axes) < 2 {
		return err
	}
	f.origin += ", " + way.meaning
	if options.Order != "" || parsePick(options.Pick).all {
		return nil
	}
	fastest := way.order[len(axes)-1]
	fitsReshape := lengths[0] == int64(columns) || lengths[0]%int64(rows*columns) == 0 && !way.exact
	f.Shaped, f.MustDecode, f.MayBeTransposed = true, way.meaning == symbolColumns, s.matlab && fastest != 0 && fitsReshape
	if len(axes) == 2 && lengths[fastest] <= MaxSymbolBits && s.hasUnlikeColumns(f.sample, int(lengths[fastest])) {
		return fmt.Errorf("has shape %v, and its columns or rows are not one sequence; choose one, as in --pick 2", s.shape)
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
	return len(columns[0]) >= fewestRowsToJudge && (!alike(columns) || areBothEnds(columns))
}
