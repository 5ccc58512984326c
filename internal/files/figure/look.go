package figure

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"scc-sim/internal/files/tablein"
)

// Look is what a user may choose about a chart. The zero Look fits the chart to its curves.
type Look struct {
	XLimits, YLimits Limits
	Size             Size
	Legend           LegendPlace
}

// Limits are the ends of an axis. A nil end is fitted to the curves.
type Limits struct{ Low, High *float64 }

func (l Limits) allow(x float64) bool {
	return (l.Low == nil || x >= *l.Low) && (l.High == nil || x <= *l.High)
}

// ParseLimits reads two numbers with a comma or a colon between, of which one may be left out.
func ParseLimits(text string) (Limits, error) {
	const largest = 1e6
	malformed := errors.New("give the lower and the upper end, as in 6,7.5 or 1e-9,1e-2; " +
		"leave one out to fit it to the curves")
	var ends []*float64
	for end := range strings.SplitSeq(strings.ReplaceAll(text, ":", ","), ",") {
		end = strings.TrimSpace(end)
		number, _ := strconv.ParseFloat(end, 64)
		if _, isDecimal := tablein.Decimal(end); isDecimal && math.Abs(number) <= largest {
			ends = append(ends, &number)
		} else if end == "" {
			ends = append(ends, nil)
		} else {
			return Limits{}, malformed
		}
	}
	if len(ends) != 2 || ends[0] != nil && ends[1] != nil && !(extent{*ends[0], *ends[1]}).isWide() {
		return Limits{}, malformed
	}
	return Limits{ends[0], ends[1]}, nil
}

// Size is that of a whole picture. The zero Size grows with the title and the legend.
type Size struct{ Width, Height vg.Length }

// namedSizes are the widths of a column and of the text in IEEE journals, 3.5 and 7.16 inches, rounded down.
var namedSizes = map[string]Size{
	"column": {8.8 * vg.Centimeter, 7 * vg.Centimeter},
	"page":   {18.1 * vg.Centimeter, 10 * vg.Centimeter},
}

var sizeSyntax = regexp.MustCompile(`^([\d.]+) ?(cm|mm|in|pt)? ?x ?([\d.]+) ?(cm|mm|in|pt)$`)

// ParseSize reads a name, or a width and a height with their unit.
func ParseSize(text string) (Size, error) {
	const smallest, largest = 4 * vg.Centimeter, 60 * vg.Centimeter
	text = strings.ToLower(strings.TrimSpace(text))
	if size, named := namedSizes[text]; named {
		return size, nil
	}
	if parts := sizeSyntax.FindStringSubmatch(text); parts != nil {
		width, _ := vg.ParseLength(parts[1] + cmp.Or(parts[2], parts[4]))
		height, _ := vg.ParseLength(parts[3] + parts[4])
		if min(width, height) >= smallest && max(width, height) <= largest {
			return Size{width, height}, nil
		}
	}
	return Size{}, errors.New("use column, page, or a width and a height from 4 to 60 cm, as in 12x8cm or 3.5x2.5in")
}

// isSmall reports whether a picture of that width gets the lettering of a journal's captions.
func isSmall(width vg.Length) bool { return width > 0 && width < 11*vg.Centimeter }

// LegendPlace is where a legend stands.
type LegendPlace string

// The places. Without one, the legend is outside, or inside if the picture's size is given.
const (
	Outside     LegendPlace = "outside"
	Inside      LegendPlace = "inside" // the corner where it hides the least
	BottomLeft  LegendPlace = "bottom-left"
	TopRight    LegendPlace = "top-right"
	BottomRight LegendPlace = "bottom-right"
	TopLeft     LegendPlace = "top-left"
	NoLegend    LegendPlace = "none"
)

// LegendPlaces lists the places.
var LegendPlaces = []LegendPlace{Outside, Inside, BottomLeft, TopRight, BottomRight, TopLeft, NoLegend}

func (l Look) legendPlace() LegendPlace {
	switch {
	case l.Legend != "":
		return l.Legend
	case l.Size == Size{}:
		return Outside
	}
	return Inside
}
