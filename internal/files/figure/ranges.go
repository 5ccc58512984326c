package figure

import (
	"errors"
	"math"
	"slices"
)

// extent is the range of some numbers.
type extent struct{ low, high float64 }

var noExtent = extent{math.Inf(1), math.Inf(-1)}

func (e *extent) add(x float64) { e.low, e.high = min(e.low, x), max(e.high, x) }
func (e extent) isEmpty() bool  { return e.low > e.high }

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
	if limited := c.XLimits != (Limits{}) || c.YLimits != (Limits{}); limited && !(c.hasMark(c.shows) && x.isWide() && y.isWide()) {
		return errors.New("no point lies within the limits; widen --x-limits or --y-limits")
	}
	return nil
}

// ranges fits the axes to the simulated curves if there are any, with a little room for the others.
func (c Chart) ranges() (x, y extent) {
	x, y = noExtent, noExtent
	theory := noExtent
	for _, s := range c.styledSeries() {
		for _, m := range slices.DeleteFunc(s.Marks, func(m Mark) bool { return !c.shows(m) }) {
			if x.add(m.X); s.Kind == Theory {
				theory.add(m.Y)
				continue
			}
			if y.add(m.Y); !c.LogY {
				continue
			}
			const widest = 100 // a longer bar may leave the picture
			y.add(min(max(m.High, m.Y), widest*m.Y))
			if y.add(m.Y / 1.5); m.Bound {
				y.add(m.Y / 4) // room for the arrow
			}
		}
	}
	if deepest := 1e-15; !theory.isEmpty() {
		if !y.isEmpty() {
			deepest = y.low / 1e3
		}
		y.add(max(theory.low, deepest))
		y.add(max(theory.high, deepest))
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
