package curvetable

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
)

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
