package datafile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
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
		return found{}, errors.New("this is not text; " +
			"say what it holds with --raw-type, such as packed or float32, or give it the ending of its format")
	case octaveStart.Match(peeked):
		return findInArrays(in, listOctave, options)
	case options.Order != "":
		return found{}, errNoArrays
	}
	head := withoutCutValue(string(peeked))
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
	chosen, err := chooseColumns(table, names, s.skipIndex, picked, options.Content)
	if err != nil {
		return found{}, err
	}
	s.wanted = slices.Concat(chosen...)
	s.width = max(len(table.columns), len(names), 2)

	f := found{source: s, origin: s.describe(chosen, names), warning: heading.doubt(table)}
	if options.Content == pairs {
		s.splitBits = false
		f.pairings = []pairing{s.pairing(chosen, names, table)}
		return f, nil
	}
	if signed := textHeader.FindStringSubmatch(head); signed != nil {
		f.content = Content(signed[1])
	} else if len(names) == 1 {
		f.content = contentOf(names[0])
	} else if len(s.wanted) == 1 {
		f.content = contentOf(nameAt(names, s.wanted[0]))
	}
	f.sample = firstValues(s.over(body))
	s.splitBits = !options.Content.isSoft() && !f.content.isSoft() && onlyValues(f.sample, 0, 1)
	if s.wanted == nil && !picked.all {
		f.fit = s.fitLines(bare)
	}
	return f, nil
}

// withoutCutValue ends a full buffer after its last line or, where lines are long, after its last value.
func withoutCutValue(head string) string {
	if len(head) < bufferSize {
		return head
	}
	if end := strings.LastIndexByte(head, '\n'); end > bufferSize/2 {
		return head[:end+1]
	}
	if end := strings.LastIndexAny(head, "\n ,;\t"); end > 0 {
		return head[:end]
	}
	return head
}

func nameAt(names []string, column int) string {
	if column < len(names) {
		return names[column]
	}
	return ""
}

// pairing makes the source give a trace. If one column of a side is complex, they all are.
func (s *textSource) pairing(sides [][]int, names []string, t textTable) pairing {
	var halves [2]half
	s.isComplex = map[int]bool{}
	for side, columns := range sides {
		isComplex := slices.ContainsFunc(columns, func(column int) bool { return t.isComplex[column] })
		for _, column := range columns {
			s.isComplex[column] = isComplex
		}
		halves[side] = newHalf(nameAt(names, columns[0]), len(columns), isComplex, 0)
	}
	return pairingOfRows(s, halves)
}

// over returns a source with the same settings that reads a given text.
func (s textSource) over(text string) *textSource {
	s.bytes = bufio.NewReader(strings.NewReader(text))
	return &s
}

func (s *textSource) describe(chosen [][]int, names []string) string {
	sides := make([]string, len(chosen))
	for i, columns := range chosen {
		var titles []string
		for _, column := range columns {
			titles = append(titles, nameAt(names, column))
		}
		sides[i] = numbered(columns)
		if names != nil {
			sides[i] += " (" + listNames(titles) + ")"
		}
	}
	switch {
	case len(sides) == 2:
		return fmt.Sprintf("columns %s and %s of %d", sides[0], sides[1], s.width)
	case len(sides) == 1:
		return fmt.Sprintf("column %s of %d", sides[0], s.width)
	case s.skipIndex:
		return "all the text's numbers but the index in its first column"
	}
	return "all the text's numbers"
}

