package tablein

import (
	"encoding/csv"
	"iter"
	"regexp"
	"strings"
	"unicode"

	"scc-sim/internal/files/tableout"
)

// IsBlank reports whether a line has nothing but space and delimiters, as a spreadsheet's empty row does.
func IsBlank(line string) bool {
	return strings.TrimFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|"`, r) }) == ""
}

// Lines yields each line with its number. A quoted cell may span a few lines.
func Lines(text string) iter.Seq2[int, string] {
	const maxSpan = 20
	return func(yield func(int, string) bool) {
		for number := 1; text != ""; number++ {
			line, rest, _ := strings.Cut(text, "\n")
			first := number
			for end, span := len(line), 1; strings.Count(text[:end], `"`)%2 == 1 && span < maxSpan && end < len(text) && openCell.MatchString(line); span++ {
				next, after, _ := strings.Cut(text[end+1:], "\n")
				if end += 1 + len(next); strings.Count(text[:end], `"`)%2 == 0 {
					line, rest, number = text[:end], after, number+span
				}
			}
			if text = rest; !yield(first, strings.TrimPrefix(line, byteOrderMark)) {
				return
			}
		}
	}
}

// openCell matches a line that ends within a quoted cell, and not one that just has an inch sign.
var openCell = regexp.MustCompile(`(^|[,;\t|])"([^"]|"")*$`)

// Delimiters are tried in this order. The last stands for any run of white space.
const Delimiters = "\t;,| "

// Split cuts a line into trimmed cells, without the mark that keeps a spreadsheet from taking one for a formula.
func Split(line string, delimiter rune) []string {
	var cells []string
	switch {
	case delimiter == ' ':
		cells = strings.Fields(strings.ReplaceAll(line, `"`, " "))
	case strings.Contains(line, `"`):
		reader := csv.NewReader(strings.NewReader(strings.TrimRight(line, " ")))
		reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = delimiter, true, delimiter != '\t'
		cells, _ = reader.Read() // with lazy quotes, nothing in one line is an error
	default:
		cells = strings.Split(line, string(delimiter))
	}
	for i, cell := range cells {
		cells[i] = tableout.Unguard(strings.TrimSpace(cell))
	}
	return cells
}
