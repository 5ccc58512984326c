package datafile

import (
	"math"
	"slices"
)

const (
	maxColumns        = 1000 // of a table from which columns are chosen
	fewestRowsToJudge = 32   // that must show columns to differ in kind, before a file is refused for it
	longestIndex      = 9    // the most digits that a row's number has within the start of a file
)

// textTable is the start of a text file, as rows and columns.
type textTable struct {
	// columns holds the values of the filled cells, with NaN for a word, and the first bit for a run such as 0110.
	columns [][]float64
	rows    int
	// isComplex tells the columns that have a complex number, of which columns holds the real part.
	isComplex map[int]bool
	// rawWidth is the most cells in a row, counting empty ones at its end.
	rawWidth int
}

// readTable reads up to the source's end or its first fault.
func readTable(s *textSource) (t textTable) {
	t.isComplex = map[int]bool{}
	for filled := false; ; {
		cell, err := s.cell()
		if err != nil {
			return t
		}
		t.rawWidth = max(t.rawWidth, s.column)
		if len(cell) > 0 {
			t.columns = withRoomFor(t.columns, int64(s.column-1))
			t.columns[s.column-1] = append(t.columns[s.column-1], t.valueOf(cell, s.column-1))
			filled = true
		}
		if s.lineEnded && filled {
			t.rows++
			filled = false
		}
	}
}

// valueOf also notes a complex number in its column.
func (t textTable) valueOf(cell []byte, column int) float64 {
	if isRunOfBits(cell) && (cell[0] == '0' || len(cell) > longestIndex) {
		return float64(cell[0] - '0')
	}
	value, isComplex, err := parseValue(cell)
	if err != nil {
		return math.NaN()
	}
	t.isComplex[column] = t.isComplex[column] || isComplex
	return real(value)
}

// entries returns the columns to choose from, by their names.
func (t textTable) entries(names []string, indexed bool) (all entries) {
	for i, name := range names {
		e := entry{name: name, places: []int{i}}
		if i < len(t.columns) && mayBeSignal(t.columns[i]) {
			e.size = int64(t.rows)
		}
		if i > 0 || !indexed {
			all = append(all, e)
		}
	}
	return all
}

// mayBeSignal is false for words, a time, and a setting that is the same in every row.
func mayBeSignal(column []float64) bool {
	kind := kindOf(column)
	return kind == bitsKind || kind == numbersKind && slices.Min(column) != slices.Max(column)
}

// differsFrom reports whether the columns from some place on are seen to hold different kinds of values.
func (t textTable) differsFrom(first int) bool {
	return t.rows >= fewestRowsToJudge && first < len(t.columns) && !alike(t.columns[first:])
}

// countsRows reports whether the first of several columns is an index, which goes up by one from row to row.
func (t textTable) countsRows() bool {
	if len(t.columns) < 2 || len(t.columns[0]) < 3 {
		return false
	}
	index := t.columns[0]
	for i, value := range index {
		if value != index[0]+float64(i) {
			return false
		}
	}
	return index[0] == 0 || index[0] == 1 || len(index) >= fewestRowsToJudge
}

// columnKind is what a column looks like.
type columnKind int

const (
	numbersKind columnKind = iota
	bitsKind
	risingKind // an index, or the time
	wordsKind
)

func kindOf(column []float64) columnKind {
	middle, last := len(column)/2, len(column)-1
	switch {
	case countOf(column, math.IsNaN) == len(column):
		return wordsKind
	case areBits(column):
		return bitsKind
	case slices.IsSorted(column) && column[0] < column[middle] && column[middle] < column[last]:
		return risingKind
	}
	return numbersKind
}

// alike reports whether columns all hold the same kind of values, as those of one matrix do.
func alike(columns [][]float64) bool {
	return !slices.ContainsFunc(columns, func(column []float64) bool { return kindOf(column) != kindOf(columns[0]) })
}

// areBothEnds reports whether two columns of bits nearly always agree, as sent and received do and a symbol's do not.
func areBothEnds(columns [][]float64) bool {
	const fewest, most, nearlyAlways = 0.3, 0.7, 0.9
	if len(columns) != 2 || kindOf(columns[0]) != bitsKind {
		return false
	}
	var rows, ones, agreeing float64
	for i := range min(len(columns[0]), len(columns[1])) {
		rows++
		ones += max(columns[0][i], 0)
		if columns[0][i] == columns[1][i] {
			agreeing++
		}
	}
	return ones > fewest*rows && ones < most*rows && agreeing > nearlyAlways*rows
}