// chooseColumns returns the column to read from each row, or those of a trace's two sides, or nil for all.
func chooseColumns(t textTable, names []string, indexed bool, picked pick, content Content) ([][]int, error) {
	names = slices.Concat(names, make([]string, max(len(t.columns)-len(names), 0)))
	all := t.entries(names, indexed)
	switch {
	case len(picked.words) > 0:
		return placesFor(content, picked.words, names, "column")
	case content == pairs:
		return chooseTraceColumns(t, all)
	case picked.all || t.rows == 0:
		return nil, nil
	}
	suited, err := all.chooseValues(content)
	namesContent := len(all) > 1 && all.withRole(rolesFor[Detect]...) != nil ||
		len(names) == 1 && contentOf(names[0]) != ""
	switch {
	case err != nil, len(suited) == 1 && len(names) == 1:
		return nil, err
	case len(suited) == 1:
		return [][]int{suited[0].places}, nil
	case len(suited) > 1 && len(suited) < len(all):
		return nil, fmt.Errorf("several of the columns %s may be meant; %s", listNames(names), pickAdvice(content))
	case suited == nil && namesContent:
		return nil, fmt.Errorf("none of the columns %s is named for %s; %s",
			listNames(names), content.Noun(), pickAdvice(content))
	case len(all) > 1 && len(all) <= MaxSymbolBits && t.differsFrom(all[0].places[0]):
		return nil, fmt.Errorf("the %d columns hold different kinds of values; "+
			"choose one, as in --pick %[1]d, or say --pick all", len(names))
	case len(all.joinParts()) > 1 && all.withRole(sentSymbolsRole) != nil:
		return nil, fmt.Errorf("the columns %s are not one sequence; choose one with --pick, or say --pick all",
			listNames(names))
	}
	return nil, nil
}

func chooseTraceColumns(t textTable, all entries) ([][]int, error) {
	sides := all.chooseTrace()
	switch {
	case t.rows == 0:
		return [][]int{{0}, {1}}, nil // of an empty trace
	case sides != nil:
		return sides, nil
	case len(all) < 2:
		return nil, errors.New("there is one column; give a sent bit and its LLR on each row")
	case len(all) == 2:
		return nil, fmt.Errorf("the columns %s are not named as what was sent and received; %s",
			listNames(all.names()), pickAdvice(pairs))
	}
	return nil, fmt.Errorf("the rows have too many columns to tell which are meant; %s", pickAdvice(pairs))
}

// fitLines checks the number of values on a line. Text may be wrapped at a round length,
// but any other length is the shape of something else, such as another code's rows.
func (s *textSource) fitLines(start string) func(*found, int, int) error {
	first, _, several := strings.Cut(strings.TrimSpace(start), "\n")
	length := len(firstValues(s.over(first)))
	isRound := length%10 == 0 || length >= 4 && bits.OnesCount(uint(length)) == 1
	return func(f *found, rows, columns int) error {
		wrapped := isRound && length != rows
		if several && length > 1 && length%columns != 0 && !wrapped {
			return fmt.Errorf("has %d values to a line, but a row of this code has %d; check --code and --layout, "+
				"or choose a column as in --pick 2, or say --pick all if the lines follow each other, "+
				"and else save it transposed", length, columns)
		}
		f.checkEnd = func(values int64) error { return checkLineCount(s.filledLines, values, rows, columns) }
		return nil
	}
}

// checkLineCount refuses a matrix that is as high as a block is wide, high or long,
// since its blocks then lie in its columns or side by side.
func checkLineCount(lines int, values int64, rows, columns int) error {
	length := values / int64(lines)
	isMatrix := lines > 1 && length > 1 && values%int64(lines) == 0
	linesAreRows := length == int64(columns) || length%int64(rows*columns) == 0
	if isMatrix && !linesAreRows && (lines == columns || lines == rows || lines == rows*columns) {
		return fmt.Errorf("has %d lines of %d values, so its blocks may lie in its columns; "+
			"save it in the order sent, or say --pick all if it is", lines, length)
	}
	return nil
}

const (
	maxColumns        = 1000 // of a table from which columns are chosen
	fewestRowsToJudge = 32   // that must show columns to differ in kind, before a file is refused for it
	longestIndex      = 9    // the most digits that a row's number has within the start of a file
)

// textTable is the start of a text file, as rows and columns.
type textTable struct {
	// columns holds the values of the filled cells, with NaN for a word, and the first bit for a run such as 0110.
	columns [][]float64
	rows    int
	// isComplex tells the columns that have a complex number, of which columns holds the real part.
	isComplex map[int]bool
	// rawWidth is the most cells in a row, counting empty ones at its end.
	rawWidth int
}

