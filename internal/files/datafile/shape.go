package datafile

import (
	"fmt"
	"slices"
)

// MaxSymbolBits is the most bits that a symbol has, in 4096-QAM.
const MaxSymbolBits = 12

// arrangement is a way in which an array's axes may hold the values in the order sent.
type arrangement struct {
	// axes are listed from the slowest to change to the fastest.
	axes    []int
	meaning string
}

// symbolColumns is a reading that only decoding can confirm, since the rows may as well be frames.
const symbolColumns = "a symbol in each column"

// arrangements returns the ways in which an array can hold blocks of rows x columns values, those by rows first.
// Exact says that in the first way, the last axes have just the lengths of a block or of its rows.
func (a array) arrangements(rows, columns int64) (ways []arrangement, exact bool) {
	add := func(fits bool, meaning string, axes ...int) {
		if fits && !slices.ContainsFunc(ways, func(way arrangement) bool { return slices.Equal(way.axes, axes) }) {
			ways = append(ways, arrangement{axes, meaning})
		}
	}
	lengths := a.lengths()
	block := rows * columns
	switch last := len(lengths) - 1; {
	case len(lengths) <= 1:
		add(true, "in order", a.axesIn(ByRows)...)
	case len(lengths) == 2:
		height, width := lengths[0], lengths[1]
		exact = width == block || width == columns
		severalRows := width%columns == 0 && width < block
		sideBySide := height == rows && width%columns == 0     // blocks, which are then no rows at all
		reshaped := severalRows && (a.matlab || a.columnMajor) // which fills columns first
		add(width == block, "a block in each row", 0, 1)
		add(severalRows, "row by row", 0, 1)
		add(width <= MaxSymbolBits, "a symbol in each row", 0, 1)
		add(sideBySide, "row by row", 0, 1)
		add(height == block, "a block in each column", 1, 0)
		add(!exact && height == columns, "a row of a block in each column", 1, 0)
		add(!exact && height <= MaxSymbolBits && width > MaxSymbolBits, symbolColumns, 1, 0)
		add(!exact && (reshaped || sideBySide), "column by column", 1, 0)
	default:
		upright, turned := []int64{rows, columns}, []int64{columns, rows}
		transposed := rows != columns && slices.Equal(lengths[1:], turned)
		isBlockwise := !transposed && (product(lengths[1:]) == block || product(lengths[last-1:]) == block)
		exact = isBlockwise && (lengths[last] == columns || lengths[last] > MaxSymbolBits)
		add(isBlockwise, "block by block and row by row", a.axesIn(ByRows)...)
		add(slices.Equal(lengths[:last], upright), "a block in each page, row by row", 2, 0, 1)
		add(rows != columns && slices.Equal(lengths[:last], turned),
			"a block in each page, with its rows as columns", 2, 1, 0)
	}
	return ways, exact
}

// chooseArrangement returns the only way that fits, or the one that the user or the array's own language declares.
func (a array) chooseArrangement(rows, columns int, options Options) (arrangement, error) {
	const remedy = "say --array-order rows or --array-order columns, which is MATLAB's x(:)"
	ways, exact := a.arrangements(int64(rows), int64(columns))
	// Information bits are not symbols, so a few rows from NumPy are more likely several messages.
	if options.Content == Information && !a.matlab && !a.columnMajor {
		ways = slices.DeleteFunc(ways, func(way arrangement) bool { return way.meaning == symbolColumns })
	}
	switch {
	case parsePick(options.Pick).all:
		return arrangement{a.axesIn(ByRows), ByRows.meaning()}, nil
	case options.Order == ByRows && len(ways) > 0 && ways[0].goesAlongRows():
		return ways[0], nil
	case options.Order != "":
		return arrangement{a.axesIn(options.Order), options.Order.meaning()}, nil
	case len(ways) == 0:
		return arrangement{}, fmt.Errorf("has shape %v, but a block of this code is %d x %d; "+
			"check --code and --layout, or %s", a.shape, rows, columns, remedy)
	case len(ways) > 1 && (a.matlab || !exact):
		return arrangement{}, fmt.Errorf("has shape %v, which may mean %s or %s; %s",
			a.shape, ways[0].meaning, ways[1].meaning, remedy)
	}
	return ways[0], nil
}

func (way arrangement) goesAlongRows() bool {
	return len(way.axes) < 2 || way.axes[len(way.axes)-1] != 0
}

// fit puts the source's elements in the order sent, if the array's shape leaves no doubt about it.
func (s *arraySource) fit(f *found, rows, columns int, options Options) error {
	way, err := s.chooseArrangement(rows, columns, options)
	if err != nil {
		return err
	}
	if err := s.reorder(way.axes); err != nil || len(way.axes) < 2 {
		return err
	}
	f.origin += ", " + way.meaning
	if options.Order != "" || parsePick(options.Pick).all {
		return nil
	}
	lengths := s.lengths()
	_, exact := s.arrangements(int64(rows), int64(columns))
	fitsReshape := lengths[0] == int64(columns) || lengths[0]%int64(rows*columns) == 0 && !exact
	f.Shaped = true
	f.MustDecode = way.meaning == symbolColumns
	f.MayBeTransposed = s.matlab && way.goesAlongRows() && fitsReshape
	if width := lengths[way.axes[1]]; s.isMatrix() && width <= MaxSymbolBits && s.isTable(f.sample, int(width)) {
		return fmt.Errorf("has shape %v, and its columns or rows are not one sequence; choose one, as in --pick 2",
			s.shape)
	}
	return nil
}

// isTable tells a table, such as a trace, from a matrix with a symbol in each row. The sample is in the stored order.
func (s *arraySource) isTable(sample []float64, width int) bool {
	if s.held != nil {
		sample = make([]float64, min(s.total, bufferSize))
		for n := range sample {
			sample[n] = s.heldValue(int64(n))
		}
	}
	columns := make([][]float64, width)
	for i, value := range sample {
		columns[i%width] = append(columns[i%width], value)
	}
	return len(columns[0]) >= fewestRowsToJudge && (!alike(columns) || areBothEnds(columns))
}
