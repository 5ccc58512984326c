package datafile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/files/tablein"
)

var (
	comments = regexp.MustCompile(`([#%]|//).*`)
	// spreadsheetError matches #N/A and #DIV/0!, which are no comments.
	spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z]+(/0)?[!?])`)
)

func isSeparator(c rune) bool { return strings.ContainsRune(" \t\n,;|\"[]\u00A0", c) }

func isComment(line string) bool {
	line = strings.TrimLeftFunc(line, isSeparator)
	isHashComment := strings.HasPrefix(line, "#") && !spreadsheetError.MatchString(line)
	return isHashComment || strings.HasPrefix(line, "%") || strings.HasPrefix(line, "//")
}

// heading is what stands above the values: titles, comments, and perhaps a line that names the columns.
type heading struct {
	// lines holds those that are not blank, and count includes the blank ones.
	lines []string
	count int
	// delimiter is that of a line which is certain to be a header, or zero.
	delimiter byte
	// numbered says that the header only numbers the columns, as pandas does, and indexed that it skips the first.
	numbered, indexed bool
}

// splitHeading returns the heading at the start of a text, and the rest.
func splitHeading(text string, picked pick) (h heading, body string) {
	for named := false; ; h.count++ {
		line, rest, complete := strings.Cut(text, "\n")
		words := strings.FieldsFunc(line, isSeparator)
		switch {
		case !complete:
			return h, text
		case len(words) == 0:
		case isComment(line):
			h.lines = append(h.lines, line)
		case !h.numbered && h.takeNumbering(line, rest):
			named = true
		case !mostlyWords(words) || named && !namesAColumn(words, picked):
			return h, text // below a header, words are values, or faulty ones
		default:
			h.lines = append(h.lines, line)
			h.delimiter = 0
			if names, delimiter := splitNames(line); delimiter != ' ' && namesAColumn(names, picked) {
				h.delimiter = delimiter
			}
			named = h.delimiter != 0 || len(words) == 1 && namesAColumn(words, picked)
		}
		text = rest
	}
}

// mostlyWords reports whether a line starts with a word, and at most three quarters of it are numbers.
func mostlyWords(words []string) bool {
	isNumber := func(word string) bool {
		_, _, err := parseValue([]byte(word))
		return err == nil
	}
	startsWithWord := !isNumber(words[0]) && !strings.ContainsAny(words[0][:1], "#(0123456789")
	return startsWithWord && 4*countOf(words, isNumber) <= 3*len(words)
}

func namesAColumn(names []string, picked pick) bool {
	hasRole := func(name string) bool { return roleOf(name) > otherRole }
	return slices.ContainsFunc(names, hasRole) || picked.namesOneOf(names)
}

// splitNames cuts a line at the first kind of delimiter that it has.
func splitNames(line string) ([]string, byte) {
	for _, delimiter := range tablein.Delimiters {
		if strings.ContainsRune(line, delimiter) {
			return tablein.Split(line, delimiter), byte(delimiter)
		}
	}
	return tablein.Split(line, ' '), ' '
}

// takeNumbering takes pandas' header for unnamed columns: ",0" or ",0,1" with an index, or "0,1,2" without.
func (h *heading) takeNumbering(line, below string) bool {
	names, delimiter := splitNames(line)
	names = tablein.WithoutBlankEnd(names)
	indexed := len(names) > 1 && names[0] == ""
	if indexed {
		names = names[1:]
	}
	for i, name := range names {
		number, err := parseNumber([]byte(name))
		isRewritten := indexed && err == nil && number == float64(i) // as when a spreadsheet makes 0.0 of the 0
		if name != strconv.Itoa(i) && !isRewritten {
			return false
		}
	}
	next, _, _ := strings.Cut(below, "\n")
	cells, _ := splitNames(next)
	mayBeValues := !indexed && len(names) < 3 // as "0" and "0,1" may
	if mayBeValues && (max(len(tablein.WithoutBlankEnd(cells)), 1) != len(names) || !hasPointOnEveryLine(below)) {
		return false
	}
	h.numbered, h.indexed = true, indexed
	if delimiter != ' ' {
		h.delimiter = delimiter
	}
	return true
}

func hasPointOnEveryLine(text string) bool {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	withPoint := countOf(lines, func(line string) bool { return strings.Contains(line, ".") })
	return withPoint == len(lines) && withPoint >= fewestRowsToJudge
}

// names returns the names of a table's columns, or nil.
//
// A comment, or words with only spaces between them, may be prose such as "# info bits". It is a header only if
// it has a name for each column, and the columns hold different kinds of values or the user picks one of the names.
func (h heading) names(t textTable, picked pick) []string {
	if h.numbered {
		return nil
	}
	for _, line := range slices.Backward(h.lines) {
		cells, delimiter := splitNames(strings.TrimLeft(line, "#%/ "))
		names := tablein.WithoutBlankEnd(cells)
		if len(names) == len(t.columns)-1 && len(cells) > len(names) && !alike(t.columns) {
			names = cells[:len(t.columns)] // an unnamed index may come last
		}
		if len(names) == len(t.columns)-1 && t.countsRows() && !isComment(line) {
			names = slices.Insert(names, 0, "") // R leaves out the name of its index
		}
		if len(names) == 1 && !isComment(line) && len(strings.Fields(names[0])) == 1 && len(t.columns) == 1 {
			return names
		}
		if len(names) < max(len(t.columns), 2) || len(names) > t.rawWidth {
			continue
		}
		prose := delimiter == ' ' || isComment(line) && strings.Contains(strings.Join(names, ""), " ")
		if !prose || picked.namesOneOf(names) || !alike(t.columns) {
			return names
		}
	}
	return nil
}

// doubt warns of a last line of the heading that may be a faulty first row, such as "n/a,1".
func (h heading) doubt(t textTable) string {
	if len(h.lines) == 0 || h.numbered || isComment(h.lines[len(h.lines)-1]) {
		return ""
	}
	line := h.lines[len(h.lines)-1]
	cells, delimiter := splitNames(line)
	isNumber := func(cell string) bool {
		_, err := parseNumber([]byte(cell))
		return err == nil
	}
	if delimiter == ' ' || len(cells) != len(t.columns) || !slices.ContainsFunc(cells, isNumber) {
		return ""
	}
	return "has the line " + tablein.Quote(line) + " above its values, which is taken as a heading; " +
		"mend it if it is a row of values"
}