// readTable reads up to the source's end or its first fault.
func readTable(s *textSource) (t textTable) {
	t.isComplex = map[int]bool{}
	for filled := false; ; {
		cell, err := s.cell()
		if err != nil {
			return t
		}
		t.rawWidth = max(t.rawWidth, s.column)
		if len(cell) > 0 {
			t.columns = withRoomFor(t.columns, int64(s.column-1))
			t.columns[s.column-1] = append(t.columns[s.column-1], t.valueOf(cell, s.column-1))
			filled = true
		}
		if s.lineEnded && filled {
			t.rows++
			filled = false
		}
	}
}

// valueOf also notes a complex number in its column.
func (t textTable) valueOf(cell []byte, column int) float64 {
	if isRunOfBits(cell) && (cell[0] == '0' || len(cell) > longestIndex) {
		return float64(cell[0] - '0')
	}
	value, isComplex, err := parseValue(cell)
	if err != nil {
		return math.NaN()
	}
	t.isComplex[column] = t.isComplex[column] || isComplex
	return real(value)
}

// entries returns the columns to choose from, by their names.
func (t textTable) entries(names []string, indexed bool) (all entries) {
	for i, name := range names {
		e := entry{name: name, places: []int{i}}
		if i < len(t.columns) && mayBeSignal(t.columns[i]) {
			e.size = int64(t.rows)
		}
		if i > 0 || !indexed {
			all = append(all, e)
		}
	}
	return all
}

// mayBeSignal is false for words, a time, and a setting that is the same in every row.
func mayBeSignal(column []float64) bool {
	kind := kindOf(column)
	return kind == bitsKind || kind == numbersKind && slices.Min(column) != slices.Max(column)
}

// differsFrom reports whether the columns from some place on are seen to hold different kinds of values.
func (t textTable) differsFrom(first int) bool {
	return t.rows >= fewestRowsToJudge && first < len(t.columns) && !alike(t.columns[first:])
}

// countsRows reports whether the first of several columns is an index, which goes up by one from row to row.
func (t textTable) countsRows() bool {
	if len(t.columns) < 2 || len(t.columns[0]) < 3 {
		return false
	}
	index := t.columns[0]
	for i, value := range index {
		if value != index[0]+float64(i) {
			return false
		}
	}
	return index[0] == 0 || index[0] == 1 || len(index) >= fewestRowsToJudge
}

// columnKind is what a column looks like.
type columnKind int

const (
	numbersKind columnKind = iota
	bitsKind
	risingKind // an index, or the time
	wordsKind
)

func kindOf(column []float64) columnKind {
	middle, last := len(column)/2, len(column)-1
	switch {
	case countOf(column, math.IsNaN) == len(column):
		return wordsKind
	case areBits(column):
		return bitsKind
	case slices.IsSorted(column) && column[0] < column[middle] && column[middle] < column[last]:
		return risingKind
	}
	return numbersKind
}

// alike reports whether columns all hold the same kind of values, as those of one matrix do.
func alike(columns [][]float64) bool {
	return !slices.ContainsFunc(columns, func(column []float64) bool { return kindOf(column) != kindOf(columns[0]) })
}

// areBothEnds reports whether two columns of bits nearly always agree, as sent and received do and a symbol's do not.
func areBothEnds(columns [][]float64) bool {
	const fewest, most, nearlyAlways = 0.3, 0.7, 0.9
	if len(columns) != 2 || kindOf(columns[0]) != bitsKind {
		return false
	}
	var rows, ones, agreeing float64
	for i := range min(len(columns[0]), len(columns[1])) {
		rows++
		ones += max(columns[0][i], 0)
		if columns[0][i] == columns[1][i] {
			agreeing++
		}
	}
	return ones > fewest*rows && ones < most*rows && agreeing > nearlyAlways*rows
}
