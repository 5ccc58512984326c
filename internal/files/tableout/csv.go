package tableout

import (
	"encoding/csv"
	"io"
	"regexp"
	"strings"
)

// guard is the mark before a cell that tells a spreadsheet to take it as text.
const guard = "'"

var (
	// formula also matches text that has guards already, so that Unguard can tell ours from a user's own.
	formula = regexp.MustCompile(`^'*\s*[=+\-@]`)
	// harmless matches a lone sign, a signed number and a list of numbers.
	harmless = regexp.MustCompile(`^'*([+-]|([+-]?[\d.,]+([eE][+-]?\d+)?%?( +|$))+)$`)
)

func needsGuard(text string) bool { return formula.MatchString(text) && !harmless.MatchString(text) }

// WriteCSV writes lines of cells. Text that a spreadsheet would run as a formula gets an apostrophe before it.
func WriteCSV(w io.Writer, lines [][]string) error {
	guarded := make([][]string, len(lines))
	for i, line := range lines {
		for _, text := range line {
			if needsGuard(text) {
				text = guard + text
			}
			guarded[i] = append(guarded[i], text)
		}
	}
	return csv.NewWriter(w).WriteAll(guarded)
}

// Unguard returns a cell's text as it was before WriteCSV.
func Unguard(cell string) string {
	if text, marked := strings.CutPrefix(cell, guard); marked && needsGuard(text) {
		return text
	}
	return cell
}
