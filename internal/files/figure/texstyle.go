package figure

import (
	"fmt"
	"strings"
)

func texColour(s Series) string { return fmt.Sprint("curve", s.Style%len(palette)) }

func texLine(s Series, estimated bool) string {
	line := s.line(estimated)
	style := fmt.Sprintf("%s, line width=%.2gpt", texColour(s), line.Width)
	if len(line.Dashes) > 0 {
		style += ", dash pattern="
	}
	for i := 0; i < len(line.Dashes); i += 2 {
		style += fmt.Sprintf("on %gpt off %gpt ", line.Dashes[i], line.Dashes[i+1])
	}
	return strings.TrimSpace(style)
}

func texMarker(s Series, estimated bool) string {
	shape := markers[s.Style%len(markers)]
	name, fill := shape.texName+"*", texColour(s)
	size := 0.85 * s.markerRadius()
	if shape.texName == "square" {
		size *= 0.75 // pgfplots measures to a square's side, and not to its corner
	}
	switch {
	case s.Kind == Reference && shape.texName == "":
		name = "o"
	case s.Kind == Reference:
		name = shape.texName
	case estimated:
		fill = "white"
	}
	return fmt.Sprintf("mark=%s, mark size=%.2gpt, mark options={solid, line width=0.6pt, fill=%s, rotate=%d}",
		name, size, fill, shape.texTurn)
}

// texKey is the style of a series' key in the legend.
func texKey(s Series) string {
	switch s.Kind {
	case boundKey:
		return `legend image code/.code={\draw[black!65, semithick, |->] (0.3cm,3.5pt) -- (0.3cm,-3.5pt);}`
	case Theory:
		return texLine(s, false) + ", no marks"
	case Reference:
		return texColour(s) + ", only marks, " + texMarker(s, false)
	}
	return texLine(s, s.allEstimated()) + ", " + texMarker(s, s.allEstimated())
}

// texLabel sets Eb/N0 and Es/N0 as formulas.
func texLabel(label string) string {
	return strings.NewReplacer("Eb/N0", `$E_\mathrm{b}/N_0$`, "Es/N0", `$E_\mathrm{s}/N_0$`).Replace(texText(label))
}
