package figure

import (
	"slices"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"scc-sim/internal/files/markup"
)

// textCanvas passes on only such text as its canvas can show.
type textCanvas struct {
	vg.CanvasSizer
	// anyCharacter says that the viewer brings the fonts.
	anyCharacter bool
	// lacking collects the characters that the font does not have.
	lacking []rune
}

func (c *textCanvas) FillString(face font.Face, at vg.Point, text string) {
	const box = '\u25A1'
	c.CanvasSizer.FillString(face, at, strings.Map(func(r rune) rune {
		if glyph, _ := face.Face.GlyphIndex(nil, r); glyph != 0 || c.anyCharacter {
			return r
		}
		if !slices.Contains(c.lacking, r) {
			c.lacking = append(c.lacking, r)
		}
		return box
	}, markup.Printable(text)))
}

// wrapped breaks text into lines of at most some width, at spaces, and after a comma if it can.
func wrapped(text string, style text.Style, width vg.Length) string {
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		line := ""
		for _, phrase := range strings.SplitAfter(markup.Printable(paragraph), ", ") {
			pieces := []string{phrase}
			if style.Width(phrase) > width {
				pieces = strings.SplitAfter(phrase, " ")
			}
			for _, piece := range pieces {
				if line != "" && style.Width(line+piece) > width {
					lines = append(lines, strings.TrimSpace(line))
					line = ""
				}
				line += piece
			}
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}
