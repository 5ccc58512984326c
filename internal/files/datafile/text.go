package datafile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/files/tablein"
)

// textSource gives the numbers of a text file. Lines may be of any length.
type textSource struct {
	bytes        *bufio.Reader
	decimalComma bool
	// cellMark separates cells that may hold spaces, or is zero if any separator does.
	cellMark byte
	// wanted lists the columns to give from each row, in order. If it is nil, all are given.
	wanted []int
	// isComplex tells the wanted columns that give a real and then an imaginary part.
	isComplex map[int]bool
	// width refuses a row with more columns, if any are wanted.
	width int
	// skipIndex leaves out the first column, if all are given.
	skipIndex bool
	tabs      bool // separate cells, so two in a row leave one empty
	splitBits bool // 0110 is four bits

	line, column int
	lineEnded    bool
	token        []byte
	picked       [][]byte  // the present row's wanted cells
	pending      int       // how many of those are still to give
	values       []float64 // of the present cell
	given        int       // how many of those
	// filledLines counts the lines with values, of which lastFilled is the latest.
	filledLines, lastFilled int
}

func (s *textSource) place() string { return fmt.Sprintf("line %d, column %d", s.line, s.column) }

const maxTokenLength = 256

// cell reads up to the next separator. An empty cell comes only between two marks, or a mark and the line's start.
func (s *textSource) cell() ([]byte, error) {
	if s.lineEnded {
		s.line++
		s.column, s.lineEnded = 0, false
	}
	s.token = s.token[:0]
	s.column++
	for quoted, spaced, comment := false, false, false; ; {
		c, err := s.bytes.ReadByte()
		switch {
		case err != nil && (err != io.EOF || len(s.token) == 0 && s.column == 1):
			return nil, err
		case err != nil || c == '\n' && (!quoted || s.cellMark == 0):
			s.lineEnded = true
			return s.token, nil
		case comment:
		case c == '"' && (s.cellMark != 0 || !s.decimalComma):
			quoted = !quoted
		case (c == '#' || c == '%') && s.mayStartComment(c, spaced):
			if rest, _ := s.bytes.Peek(8); spreadsheetError.Match(append([]byte{c}, rest...)) {
				return nil, errors.New("this is a spreadsheet's error, not a number; mend the cell")
			}
			comment = true
		case c == '/' && (len(s.token) == 0 && s.column == 1 || s.cellMark == 0) && s.follows('/'):
			comment = true
		case !quoted && s.isMark(c):
			return s.token, nil
		case c == ' ' || c == '\t' || c == '"' || c == '[' || c == ']':
			spaced = len(s.token) > 0
		case spaced && s.cellMark == 0, len(s.token) == maxTokenLength && s.continuesRun(c):
			return s.token, s.bytes.UnreadByte()
		case len(s.token) < maxTokenLength:
			if spaced {
				s.token = append(s.token, ' ')
				spaced = false
			}
			s.token = append(s.token, c)
		case s.wanted == nil:
			return nil, errors.New("this is too long for a number; separate the values with commas or spaces")
		}
	}
}

// mayStartComment allows # and % before a value, and # after one. Between cell marks, they are part of the text.
func (s *textSource) mayStartComment(c byte, spaced bool) bool {
	if len(s.token) == 0 {
		return s.cellMark == 0 || s.column == 1
	}
	return c == '#' && spaced && s.cellMark == 0
}

// continuesRun reports whether c is one more bit of a run, which may be of any length.
func (s *textSource) continuesRun(c byte) bool {
	return s.splitBits && s.wanted == nil && (c == '0' || c == '1')
}

func (s *textSource) follows(c byte) bool {
	next, _ := s.bytes.Peek(1)
	return len(next) == 1 && next[0] == c
}

func (s *textSource) isMark(c byte) bool {
	if s.cellMark != 0 {
		return c == s.cellMark
	}
	return c == ';' || c == '|' || c == '\t' && s.tabs || c == ',' && !s.decimalComma
}

var errEmptyCell = errors.New("a value is missing; fill the cell, with 0 for an LLR that says nothing")

// nextOfAll returns the next cell that is not empty. Only the end of a line may have empty ones.
func (s *textSource) nextOfAll() ([]byte, error) {
	for gap := false; ; gap = !s.lineEnded {
		token, err := s.cell()
		if err == nil && s.skipIndex && s.column == 1 && !s.lineEnded {
			hasIndex := len(token) > 0
			token, err = s.cell()
			if err == nil && hasIndex && len(token) == 0 {
				err = errEmptyCell
			}
		}
		if err == nil && len(token) > 0 && gap {
			s.column--
			return nil, errEmptyCell
		}
		if err != nil || len(token) > 0 {
			return token, err
		}
	}
}

// nextWanted returns the next of the wanted cells. It allocates nothing: garbage would double a trace's memory.
func (s *textSource) nextWanted() ([]byte, error) {
	for s.pending == 0 {
		if err := s.readRow(); err != nil {
			return nil, err
		}
	}
	i := len(s.wanted) - s.pending
	s.pending--
	s.column = s.wanted[i] + 1
	if len(s.picked[i]) == 0 {
		return nil, errEmptyCell
	}
	return s.picked[i], nil
}

