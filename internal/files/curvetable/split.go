package curvetable

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/files/tablein"
)

// delimiters are tried in this order. The last stands for any run of white space.
const delimiters = "\t;|&, "

var (
	// rule matches a drawn line, and a line of TeX such as \hline or the }; after a pgfplots table.
	rule = regexp.MustCompile(`^[\s|+:]*[-=_*~─━═]{3}[-=_*~─━═┼╋╬|+:\s]*$|^\s*(\}[;\s]*$|\}\s*\{?\\|` +
		`\\(hline|[a-z]+rule|begin|end|addplot|addlegendentry|pgfplotstableread|centering|caption|label)\b)`)
	texRowEnd  = regexp.MustCompile(`\s*\\\\\s*(\\hline|\\[a-z]+rule)?\s*(%.*)?$`)
	coordinate = regexp.MustCompile(`^\s*\(([^()]*)\)\s*$`)
	// spacedCell is text in quotes or braces, or else a word.
	spacedCell = regexp.MustCompile(`"[^"]*"|\{[^{}]*\}(\s|$)|\S+`)
	wideGap    = regexp.MustCompile(`\s{2,}|\t`)
	// spacedTitle is one of several titles with single spaces between: a known phrase or a word, and then its unit.
	spacedTitle = regexp.MustCompile(`(?i)("[^"]*"|\{[^{}]*\}|` +
		`((pre|post)[- ]?fec |input |output )?(\w+ error rat(e|io)|\S+( / \S+)?))` +
		`(\s+(\([^()]*\)|\[[^\[\]]*\]|(in )?db\b))*`)
	unitCell = regexp.MustCompile(`(?i)^(|db|%|-|[(\[].*[)\]])$`)

	numberCell = regexp.MustCompile(`^[+\-−]?[\d.,]*\d[\d.,]*([eE][+\-−]?\d+)?\s?%?$`)
	// powerOfTen matches 1.8 x 10^-5 as TeX and people write it, and Fortran's 1.8D-05.
	powerOfTen = regexp.MustCompile(`^(?:([\d.,]+)\s*(?:\\times|\\cdot|[x×*·])\s*)?10\^[{(]?([+\-−]?\d+)[})]?$` +
		`|^([\d.,]+)[dD]([+-]\d+)$`)
	spreadsheetError = regexp.MustCompile(`^#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)`)
	missing          = regexp.MustCompile(`(?i)^(|-+|–|—|[+-]?nan|na|#?n/a|null|none|\?|<.*)$`)
)

// withoutTeX takes off a TeX row's end, and the brackets round a pgfplots coordinate.
func withoutTeX(line string) string {
	if strings.Contains(line, `\\`) {
		line = texRowEnd.ReplaceAllString(line, "")
	}
	return coordinate.ReplaceAllString(line, "$1")
}

// commentText returns a comment without its mark.
func commentText(line string) (text string, isComment bool) {
	text = strings.TrimLeft(line, " \t\"")
	return strings.TrimSpace(strings.TrimLeft(text, "#%/")), startsComment(text) || strings.HasPrefix(text, "//")
}

// splitRow cuts a line into cells, and writes their numbers plainly.
func splitRow(line string, delimiter rune) []string {
	cells := tablein.Split(line, delimiter)
	if delimiter == ' ' && strings.ContainsAny(line, `"{`) {
		if quoted := unquote(spacedCell.FindAllString(line, -1)); len(quoted) > 1 {
			cells = quoted
		}
	}
	for i, cell := range cells {
		bare := strings.Trim(cell, "$")
		if parts := powerOfTen.FindStringSubmatch(bare); parts != nil {
			cells[i] = cmp.Or(parts[1], parts[3], "1") + "e" + cmp.Or(parts[2], parts[4])
		} else if bare != cell && isNumber(bare) {
			cells[i] = bare
		}
	}
	return cells
}

var enclosed = regexp.MustCompile(`(?s)^"(.*)"$|^\{(.*)\}$`)

func unquote(cells []string) []string {
	for i, cell := range cells {
		cells[i] = enclosed.ReplaceAllString(strings.TrimSpace(cell), "$1$2")
	}
	return cells
}

// cutLine is a line that has been cut into cells.
type cutLine struct {
	cells     []string
	delimiter rune
}

// titleCuts lists the ways in which a line can be cut into titles, the likeliest first.
func titleCuts(line string) (cuts []cutLine) {
	for _, delimiter := range strings.TrimSuffix(delimiters, " ") {
		cuts = append(cuts, cutLine{tablein.Split(line, delimiter), delimiter})
	}
	line = strings.TrimSpace(line)
	cuts = append(cuts, cutLine{unquote(spacedTitle.FindAllString(line, -1)), ' '})
	cuts = append(cuts, cutLine{unquote(wideGap.Split(line, -1)), ' '})
	return where(cuts, cutLine.isRow)
}

func (c cutLine) isRow() bool { return len(c.cells) > 1 && len(c.cells) <= tablein.MaxColumns }

// numericCut cuts a line that is a row of data even without a header to go by: more than half its cells are numbers.
func numericCut(line string) (cut cutLine, found bool) {
	for _, delimiter := range delimiters {
		cut = cutLine{withoutComment(splitRow(line, delimiter)), delimiter}
		if cut.isRow() && len(where(cut.cells, isNumber)) > len(where(cut.cells, isWord)) {
			return cut, true
		}
	}
	return cutLine{}, false
}

// withoutComment drops a comment that follows a row's cells.
func withoutComment(cells []string) []string {
	if end := slices.IndexFunc(cells, startsComment); end > 0 {
		return cells[:end]
	}
	return cells
}

func startsComment(cell string) bool {
	return (strings.HasPrefix(cell, "#") || strings.HasPrefix(cell, "%")) && !spreadsheetError.MatchString(cell)
}

func isNumber(cell string) bool  { return numberCell.MatchString(cell) }
func isMissing(cell string) bool { return missing.MatchString(cell) }
func isWord(cell string) bool    { return !isNumber(cell) && !isMissing(cell) }

func where[T any](items []T, holds func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !holds(item) })
}

func every[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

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
