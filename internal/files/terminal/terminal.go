// Package terminal fits text to the width of a terminal.
package terminal

import (
	"io"
	"strings"
	"unicode/utf8"

	"github.com/mitchellh/go-wordwrap"
	"golang.org/x/term"
)

// UsualWidth stands in for the width of a terminal that does not tell its own.
const UsualWidth = 80

// Width returns the columns of the terminal that w writes to, or 0 if it writes elsewhere.
func Width(w io.Writer) int {
	file, ok := w.(interface{ Fd() uintptr })
	if !ok {
		return 0
	}
	columns, _, err := term.GetSize(int(file.Fd()))
	switch {
	case err != nil:
		return 0
	case columns == 0:
		return UsualWidth
	}
	return columns
}

// Length is the number of columns that text takes.
func Length(text string) int { return utf8.RuneCountInString(text) }

// Wrap puts a lead before text, and breaks the text at spaces so that no line is longer than width.
// Later lines start with the indent. A width of 0 breaks nothing.
func Wrap(lead, indent, text string, width int) string {
	if width == 0 {
		return lead + text
	}
	const narrowest = 16
	room := max(width-max(Length(lead), Length(indent)), narrowest)
	return lead + strings.ReplaceAll(wordwrap.WrapString(text, uint(room)), "\n", "\n"+indent)
}
