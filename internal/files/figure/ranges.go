package figure

import (
	"errors"
	"math"
	"slices"
)

// extent is the range of some numbers.
type extent struct{ low, high float64 }

var noExtent = extent{math.Inf(1), math.Inf(-1)}

func (e extent) isEmpty() bool { return e.low > e.high }

func (e *extent) add(xs ...float64) {
	e.low, e.high = min(e.low, slices.Min(xs)), max(e.high, slices.Max(xs))
}

// isWide reports whether the ends are far enough apart to put ticks between.
func (e extent) isWide() bool {
	return e.high-e.low > 1e-6*max(math.Abs(e.low), math.Abs(e.high), tiniest)
}

func (e extent) within(l Limits) extent {
	if l.Low != nil {
		e.low = *l.Low
	}
	if l.High != nil {
		e.high = *l.High
	}
	return e
}

// tiniest is the lowest that a logarithmic axis goes.
const tiniest = 1e-250

func (c Chart) shows(m Mark) bool { return c.XLimits.allow(m.X) && c.YLimits.allow(m.Y) }

// Check reports limits that leave nothing to draw.
func (c Chart) Check() error {
	for _, end := range []*float64{c.YLimits.Low, c.YLimits.High} {
		if c.LogY && end != nil && *end < tiniest {
			return errors.New("--y-limits must be above zero, since the axis is logarithmic; give them as in 1e-9,1e-2")
		}
	}
	x, y := c.ranges()
	isLimited := c.XLimits != Limits{} || c.YLimits != Limits{}
	if isLimited && !(c.hasMark(c.shows) && x.isWide() && y.isWide()) {
		return errors.New("no point lies within the limits; widen --x-limits or --y-limits")
	}
	return nil
}

// ranges fits the axes to the simulated curves if there are any, with a little room for the others.
func (c Chart) ranges() (x, y extent) {
	const (
		longestBar           = 100    // times the value; a longer one may leave the picture
		marker, arrow        = 1.5, 4 // factors that make room below a value
		theoryBelowSimulated = 1e3
	)
	x, y = noExtent, noExtent
	theory := noExtent
	for _, s := range c.styledSeries() {
		for _, m := range slices.DeleteFunc(s.Marks, func(m Mark) bool { return !c.shows(m) }) {
			x.add(m.X)
			switch {
			case s.Kind == Theory:
				theory.add(m.Y)
			case !c.LogY:
				y.add(m.Y)
			case m.Bound:
				y.add(m.Y, m.Y/arrow)
			default:
				y.add(m.Y/marker, min(max(m.High, m.Y), longestBar*m.Y))
			}
		}
	}
	if deepest := 1e-15; !theory.isEmpty() {
		if !y.isEmpty() {
			deepest = y.low / theoryBelowSimulated
		}
		y.add(max(theory.low, deepest), max(theory.high, deepest))
	}
	if x.isEmpty() {
		x, y = extent{0, 1}, extent{1e-6, 1e-2}
	}
	pad := (x.high - x.low) / 25
	if !x.isWide() {
		pad = max(math.Abs(x.low)/50, 1e-12)
	}
	if c.LogY {
		low := math.Floor(math.Log10(max(y.low, tiniest)))
		y = extent{math.Pow(10, low), math.Pow(10, max(math.Ceil(math.Log10(y.high)), low+1))}
	} else {
		y = extent{min(y.low*1.1, 0), max(y.high*1.05, 1e-9)}
	}
	return extent{x.low - pad, x.high + pad}.within(c.XLimits), y.within(c.YLimits)
}
