package tablein

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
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
