package datafile

import (
	"fmt"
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
	return strings.HasPrefix(line, "%") || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "#") && !spreadsheetError.MatchString(line)
}

// heading is what stands above the values: titles, comments, and perhaps a line that names the columns.
type heading struct {
	// lines holds those that are not blank, and count includes the blank ones.
	lines []string
	count int
	// delimiter is that of a line which is certain to be a header, or zero.
	delimiter byte
	// numbered says that the header only numbers the columns, and indexed that it leaves a first column unnamed, as pandas does.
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
			h.lines, h.delimiter = append(h.lines, line), 0
			named = len(words) == 1 && namesAColumn(words, picked)
			if names, delimiter := splitNames(line); delimiter != ' ' && namesAColumn(names, picked) {
				named, h.delimiter = true, delimiter
			}
		}
		text = rest
	}
}

func mostlyWords(words []string) bool {
	numbers := 0
	for i, word := range words {
		if _, err := parseComplex([]byte(word)); err == nil && i == 0 {
			return false
		} else if err == nil {
			numbers++
		}
	}
	return !strings.ContainsAny(words[0][:1], "#(0123456789") && 4*numbers <= 3*len(words)
}

func namesAColumn(names []string, picked pick) bool {
	return slices.ContainsFunc(names, func(name string) bool { return roleOf(name) > otherRole }) || picked.namesOneOf(names)
}

// splitNames cuts a line at the first kind of delimiter that it has.
func splitNames(line string) ([]string, byte) {
	delimiter := tablein.Delimiters[len(tablein.Delimiters)-1]
	if i := slices.IndexFunc([]byte(tablein.Delimiters), func(d byte) bool { return strings.IndexByte(line, d) >= 0 }); i >= 0 {
		delimiter = tablein.Delimiters[i]
	}
	return tablein.Split(line, rune(delimiter)), delimiter
}

// takeNumbering reports whether a line is pandas' header for unnamed columns: ",0" or ",0,1" with an index, or "0,1,2" without.
func (h *heading) takeNumbering(line, below string) bool {
	names, delimiter := splitNames(line)
	names = withoutEmptyEnd(names, 1)
	indexed := len(names) > 1 && names[0] == ""
	if indexed {
		names = names[1:]
	}
	for i, name := range names {
		// Beside an index, a spreadsheet may have made 0.0 of the 0.
		if number, err := parseNumber([]byte(name)); name != strconv.Itoa(i) && (!indexed || err != nil || number != float64(i)) {
			return false
		}
	}
	next, _, _ := strings.Cut(below, "\n")
	cells, _ := splitNames(next)
	// "0" and "0,1" may as well be values.
	if !indexed && len(names) < 3 && (len(withoutEmptyEnd(cells, 1)) != len(names) || !hasPointOnEveryLine(below)) {
		return false
	}
	if h.numbered, h.indexed = true, indexed; delimiter != ' ' {
		h.delimiter = delimiter
	}
	return true
}

// withoutEmptyEnd drops the empty cells that pad a line, but keeps at least so many.
func withoutEmptyEnd(names []string, least int) []string {
	for len(names) > least && names[len(names)-1] == "" {
		names = names[:len(names)-1]
	}
	return names
}

func hasPointOnEveryLine(text string) bool {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return len(lines) >= fewestRowsToJudge && !slices.ContainsFunc(lines, func(line string) bool { return !strings.Contains(line, ".") })
}

// names returns the names of a table's columns, or nil.
//
// A comment, or a line of words with only spaces between them, may be prose such as "# info bits". It counts as a header only
// if it has a name for each column, and the columns hold different kinds of values or the user picks one of the names.
func (h heading) names(t textTable, picked pick) []string {
	if h.numbered {
		return nil
	}
	for _, line := range slices.Backward(h.lines) {
		names, delimiter := splitNames(strings.TrimLeft(line, "#%/ "))
		if kept := withoutEmptyEnd(names, 0); len(kept) == len(t.columns)-1 && len(names) > len(kept) && !alike(t.columns) {
			names = names[:len(t.columns)] // an unnamed index may come last
		} else {
			names = kept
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
		prose := delimiter == ' ' || isComment(line) && slices.ContainsFunc(names, func(name string) bool { return strings.Contains(name, " ") })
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
	return fmt.Sprintf("has the line %s above its values, which is taken as a heading; mend it if it is a row of values", tablein.Quote(line))
}
