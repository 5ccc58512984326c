package curvetable

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tablein"
)

// row is a row of data.
type row struct {
	tablein.Record
	head *head
	// section is the run of rows that this one is in. Blank lines, comments and headers part them.
	section *section
}

// section has the last line of text above its rows, which may name them.
type section struct{ heading string }

// line is a line of a file that is not data.
type line struct {
	text, place string
	comment     bool
}

// scanner goes through a file's lines.
type scanner struct {
	options Options
	rows    []*row
	// above holds the titles and comments since the last row.
	above []line
	// header is the place in above of a header that has had no row yet, or -1.
	header int
	// titleBytes is the length of all titles, which tells a text from a table.
	titleBytes int
	head       *head
	section    *section
}

// scan finds a table's rows, each with its header.
func scan(source results.Source, options Options) ([]*row, error) {
	if source.IsJSON() {
		return scanJSON(source, options)
	}
	plots, err := readFigure(source)
	if err != nil {
		return nil, err
	}
	if len(plots) > 0 {
		return rowsOfPlots(plots, options)
	}
	s := scanner{options: options, header: -1}
	for number, text := range tablein.Lines(transposed(source.Text)) {
		if err := s.take(text, fmt.Sprintf("%s line %d", source.Name, number)); err != nil {
			return nil, err
		}
		if len(s.rows) > tablein.MaxRows || len(s.above) > tablein.MaxRows {
			return nil, fmt.Errorf("%s has more than the limit of %d rows; split it", source.Name, tablein.MaxRows)
		}
	}
	return s.rows, nil
}

func (s *scanner) take(text, place string) (err error) {
	if comment, is := commentText(text); is {
		s.section = nil
		if len(comment) <= tablein.LongestLine && !isEmpty(comment) {
			s.above = append(s.above, line{withoutTeX(comment), place, true})
		}
		return nil
	}
	if len(text) > tablein.LongestLine {
		return fmt.Errorf("%s is too long for a table of error rates; check that it is the right file", place)
	}
	text = withoutTeX(text)
	if isEmpty(text) {
		s.section = nil
		return nil
	}
	if s.isHeader(text) {
		s.header = len(s.above)
		s.head, s.section = nil, nil
		s.above = append(s.above, line{text: text, place: place})
		return nil
	}
	if s.head == nil || s.head.origin != fromHeader && len(s.above) > 0 {
		if s.head, err = s.findHead(text, place); err != nil {
			return err
		}
	}
	if s.head != nil && (s.section != nil || hasDigit(text) || !s.head.isTitle(text)) {
		return s.addRow(text, place)
	}
	const mostTitles, mostBytes = 500, 1 << 16
	s.above = append(s.above, line{text: text, place: place})
	s.titleBytes += len(text)
	isTitle := func(l line) bool { return !l.comment }
	if s.head == nil && (s.titleBytes > mostBytes || len(where(s.above, isTitle)) > mostTitles) {
		return tablein.ErrNoHeader
	}
	return nil
}

func isEmpty(line string) bool  { return tablein.IsBlank(line) || rule.MatchString(line) }
func hasDigit(line string) bool { return strings.ContainsAny(line, "0123456789") }

// isHeader reports whether a line is a header. Below the first rows it must name both an axis and an error rate.
func (s *scanner) isHeader(text string) bool {
	if s.head != nil && !mayBeHeader.MatchString(text) {
		return false
	}
	awaitsRows := s.header >= 0 && slices.ContainsFunc(titleCuts(s.above[s.header].text), cutLine.namesBoth)
	if len(s.rows) > 0 || awaitsRows {
		return slices.ContainsFunc(titleCuts(text), cutLine.namesBoth)
	}
	return slices.ContainsFunc(titleCuts(text), cutLine.namesEither)
}

// mayBeHeader spares most rows of data the work of isHeader.
var mayBeHeader = regexp.MustCompile(`(?i)[bflw]er|error`)

func (s *scanner) addRow(text, place string) error {
	cells, err := s.head.cells(text, place)
	if err != nil {
		return err
	}
	if s.section == nil {
		s.section = new(section)
		for i, above := range s.above {
			if i != s.header && above.text != s.head.line {
				s.section.heading = strings.Trim(above.text, ` ,;"`+"\t")
			}
		}
	}
	record := tablein.Record{Header: s.head.Header, Cells: cells, Place: place}
	s.rows = append(s.rows, &row{record, s.head, s.section})
	s.above, s.header = nil, -1
	return nil
}

func scanJSON(source results.Source, options Options) (rows []*row, err error) {
	records, err := source.Records(func(h *tablein.Header) bool { return len(h.Titles) <= tablein.MaxColumns })
	var current *head
	whole := new(section)
	for _, record := range records {
		line := strings.Join(record.Titles, ",")
		if current == nil || current.line != line {
			if current, err = newHead(cutLine{record.Titles, ','}, fromHeader, record.Place, options); err != nil {
				return nil, err
			}
			current.line = line
		}
		record.Header = current.Header
		rows = append(rows, &row{record, current, whole})
	}
	return rows, err
}
