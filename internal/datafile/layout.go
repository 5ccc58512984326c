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

	"scc-sim/internal/tabular"
)

// The names by which a header picks columns.
var (
	bitColumns = []string{"bit", "bits", "sent", "sent_bit", "sent_bits", "tx", "tx_bit", "tx_bits"}
	llrColumns = []string{"llr", "llrs"}
)

// openText looks at the start of the file for a header, the decimal mark and the content.
func (r *Reader) openText() error {
	s := &textSource{bytes: bufio.NewReaderSize(tabular.Text(r.file), bufferSize), lineEnded: true}
	peeked, err := s.bytes.Peek(bufferSize)
	if err != nil && err != io.EOF {
		return err
	}
	if bytes.IndexByte(peeked, 0) >= 0 {
		return errors.New("this is not text; give it the ending of its format, .bin or .npy")
	}
	head := string(peeked)
	if cut := strings.LastIndexAny(head, "\n ,;\t"); len(head) == bufferSize && cut > 0 {
		head = head[:cut]
	}
	body, header := s.skipHeading(head)
	s.bytes.Discard(len(head) - len(body))
	body = comments.ReplaceAllString(body, "")
	s.decimalComma = hasDecimalCommas(body, r.Content, header)
	if err := s.pickColumns(header, r); err != nil {
		return err
	}
	if r.Content == Detect {
		if r.Content = LLRs; onlyBits(body) {
			r.Content = Bits
		}
	}
	r.source, s.splitBits, s.tabs = s, r.Content == Bits, strings.Contains(body, "\t")
	if first, _, several := strings.Cut(strings.TrimSpace(body), "\n"); several && s.wanted == nil {
		r.RowLength = s.countValues(first)
	}
	return nil
}

func (s *textSource) countValues(line string) (count int) {
	if s.decimalComma {
		line = strings.ReplaceAll(line, ",", ".")
	}
	for _, token := range strings.FieldsFunc(line, isSeparator) {
		if count++; s.splitBits && strings.Trim(token, "01") == "" {
			count += len(token) - 1
		}
	}
	return count
}

var (
	comments = regexp.MustCompile(`[#%].*`)
	// bitText matches 0110, 1.0 and 1.000e+00.
	bitText = regexp.MustCompile(`^([01]+|[01]\.0*([eE][+-]?0+)?)$`)
)

func isSeparator(c rune) bool { return strings.ContainsRune(" \t\n,;|\"[]\u00A0", c) }

func onlyBits(text string) bool {
	return !slices.ContainsFunc(strings.FieldsFunc(text, isSeparator), func(token string) bool { return !bitText.MatchString(token) })
}

func parseNumber(token string) (float64, error) {
	value, err := strconv.ParseFloat(strings.NewReplacer("\u2212", "-", ",", ".").Replace(token), 64)
	if errors.Is(err, strconv.ErrRange) {
		err = nil // infinite, which is a sure bit
	}
	return value, err
}

// spreadsheetError matches #N/A and #DIV/0!, which are no comments.
var spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z]+(/0)?[!?])`)

// isHeading reports whether a line before the data is blank, a comment, or mostly words.
// Below a header, words are taken for a faulty value.
func isHeading(line string, afterHeader bool) bool {
	words, numbers := strings.FieldsFunc(line, isSeparator), 0
	if len(words) == 0 || strings.ContainsAny(words[0][:1], "#%") && !spreadsheetError.MatchString(words[0]) {
		return true
	}
	for i, word := range words {
		if _, err := parseNumber(word); err == nil && i == 0 {
			return false
		} else if err == nil {
			numbers++
		}
	}
	return !afterHeader && !strings.ContainsAny(words[0][:1], "#(0123456789") && 4*numbers <= 3*len(words)
}

// skipHeading passes over titles, comments and a header, which is a line that names a column that we know.
func (s *textSource) skipHeading(text string) (body string, header *tabular.Header) {
	for named := false; ; {
		line, rest, complete := strings.Cut(text, "\n")
		if !complete || !isHeading(line, named) {
			return text, header
		}
		words := strings.FieldsFunc(line, isSeparator)
		for _, delimiter := range tabular.Delimiters {
			candidate := tabular.NewHeader(tabular.Split(strings.TrimLeft(line, "#% "), delimiter))
			if candidate.Find(slices.Concat(bitColumns, llrColumns)...) != "" && (delimiter != ' ' || len(candidate.Names) <= 3) {
				header, s.cellMark = candidate, 0
				named = !strings.HasPrefix(line, "#") && (delimiter != ' ' || len(words) == 1)
				if len(candidate.Names) > 1 && delimiter != ' ' {
					s.cellMark = byte(delimiter)
				}
				if len(candidate.Names) > 1 || len(words) == 1 {
					break
				}
			}
		}
		text, s.line = rest, s.line+1
	}
}

// commaNumber matches a number such as -1,25.
var commaNumber = regexp.MustCompile(`^"?[-+\x{2212}]?\d+(,\d+)?([eE][-+]?\d+)?"?$`)

// hasDecimalCommas tells -1,25 from the two values -1 and 25. A list of whole numbers soon has a third, or a sign after a comma.
func hasDecimalCommas(body string, content Content, header *tabular.Header) bool {
	switch {
	case strings.ContainsAny(body, ";\t"):
		return true
	case strings.Contains(body, "."), onlyBits(body), content == Bits, header != nil && len(header.Names) > 1:
		return false
	case content == pairs:
		return strings.Contains(strings.TrimSpace(body), " ") && !strings.Contains(body, ", ")
	}
	return !slices.ContainsFunc(strings.Fields(body), func(word string) bool { return !commaNumber.MatchString(word) })
}

func (s *textSource) pickColumns(header *tabular.Header, r *Reader) error {
	if header == nil {
		if r.Content == pairs {
			s.wanted, s.exactRows = []int{0, 1}, true
		}
		return nil
	}
	bit, llr := slices.Index(header.Names, header.Find(bitColumns...)), slices.Index(header.Names, header.Find(llrColumns...))
	hasBit, hasLLR := header.Find(bitColumns...) != "", header.Find(llrColumns...) != ""
	switch {
	case r.Content == pairs && hasBit && hasLLR:
		s.wanted = []int{bit, llr}
	case r.Content == pairs:
		return errors.New("the header lacks a column; name the two bit and llr")
	case hasLLR && r.Content != Bits:
		s.wanted, r.Content = []int{llr}, LLRs
	case hasBit && r.Content != LLRs:
		s.wanted, r.Content = []int{bit}, Bits
	default:
		return fmt.Errorf("the header has no column of %s; name it bit or llr", r.Content)
	}
	if len(header.Names) == 1 {
		s.wanted = nil
	}
	return nil
}
