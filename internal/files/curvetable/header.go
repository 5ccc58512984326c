package curvetable

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
)

const nameTheColumns = "name them in order with --table-columns, as in --table-columns ebn0,ber,fer, with - for one to leave out"

var (
	// prose matches a title such as "BER versus SNR", whose words are not the columns in order.
	prose = regexp.MustCompile(`(?i)\s(vs\.?|versus|against|of|for|and|at)\s`)
	// lead matches the start of a comment such as "columns: SNR BER".
	lead = regexp.MustCompile(`^[\pL ]+:\s*`)
	// These match text that speaks against the SNR and the BER that a table without a header is taken to hold.
	otherThanSNR = word(`e [bs] n [0o]|osnr|optical snr|dbm`)
	otherThanBER = word(`fer|bler|wer|ser|(frame|block|word|packet|symbol) error`)
)

// countRoles counts the titles that are an axis, and those that are an error rate.
func countRoles(cut cutLine) (axes, rates int) {
	if cut.delimiter == ' ' && slices.ContainsFunc(cut.cells, func(title string) bool { return prose.MatchString(" "+title+" ") && !strings.Contains(title, " ") }) {
		return 0, 0
	}
	for _, title := range cut.cells {
		switch m := understand(title); {
		case m.role == position && len(strings.Fields(m.name)) < 3:
			axes++
		case m.role == errorRate && !prose.MatchString(" "+m.name+" "):
			rates++
		}
	}
	return axes, rates
}

// findHead returns the header of the rows that start with a line, or nil if the line is not yet data.
func (s *scanner) findHead(text, place string) (*head, error) {
	data, numeric := numericCut(text)
	if s.header >= 0 {
		return s.headFromHeader(text, place, numeric)
	}
	const nearest = 6 // comments, since a header may have lines of units below it
	for i := len(s.above) - 1; i >= max(len(s.above)-nearest, 0); i-- {
		for _, titles := range titleCuts(lead.ReplaceAllString(s.above[i].text, "")) {
			if axes, rates := countRoles(titles); axes == 0 || rates == 0 && !numeric || !s.above[i].comment {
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
		cells := withoutComment(splitRow(text, delimiter))
		if len(withoutBlankEnd(cells)) == len(withoutBlankEnd(titles.cells)) && count(cells, isNumber) > 0 {
			return delimiter, true
		}
	}
	return 0, false
}

func (s *scanner) headFromHeader(text, place string, numeric bool) (*head, error) {
	var cuts []cutLine
	full := s.hasFullHeader()
	for _, titles := range titleCuts(s.above[s.header].text) {
		if axes, rates := countRoles(titles); axes > 0 && rates > 0 || !full && axes+rates > 0 {
			cuts = append(cuts, titles)
		}
	}
	if !strings.ContainsAny(text, "0123456789") && count(splitRow(text, cuts[0].delimiter), isNoUnit) == 0 {
		return nil, nil // a line of units, which newHead reads
	}
	// A title such as "SNR margin" names no axis, and must not be cut at its space to make one.
	withRates := slices.DeleteFunc(titleCuts(s.above[s.header].text), func(cut cutLine) bool {
		_, rates := countRoles(cut)
		return rates == 0 || cut.delimiter == ' '
	})
	for _, titles := range slices.Concat(cuts, withRates) {
		if delimiter, fits := delimiterFor(titles, text); fits && (delimiter != ',' || titles.delimiter == ',' || !strings.ContainsRune(text, titles.delimiter)) {
			return s.newHead(cutLine{titles.cells, delimiter}, fromHeader, s.header)
		}
	}
	if !full && (!numeric || !strings.ContainsRune(text, cuts[0].delimiter) || cuts[0].delimiter == ' ') {
		s.header = -1 // it was a title
		return s.findHead(text, place)
	}
	if data, _ := numericCut(text); len(s.options.Columns) == len(data.cells) && numeric {
		return s.headFromNothing(data, place)
	}
	return s.newHead(cuts[0], fromHeader, s.header)
}

func isNoUnit(cell string) bool { return !unitCell.MatchString(cell) }

// newHead reads the titles in line i above, with units from the line below them and curves' names from the line before.
func (s *scanner) newHead(titles cutLine, origin origin, i int) (*head, error) {
	if i+1 < len(s.above) {
		units := tablein.Split(s.above[i+1].text, titles.delimiter)
		for j := 0; len(units) == len(titles.cells) && count(units, isNoUnit) == 0 && j < len(units); j++ {
			titles.cells[j] = strings.TrimSpace(titles.cells[j] + " " + strings.Trim(units[j], "-"))
		}
	}
	h, err := newHead(titles, origin, s.above[i].place, s.options)
	if err != nil {
		return nil, err
	}
	if h.line = s.above[i].text; i > 0 {
		h.nameGroups(tablein.Split(s.above[i-1].text, titles.delimiter))
	}
	return h, nil
}

// headFromNothing takes two columns as the channel's quality and the BER, unless something speaks against it.
func (s *scanner) headFromNothing(data cutLine, place string) (*head, error) {
	width := len(withoutBlankEnd(data.cells))
	if len(s.options.Columns) == width {
		return newHead(cutLine{s.options.Columns, data.delimiter}, fromOption, place, s.options)
	}
	if width > 2 {
		return nil, fmt.Errorf("%s: no header says what the %d columns hold; %s", place, width, nameTheColumns)
	}
	for i, above := range s.above {
		cells := withoutBlankEnd(tablein.Split(above.text, data.delimiter))
		if !above.comment && len(cells) == 2 && isBetweenZeroAndOne(cells[1]) {
			return nil, fmt.Errorf("%s: %s is not a number; restore the cell", above.place, tablein.Quote(cells[0]))
		}
		isTitles := i == len(s.above)-1 && !above.comment && data.delimiter != ' ' && len(cells) == width
		if s.options.Axis == Unnamed && (isTitles || otherThanSNR.MatchString(above.text)) || otherThanBER.MatchString(above.text) {
			return nil, fmt.Errorf("%s: %s leaves open what the columns hold; %s", above.place, tablein.Quote(above.text), nameTheColumns)
		}
	}
	return newHead(cutLine{[]string{"x", "y"}, data.delimiter}, fromNothing, place, s.options)
}
