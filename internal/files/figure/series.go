package figure

import (
	"slices"

	"gonum.org/v1/plot/vg"
)

// Kind says how a series is drawn.
type Kind int

// The kinds of series.
const (
	Simulated Kind = iota // a line through filled markers, with intervals
	Reference             // open markers
	Theory                // a thin line
	boundKey              // no curve, but the legend's key to upper bounds
)

// Mark is a point with its interval.
type Mark struct {
	X, Y, Low, High float64
	// XLow and XHigh, if they differ, are an interval along the other axis.
	XLow, XHigh float64
	// Bound says that Y is only an upper bound.
	Bound bool
	// Estimate says that Y was not counted. The marker is hollow, and the line to it is dashed.
	Estimate bool
}

// At returns a mark without an interval.
func At(x, y float64) Mark { return Mark{X: x, Y: y, Low: y, High: y} }

// Series is a curve.
type Series struct {
	Label string
	Kind  Kind
	// Style picks a colour, a marker and a dash pattern, all of which differ between neighbours.
	Style int
	Marks []Mark

	// besideEstimates keeps a line solid where it was counted, so that dashes mean an estimate and nothing else.
	besideEstimates bool
	// small shrinks the markers and lines for a small picture.
	small bool
}

func isBound(m Mark) bool    { return m.Bound }
func isEstimate(m Mark) bool { return m.Estimate }

// stretch is a part of a curve's line that is drawn in one way.
type stretch struct {
	marks     []Mark
	estimated bool
}

func (s stretch) path(at func(x, y float64) vg.Point) (path []vg.Point) {
	for _, m := range s.marks {
		path = append(path, at(m.X, m.Y))
	}
	return path
}

// stretches cuts the line through the marks where it passes between counts and estimates. Bounds are not on the line.
func (s Series) stretches() (all []stretch) {
	marks := slices.DeleteFunc(slices.Clone(s.Marks), isBound)
	for i := 1; i < len(marks) && s.Kind != Reference; i++ {
		estimated := marks[i-1].Estimate || marks[i].Estimate
		if len(all) == 0 || all[len(all)-1].estimated != estimated {
			all = append(all, stretch{[]Mark{marks[i-1]}, estimated})
		}
		last := &all[len(all)-1]
		last.marks = append(last.marks, marks[i])
	}
	return all
}

// allEstimated reports whether the series has estimates and no count.
func (s Series) allEstimated() bool {
	return len(s.Marks) > 0 && !slices.ContainsFunc(s.Marks, func(m Mark) bool { return !m.Estimate })
}
