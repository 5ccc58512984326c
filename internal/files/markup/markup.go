// Package markup escapes text for LaTeX and for Markdown, so that it stays text.
package markup

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Printable puts spaces in place of control characters, which no format can show and which XML forbids.
func Printable(text string) string {
	return norm.NFC.String(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point) {
			return ' '
		}
		return r
	}, text))
}