// readRow keeps the wanted cells of the next line, unless it is blank.
func (s *textSource) readRow() error {
	s.picked = withRoomFor(s.picked, int64(len(s.wanted)-1))
	for i := range s.picked {
		s.picked[i] = s.picked[i][:0]
	}
	for {
		token, err := s.cell()
		if err != nil {
			return err
		}
		if len(token) > 0 && s.column > s.width {
			return fmt.Errorf("the row has too many columns, where the first ones have %d; mend it", s.width)
		}
		if len(token) > 0 {
			s.pending = len(s.wanted)
		}
		if i := slices.Index(s.wanted, s.column-1); i >= 0 {
			s.picked[i] = append(s.picked[i], token...)
		}
		if s.lineEnded {
			return nil
		}
	}
}

// readValues reads a cell, which holds a number, the two parts of a complex one, or a run of bits.
func (s *textSource) readValues() error {
	read := s.nextOfAll
	if s.wanted != nil {
		read = s.nextWanted
	}
	token, err := read()
	if err != nil {
		return err
	}
	if s.line != s.lastFilled {
		s.filledLines++
		s.lastFilled = s.line
	}
	if s.splitBits && isRunOfBits(token) {
		for _, digit := range token {
			s.values = append(s.values, float64(digit-'0'))
		}
		return nil
	}
	value, isComplex, err := parseValue(token)
	switch {
	case err != nil:
		return fmt.Errorf("%s is not a number; remove it, or start a comment with #", tablein.Quote(string(token)))
	case s.isComplex[s.column-1]:
		s.values = append(s.values, real(value), imag(value))
	case isComplex:
		return fmt.Errorf("%s is complex, as only the symbols of a trace may be; give bits or LLRs",
			tablein.Quote(string(token)))
	default:
		s.values = append(s.values, real(value))
	}
	return nil
}

func (s *textSource) next() (float64, error) {
	if s.given == len(s.values) {
		s.values, s.given = s.values[:0], 0
		if err := s.readValues(); err != nil {
			return 0, err
		}
	}
	s.given++
	return s.values[s.given-1], nil
}

var typography = strings.NewReplacer("\u2212", "-", ",", ".", "\u00A0", "")

// parseNumber reads a number with a decimal point or comma, or True or False.
func parseNumber(token []byte) (float64, error) {
	switch {
	case len(token) == 4 && bytes.EqualFold(token, []byte("true")):
		return 1, nil
	case len(token) == 5 && bytes.EqualFold(token, []byte("false")):
		return 0, nil
	}
	// The usual forms are read without making garbage.
	var room [32]byte
	plain := append(room[:0], token...)
	if comma := bytes.IndexByte(plain, ','); comma >= 0 {
		plain[comma] = '.'
	}
	value, err := strconv.ParseFloat(string(plain), 64)
	if err != nil {
		value, err = strconv.ParseFloat(typography.Replace(string(token)), 64)
	}
	if errors.Is(err, strconv.ErrRange) {
		err = nil // infinite, which is a sure bit
	}
	return value, err
}

var complexSpelling = strings.NewReplacer("j", "i", "J", "i", "I", "i", " ", "", "*", "", "\u2212", "-", ",", ".")

// parseValue reads a real number, or a complex one as NumPy or MATLAB writes it, such as (1.5-2j) or 1.5 - 2i.
func parseValue(token []byte) (value complex128, isComplex bool, err error) {
	number, err := parseNumber(token)
	if err == nil || !bytes.ContainsAny(token, "ijIJ") { // a spreadsheet's (1.5) is negative, and not complex
		return complex(number, 0), false, err
	}
	value, err = strconv.ParseComplex(complexSpelling.Replace(string(token)), 128)
	return value, true, err
}

// isRunOfBits matches 1 and 0110.
func isRunOfBits(token []byte) bool {
	return !slices.ContainsFunc(token, func(c byte) bool { return c != '0' && c != '1' })
}

// commaNumber matches a number such as -1,25.
var commaNumber = regexp.MustCompile(`^"?[-+\x{2212}]?\d+(,\d+)?([eE][-+]?\d+)?"?$`)

// hasDecimalCommas tells -1,25 from the values -1 and 25. Whole numbers soon have a third, or a sign after a comma.
func (h heading) hasDecimalCommas(body string, content Content) bool {
	onlyBits := strings.Trim(body, "01,\n \"[]") == ""
	switch {
	case h.delimiter == ',' && strings.Contains(body, ","):
		return false
	case strings.ContainsAny(body, ";\t"):
		return true
	case strings.Contains(body, "."), onlyBits, content == Bits, content == Information, content == Marks:
		return false
	case content == pairs:
		return strings.Contains(strings.TrimSpace(body), " ") && !strings.Contains(body, ", ")
	}
	words := strings.Fields(body)
	return countOf(words, commaNumber.MatchString) == len(words)
}
