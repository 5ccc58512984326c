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
var mayBeHeader = regexp.MustCompile(`(?i)[bcflpw]er|error|p[^a-z]*[bfw]`)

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

const nameTheColumns = "name them in order with --table-columns, " +
	"as in --table-columns ebn0,ber,fer, with - for one to leave out"

var (
	// prose matches a title such as "BER versus SNR", whose words are not the columns in order.
	prose = regexp.MustCompile(`(?i)(^|\s)(vs\.?|versus|against|of|for|and|at)(\s|$)`)
	// lead matches the start of a comment such as "columns: SNR BER".
	lead = regexp.MustCompile(`^[\pL ]+:\s*`)
	// These match text that speaks against the SNR and the BER that a table without a header is taken to hold.
	otherThanSNR = word(`e [bs] n [0o]|osnr|optical snr|dbm`)
	otherThanBER = word(`fer|bler|wer|ser|(frame|block|word|packet|symbol) error`)
)

// names reports whether any of the titles is an axis, and whether any is an error rate.
func (c cutLine) names() (axis, rate bool) {
	const longestName = 2 // in words, of the curve that an axis belongs to
	isProse := func(title string) bool { return prose.MatchString(title) && !strings.Contains(title, " ") }
	if c.delimiter == ' ' && slices.ContainsFunc(c.cells, isProse) {
		return false, false
	}
	for _, title := range c.cells {
		m := understand(title)
		axis = axis || m.role == position && len(strings.Fields(m.name)) <= longestName
		rate = rate || m.role == errorRate && !prose.MatchString(m.name)
	}
	return axis, rate
}

func (c cutLine) namesBoth() bool {
	axis, rate := c.names()
	return axis && rate
}

func (c cutLine) namesEither() bool {
	axis, rate := c.names()
	return axis || rate
}

// findHead returns the header of the rows that start with a line, or nil if the line is not yet data.
func (s *scanner) findHead(text, place string) (*head, error) {
	if s.header >= 0 {
		return s.headFromHeader(text, place)
	}
	data, numeric := numericCut(text)
	const nearest = 6 // comments, since a header may have lines of units below it
	for i := len(s.above) - 1; i >= max(len(s.above)-nearest, 0); i-- {
		for _, titles := range titleCuts(lead.ReplaceAllString(s.above[i].text, "")) {
			if axis, rate := titles.names(); !s.above[i].comment || !axis || !rate && !numeric {
				continue
			}
			if delimiter, fits := delimiterFor(titles, text); fits {
				return s.newHead(cutLine{titles.cells, delimiter}, fromComment, i)
			}
		}
	}
	if s.head != nil || !numeric {
		return s.head, nil
	}
	return s.headFromNothing(data, place)
}

// delimiterFor finds the delimiter that gives a row a cell for each title.
func delimiterFor(titles cutLine, text string) (delimiter rune, fits bool) {
	for _, delimiter := range string(titles.delimiter) + delimiters {
		cells := tablein.WithoutBlankEnd(withoutComment(splitRow(text, delimiter)))
		if len(cells) == len(tablein.WithoutBlankEnd(titles.cells)) && slices.ContainsFunc(cells, isNumber) {
			return delimiter, true
		}
	}
	return 0, false
}

func (s *scanner) headFromHeader(text, place string) (*head, error) {
	all := titleCuts(s.above[s.header].text)
	cuts := where(all, cutLine.namesBoth)
	full := len(cuts) > 0
	if !full {
		cuts = where(all, cutLine.namesEither)
	}
	likeliest := cuts[0]
	if !hasDigit(text) && every(splitRow(text, likeliest.delimiter), unitCell.MatchString) {
		return nil, nil // newHead reads them
	}
	// A title such as "SNR margin" names no axis, and must not be cut at its space to make one.
	withRates := where(all, func(cut cutLine) bool {
		_, rate := cut.names()
		return rate && cut.delimiter != ' '
	})
	for _, titles := range slices.Concat(cuts, withRates) {
		delimiter, fits := delimiterFor(titles, text)
		cutsDecimalCommas := delimiter == ',' && titles.delimiter != ',' && strings.ContainsRune(text, titles.delimiter)
		if fits && !cutsDecimalCommas {
			return s.newHead(cutLine{titles.cells, delimiter}, fromHeader, s.header)
		}
	}
	data, numeric := numericCut(text)
	sharesDelimiter := likeliest.delimiter != ' ' && strings.ContainsRune(text, likeliest.delimiter)
	switch {
	case !full && !(numeric && sharesDelimiter):
		s.header = -1 // it was a title
		return s.findHead(text, place)
	case numeric && len(s.options.Columns) == len(data.cells):
		return s.headFromNothing(data, place)
	}
	return s.newHead(likeliest, fromHeader, s.header)
}

// newHead reads the titles in line i above, with units from the line below them and curves' names from the line before.
func (s *scanner) newHead(titles cutLine, origin origin, i int) (*head, error) {
	if i+1 < len(s.above) {
		units := tablein.Split(s.above[i+1].text, titles.delimiter)
		if len(units) == len(titles.cells) && every(units, unitCell.MatchString) {
			for j, unit := range units {
				titles.cells[j] = strings.TrimSpace(titles.cells[j] + " " + strings.Trim(unit, "-"))
			}
		}
	}
	h, err := newHead(titles, origin, s.above[i].place, s.options)
	if err != nil {
		return nil, err
	}
	h.line = s.above[i].text
	if i > 0 {
		h.nameGroups(tablein.Split(s.above[i-1].text, titles.delimiter))
	}
	return h, nil
}

// headFromNothing takes two columns as the channel's quality and the BER, unless something speaks against it.
func (s *scanner) headFromNothing(data cutLine, place string) (*head, error) {
	width := len(tablein.WithoutBlankEnd(data.cells))
	if len(s.options.Columns) == width {
		return newHead(cutLine{s.options.Columns, data.delimiter}, fromOption, place, s.options)
	}
	if width > 2 {
		return nil, fmt.Errorf("%s: no header says what the %d columns hold; %s", place, width, nameTheColumns)
	}
	for i, above := range s.above {
		cells := tablein.WithoutBlankEnd(tablein.Split(above.text, data.delimiter))
		if !above.comment && len(cells) == 2 && isBetweenZeroAndOne(cells[1]) {
			return nil, fmt.Errorf("%s: %s is not a number; restore the cell", above.place, tablein.Quote(cells[0]))
		}
		isTitles := i == len(s.above)-1 && !above.comment && data.delimiter != ' ' && len(cells) == width
		doubtsAxis := s.options.Axis == Unnamed && (isTitles || otherThanSNR.MatchString(above.text))
		if doubtsAxis || otherThanBER.MatchString(above.text) {
			return nil, fmt.Errorf("%s: %s leaves open what the columns hold; %s",
				above.place, tablein.Quote(above.text), nameTheColumns)
		}
	}
	return newHead(cutLine{[]string{"x", "y"}, data.delimiter}, fromNothing, place, s.options)
}
