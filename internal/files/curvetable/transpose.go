package curvetable

import (
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/files/tablein"
)

// transposed turns a table whose rows are the axis and the error rates into one with columns, and leaves any other.
func transposed(text string) string {
	const mostRows = 50
	var rows [][]string
	var delimiter rune
	var turned strings.Builder
	titles := 0
	for _, line := range tablein.Lines(text) {
		if _, isComment := commentText(line); isComment {
			turned.WriteString(line + "\n")
			continue
		} else if tablein.IsBlank(line) {
			continue
		}
		if len(line) > tablein.LongestLine {
			return text
		}
		cut, numeric := numericCut(withoutTeX(line))
		cells := tablein.WithoutBlankEnd(cut.cells)
		switch {
		case !numeric && titles < mostRows && isPlainTitle(line):
			titles++
		case !numeric, len(rows) == mostRows, len(rows) > 0 && len(cells) != len(rows[0]):
			return text
		default:
			rows = append(rows, cells)
			delimiter = cut.delimiter
		}
	}
	if !liesInRows(rows) {
		return text
	}
	if delimiter == ' ' {
		delimiter = '\t'
	}
	for column := range rows[0] {
		cells := make([]string, len(rows))
		for i, row := range rows {
			cells[i] = row[column]
		}
		turned.WriteString(strings.Join(cells, string(delimiter)) + "\n")
	}
	return turned.String()
}

// isPlainTitle reports whether a line is text that neither names a column nor could be a damaged row.
func isPlainTitle(line string) bool {
	const longest = 200
	if len(line) >= longest || otherThanSNR.MatchString(line) || otherThanBER.MatchString(line) {
		return false
	}
	return !slices.ContainsFunc(titleCuts(line), func(cut cutLine) bool {
		return cut.namesEither() || slices.ContainsFunc(cut.cells, isBetweenZeroAndOne)
	})
}

// liesInRows reports whether each row starts with its title or else, of two rows, only the second can be error rates.
func liesInRows(rows [][]string) bool {
	if len(rows) < 2 || len(rows[0]) < 3 {
		return false
	}
	first := rows[0]
	if every(rows, func(row []string) bool { return !isNumber(row[0]) }) {
		differsInTitle := func(row []string) bool { return row[0] != first[0] }
		return understand(first[0]).role == position && every(rows[1:], differsInTitle)
	}
	const manyColumns = 5 // more than one would give for each of two points
	firstIsAxis := isMonotonic(first) && (!every(first[1:], mayBeRate) || len(first) >= manyColumns)
	return len(rows) == 2 && firstIsAxis && every(rows[1], mayBeRate)
}

var typography = strings.NewReplacer(",", ".", "\u2212", "-")

// roughly reads a number to judge a table's shape by. Its value is read with more care later.
func roughly(cell string) (float64, bool) {
	x, err := strconv.ParseFloat(typography.Replace(cell), 64)
	return x, err == nil
}

func mayBeRate(cell string) bool {
	x, ok := roughly(cell)
	return isMissing(cell) || ok && x >= 0 && x <= 1
}

func isBetweenZeroAndOne(cell string) bool {
	x, ok := roughly(cell)
	return ok && x > 0 && x < 1
}

func isMonotonic(cells []string) bool {
	numbers := make([]float64, len(cells))
	for i, cell := range cells {
		numbers[i], _ = roughly(cell)
	}
	rising := slices.IsSorted(numbers)
	slices.Reverse(numbers)
	return rising || slices.IsSorted(numbers)
}
