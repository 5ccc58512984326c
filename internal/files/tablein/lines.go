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
	isFiller := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|"`, r) }
	return strings.TrimFunc(line, isFiller) == ""
}

// Lines yields each line with its number. A quoted cell may span a few lines.
func Lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number := 1; text != ""; {
			line := firstRow(text)
			if !yield(number, strings.TrimPrefix(line, byteOrderMark)) {
				return
			}
			number += 1 + strings.Count(line, "\n")
			text = strings.TrimPrefix(text[len(line):], "\n")
		}
	}
}

// firstRow returns the first line, and with it those that a quoted cell goes on in, if it soon ends.
func firstRow(text string) string {
	const mostLines = 20
	first, _, _ := strings.Cut(text, "\n")
	end := len(first)
	isOpen := func() bool { return strings.Count(text[:end], `"`)%2 == 1 }
	for lines := 1; isOpen() && lines < mostLines && end < len(text) && openCell.MatchString(first); lines++ {
		next, _, _ := strings.Cut(text[end+1:], "\n")
		end += 1 + len(next)
	}
	if isOpen() {
		return first
	}
	return text[:end]
}

// openCell matches a line that ends within a quoted cell, and not one that just has an inch sign.
var openCell = regexp.MustCompile(`(^|[,;\t|])"([^"]|"")*$`)

// WithoutBlankEnd drops the empty cells that a spreadsheet leaves at the end of a row.
func WithoutBlankEnd(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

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
		reader.Comma = delimiter
		reader.LazyQuotes = true
		reader.TrimLeadingSpace = delimiter != '\t'
		cells, _ = reader.Read() // with lazy quotes, nothing in one line is an error
	default:
		cells = strings.Split(line, string(delimiter))
	}
	for i, cell := range cells {
		cells[i] = tableout.Unguard(strings.TrimSpace(cell))
	}
	return cells
}
