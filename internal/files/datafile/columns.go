package datafile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"scc-sim/internal/files/tablein"
)

// textSignature starts the first line of the LLRs and marks that we write, and their content ends it.
const textSignature = "# scc-sim "

var textHeader = regexp.MustCompile(`^` + textSignature + `(llrs|marks)\b`)

// findInText looks at the start of a text file for a heading, the decimal mark and the columns that are meant.
func findInText(in *input, options Options) (found, error) {
	in.Reader = bufio.NewReaderSize(tablein.Text(in.Reader), bufferSize)
	peeked, err := in.Peek(bufferSize)
	switch {
	case err != nil && err != io.EOF:
		return found{}, err
	case !in.looksLikeText():
		return found{}, errors.New("this is not text; say what it holds with --raw-type, such as packed or float32, or give it the ending of its format")
	case octaveStart.Match(peeked):
		return findInArrays(in, listOctave, options)
	}
	head := string(peeked)
	if cut := strings.LastIndexByte(head, '\n'); len(head) == bufferSize && cut > bufferSize/2 {
		head = head[:cut+1]
	} else if cut := strings.LastIndexAny(head, "\n ,;\t"); len(head) == bufferSize && cut > 0 {
		head = head[:cut]
	}
	picked := parsePick(options.Pick)
	heading, body := splitHeading(head, picked)
	in.Discard(len(head) - len(body))

	bare := comments.ReplaceAllString(body, "")
	s := &textSource{
		bytes: in.Reader, line: heading.count, lineEnded: true, splitBits: true,
		decimalComma: heading.hasDecimalCommas(bare, options.Content), tabs: strings.Contains(bare, "\t"),
	}
	if strings.IndexByte(bare, heading.delimiter) >= 0 {
		s.cellMark = heading.delimiter
	}
	table := readTable(s.over(body))
	names := heading.names(table, picked)
	s.skipIndex = heading.indexed || table.countsRows() || len(names) > 1 && names[0] == ""
	if s.wanted, err = chooseColumns(table, names, s.skipIndex, picked, options.Content); err != nil {
		return found{}, err
	}
	s.width = max(len(table.columns), len(names), 2)

	f := found{source: s, origin: s.describe(names), sample: firstValues(s.over(body)), warning: heading.doubt(table)}
	if signed := textHeader.FindStringSubmatch(head); signed != nil {
		f.content = Content(signed[1])
	} else if len(names) == 1 {
		f.content = contentOf(names[0])
	} else if len(s.wanted) == 1 && names != nil {
		f.content = contentOf(names[s.wanted[0]])
	}
	s.splitBits = options.Content != pairs && options.Content != LLRs && options.Content != Marks &&
		f.content != LLRs && f.content != Marks && onlyValues(f.sample, 0, 1)
	if first, _, several := strings.Cut(strings.TrimSpace(bare), "\n"); several && s.wanted == nil && !picked.all {
		f.fit = fitLines(len(firstValues(s.over(first))))
	}
	return f, nil
}

// over returns a source with the same settings that reads a given text.
func (s textSource) over(text string) *textSource {
	s.bytes = bufio.NewReader(strings.NewReader(text))
	return &s
}

func (s *textSource) describe(names []string) string {
	var columns []string
	for _, column := range s.wanted {
		if columns = append(columns, fmt.Sprint(column+1)); names != nil {
			columns[len(columns)-1] += " (" + tablein.Quote(names[column]) + ")"
		}
	}
	switch {
	case len(columns) == 2:
		return fmt.Sprintf("columns %s and %s of %d", columns[0], columns[1], s.width)
	case len(columns) == 1:
		return fmt.Sprintf("column %s of %d", columns[0], s.width)
	case s.skipIndex:
		return "all the text's numbers but the index in its first column"
	}
	return "all the text's numbers"
}

// chooseColumns returns the columns to read from each row, or nil for all.
func chooseColumns(t textTable, names []string, indexed bool, picked pick, content Content) ([]int, error) {
	if len(picked.words) > 0 {
		return pickedColumns(max(len(t.columns), len(names)), names, picked, content)
	}
	if names == nil {
		names = make([]string, len(t.columns))
	}
	var eligible []int
	for i := range names {
		if i > 0 || !indexed {
			eligible = append(eligible, i)
		}
	}
	chosen, suited := choose(names, eligible, content), candidates(names, content)
	switch {
	case content == pairs && t.rows == 0:
		return []int{0, 1}, nil // of an empty trace
	case content == pairs && chosen == nil && len(eligible) < 2:
		return nil, errors.New("there is one column; give a sent bit and its LLR on each row")
	case content == pairs && chosen == nil:
		return nil, fmt.Errorf("the rows have too many columns to tell which are meant; %s", pickAdvice(content))
	case content != pairs && (picked.all || t.rows == 0), chosen != nil && len(names) == 1:
		return nil, nil
	case chosen != nil:
		return chosen, nil
	case len(suited) > 1 && len(suited) < len(eligible):
		return nil, fmt.Errorf("several of the columns %s may be meant; %s", listNames(names), pickAdvice(content))
	case suited == nil && len(eligible) > 1 && candidates(names, Detect) != nil, suited == nil && len(names) == 1 && contentOf(names[0]) != "":
		return nil, fmt.Errorf("none of the columns %s is named for %s; %s", listNames(names), content.Noun(), pickAdvice(content))
	case len(eligible) > 1 && len(eligible) <= maxSymbolBits && t.rows >= fewestRowsToJudge && eligible[0] < len(t.columns) && !alike(t.columns[eligible[0]:]):
		return nil, fmt.Errorf("the %d columns hold different kinds of values; choose one, as in --pick %d, or say --pick all", len(names), len(names))
	}
	return nil, nil
}

func pickedColumns(width int, names []string, picked pick, content Content) (columns []int, err error) {
	for _, word := range picked.words {
		column, ok := columnNumber(word, int64(width))
		if !ok {
			column = placeOfName(names, word)
		}
		if column < 0 || column >= width {
			choices := fmt.Sprintf("a number from 1 to %d", width)
			if names != nil {
				choices = fmt.Sprintf("one of %s, or %s", listNames(names), choices)
			}
			return nil, fmt.Errorf("there is no column %s; --pick %s", tablein.Quote(word), choices)
		}
		columns = append(columns, column)
	}
	if len(slices.Compact(slices.Clone(columns))) != len(columns) || len(columns) != wantedCount(content) {
		return nil, fmt.Errorf("--pick does not give the right number of columns; %s", pickAdvice(content))
	}
	return columns, nil
}

// fitLines checks the number of values on a line. Text may be wrapped at a round length,
// but any other length is the shape of something else, such as another code's rows.
func fitLines(length int) func(*found, int, int) error {
	return func(_ *found, rows, columns int) error {
		wrapped := length != rows && (length%10 == 0 || length%4 == 0 && length&(length-1) == 0)
		if length > 1 && length%columns != 0 && !wrapped {
			return fmt.Errorf("has %d values to a line, but a row of this code has %d; check --code and --layout, "+
				"or choose a column as in --pick 2, or say --pick all", length, columns)
		}
		return nil
	}
}
