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
	// rawWidth is the most cells in a row, counting empty ones at its end.
	rawWidth int
}

// readTable reads up to the source's end or its first fault.
func readTable(s *textSource) (t textTable) {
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
				value = math.NaN()
			}
			t.columns[s.column-1], filled = append(t.columns[s.column-1], value), true
		}
		if s.lineEnded && filled {
			t.rows, filled = t.rows+1, false
		}
	}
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
