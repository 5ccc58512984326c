package datafile

import (
	"math"
	"slices"
)

// maxColumns bounds the width of a table from which columns are chosen.
const maxColumns = 1000

// fewestRowsToJudge is how many rows must show that columns differ in kind, before a file is refused for it.
const fewestRowsToJudge = 32

// longestIndex is the most digits that a row's number has within the start of a file.
const longestIndex = 9

// textTable is the start of a text file, as rows and columns.
type textTable struct {
	// columns holds the values of the cells that are filled, with NaN for a word, and the first bit for a run such as 0110.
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
		if t.rawWidth = max(t.rawWidth, s.column); len(cell) > 0 {
			for len(t.columns) < s.column {
				t.columns = append(t.columns, nil)
			}
			value, err := parseNumber(cell)
			if isRunOfBits(cell) && (len(cell) > 1 && cell[0] == '0' || len(cell) > longestIndex) {
				value = float64(cell[0] - '0')
			} else if err != nil {
				value = t.realPart(cell, s.column-1)
			}
			t.columns[s.column-1], filled = append(t.columns[s.column-1], value), true
		}
		if s.lineEnded && filled {
			t.rows, filled = t.rows+1, false
		}
	}
}

// realPart notes a complex number in a column. It returns NaN for a word.
func (t textTable) realPart(cell []byte, column int) float64 {
	value, err := parseComplex(cell)
	if err != nil {
		return math.NaN()
	}
	t.isComplex[column] = true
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
	switch {
	case !slices.ContainsFunc(column, func(value float64) bool { return !math.IsNaN(value) }):
		return wordsKind
	case onlyValues(column, 0, 1), isAntipodal(column):
		return bitsKind
	case len(column) >= 3 && slices.IsSorted(column) && column[0] < column[len(column)/2] && column[len(column)/2] < column[len(column)-1]:
		return risingKind
	}
	return numbersKind
}

// alike reports whether columns all hold the same kind of values, as those of one matrix do.
func alike(columns [][]float64) bool {
	return !slices.ContainsFunc(columns, func(column []float64) bool { return kindOf(column) != kindOf(columns[0]) })
}

// areBothEnds reports whether two columns of bits nearly always agree, as the sent and the received ones do and a symbol's bits do not.
func areBothEnds(columns [][]float64) bool {
	if len(columns) != 2 || kindOf(columns[0]) != bitsKind {
		return false
	}
	var rows, ones, agreeing float64
	for i := range min(len(columns[0]), len(columns[1])) {
		rows++
		if columns[0][i] == 1 {
			ones++
		}
		if columns[0][i] == columns[1][i] {
			agreeing++
		}
	}
	return ones > 0.3*rows && ones < 0.7*rows && agreeing > 0.9*rows
}
