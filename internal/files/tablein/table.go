package tablein

import (
	"encoding/csv"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"scc-sim/internal/files/tableout"
)

// Header names a table's columns.
type Header struct {
	// Titles are the names as written, and Names the same after Normalise.
	Titles, Names []string
	delimiter     rune
}

// NewHeader returns the header of a comma-separated table.
func NewHeader(titles []string) *Header { return NewDelimitedHeader(titles, ',') }

// NewDelimitedHeader returns the header of a table with any delimiter, which decides what a comma in a number means.
func NewDelimitedHeader(titles []string, delimiter rune) *Header {
	h := &Header{Titles: titles, delimiter: delimiter}
	for _, title := range titles {
		h.Names = append(h.Names, Normalise(title))
	}
	return h
}

// Normalise gives "SNR (dB)" and "snr-db" as "snr_db".
func Normalise(name string) string {
	isPunctuation := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.Join(strings.FieldsFunc(strings.ToLower(name), isPunctuation), "_")
}

// Find returns the first of the names that is a column, or "".
func (h *Header) Find(names ...string) string {
	for _, name := range names {
		if slices.Contains(h.Names, name) {
			return name
		}
	}
	return ""
}

// Record is a row of a table.
type Record struct {
	*Header
	Cells []string
	// Place is the file and line.
	Place string
}

// Text returns a cell, or "" if there is no such column.
func (r Record) Text(name string) string {
	if i := slices.Index(r.Names, name); i >= 0 && i < len(r.Cells) {
		return r.Cells[i]
	}
	return ""
}

// Fault returns an error about a cell.
func (r Record) Fault(name string, cause error) error {
	return fmt.Errorf("%s: %s %s: %w", r.Place, name, Quote(r.Text(name)), cause)
}

// ErrNoHeader is the error of Parse when no line is the wanted header.
var ErrNoHeader = errors.New("no header")

// Limits on a table.
const (
	MaxRows       = 100_000
	MaxColumns    = 1000
	LongestLine   = 64 * MaxColumns
	maxTitleLines = 100
)

// TooManyCells is the error for a row that is wider than its header.
func TooManyCells(place string, cells, columns int) error {
	return fmt.Errorf("%s has %d cells under %d columns; "+
		"if commas are decimal marks, separate the cells with semicolons", place, cells, columns)
}

// Parse finds a header that isHeader accepts, and returns the rows below it. It passes over titles, blank
// rows and # comments. Commas, semicolons, tabs, bars or spaces may separate the cells. A later header,
// as in files that were joined end to end, applies to the rows after it.
func Parse(text, name string, isHeader func(*Header) bool) ([]Record, error) {
	var header *Header
	var records []Record
	titles := 0
	for number, line := range Lines(text) {
		if IsBlank(line) {
			continue
		}
		place := fmt.Sprintf("%s line %d", name, number)
		comment := strings.HasPrefix(strings.TrimLeft(line, ` "`), "#")
		found := findHeader(line, isHeader)
		switch {
		case found != nil && (!comment || header == nil && found.delimiter != ' '):
			for i, column := range found.Names {
				if column != "" && slices.Contains(found.Names[:i], column) {
					return nil, fmt.Errorf("%s: column %s comes twice; remove one", place, Quote(column))
				}
			}
			header = found
		case comment:
		case header == nil && titles == maxTitleLines:
			return nil, ErrNoHeader
		case header == nil:
			titles++
		case len(records) == MaxRows:
			return nil, fmt.Errorf("%s has more than the limit of %d rows; split it", name, MaxRows)
		default:
			cells := Split(line, header.delimiter)
			if len(WithoutBlankEnd(cells)) > len(header.Names) {
				return nil, TooManyCells(place, len(cells), len(header.Names))
			}
			records = append(records, Record{header, cells, place})
		}
	}
	if header == nil {
		return nil, ErrNoHeader
	}
	return records, nil
}

func findHeader(line string, isHeader func(*Header) bool) *Header {
	for _, delimiter := range Delimiters {
		count := strings.Count(line, string(delimiter))
		if count == 0 || count > MaxColumns && delimiter != ' ' || len(line) > LongestLine {
			continue
		}
		if h := NewDelimitedHeader(Split(line, delimiter), delimiter); isHeader(h) {
			return h
		}
	}
	return nil
}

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
