package tabular

import (
	"encoding/csv"
	"errors"
	"fmt"
	"iter"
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
func NewHeader(titles []string) *Header {
	h := &Header{Titles: titles, delimiter: ','}
	for _, title := range titles {
		h.Names = append(h.Names, Normalise(title))
	}
	return h
}

// Normalise gives "SNR (dB)" and "snr-db" as "snr_db".
func Normalise(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return strings.Join(words, "_")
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
	maxColumns    = 1000
	maxTitleLines = 100
)

// Parse finds a header that isHeader accepts, and returns the rows below it. It passes over titles, blank
// rows and # comments. Commas, semicolons, tabs, bars or spaces may separate the cells. A later header,
// as in files that were joined end to end, applies to the rows after it.
func Parse(text, name string, isHeader func(*Header) bool) ([]Record, error) {
	return parse(text, name, nil, isHeader)
}

func parse(text, name string, header *Header, isHeader func(*Header) bool) ([]Record, error) {
	var records []Record
	titles := 0
	for number, line := range logicalLines(text) {
		if line = strings.TrimPrefix(line, byteOrderMark); strings.TrimFunc(line, isFiller) == "" {
			continue
		}
		place := fmt.Sprintf("%s line %d", name, number)
		comment := strings.HasPrefix(strings.TrimLeft(line, ` "`), "#")
		if found := findHeader(line, isHeader); found != nil && (!comment || header == nil && found.delimiter != ' ') {
			if repeated := found.repeated(); repeated != "" {
				return nil, fmt.Errorf("%s: column %s comes twice; remove one", place, Quote(repeated))
			}
			header = found
			continue
		}
		if comment {
			continue
		}
		if header == nil {
			if titles++; titles > maxTitleLines {
				break
			}
			continue
		}
		cells := Split(line, header.delimiter)
		if len(cells) > len(header.Names) && strings.Join(cells[len(header.Names):], "") != "" {
			return nil, fmt.Errorf("%s has %d cells under %d columns; if commas are decimal marks, separate the cells with semicolons",
				place, len(cells), len(header.Names))
		}
		if records = append(records, Record{header, cells, place}); len(records) > MaxRows {
			return nil, fmt.Errorf("%s has more than the limit of %d rows; split it", name, MaxRows)
		}
	}
	if header == nil {
		return nil, ErrNoHeader
	}
	return records, nil
}

func isFiller(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;|"`, r) }

// logicalLines yields each line with its number. A quoted cell may span a few lines.
func logicalLines(text string) iter.Seq2[int, string] {
	const maxSpan = 20
	return func(yield func(int, string) bool) {
		for number := 1; text != ""; number++ {
			line, rest, _ := strings.Cut(text, "\n")
			first := number
			for end, span := len(line), 1; strings.Count(text[:end], `"`)%2 == 1 && span < maxSpan && end < len(text) && opensCell(line); span++ {
				next, after, _ := strings.Cut(text[end+1:], "\n")
				if end += 1 + len(next); strings.Count(text[:end], `"`)%2 == 0 {
					line, rest, number = text[:end], after, number+span
				}
			}
			if text = rest; !yield(first, line) {
				return
			}
		}
	}
}

// opensCell reports whether a quote starts a cell, and is not just an inch sign in one.
func opensCell(line string) bool {
	i := strings.LastIndex(strings.ReplaceAll(line, `""`, "__"), `"`)
	return i == 0 || i > 0 && strings.ContainsRune(",;\t|", rune(line[i-1]))
}

// Delimiters are tried in this order. The last stands for any run of white space.
const Delimiters = "\t;,| "

func findHeader(line string, isHeader func(*Header) bool) *Header {
	for _, delimiter := range Delimiters {
		if count := strings.Count(line, string(delimiter)); count == 0 || count > maxColumns && delimiter != ' ' || len(line) > 64*maxColumns {
			continue
		}
		h := NewHeader(Split(line, delimiter))
		if h.delimiter = delimiter; isHeader(h) {
			return h
		}
	}
	return nil
}

func (h *Header) repeated() string {
	for i, name := range h.Names {
		if name != "" && slices.Contains(h.Names[:i], name) {
			return name
		}
	}
	return ""
}

// Split cuts a line into trimmed cells.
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
		cells[i] = strings.TrimSpace(cell)
	}
	return cells
}

// ParseBare is Parse for a table that starts with its first row of numbers, and has the given columns.
func ParseBare(text, name string, columns ...string) ([]Record, error) {
	for _, line := range logicalLines(text) {
		if strings.TrimFunc(line, isFiller) == "" || strings.HasPrefix(line, "#") {
			continue
		}
		for _, delimiter := range Delimiters {
			first := Record{Header: NewHeader(columns), Cells: Split(line, delimiter)}
			first.delimiter = delimiter
			if _, err := first.Float(columns[0]); err == nil && len(first.Cells) == len(columns) {
				return parse(text, name, first.Header, func(*Header) bool { return false })
			}
		}
		break
	}
	return nil, ErrNoHeader
}
