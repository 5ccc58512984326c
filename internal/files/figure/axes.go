package figure

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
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

// roundTicks labels multiples of 1, 2 or 5 times a power of ten: at most this many.
type roundTicks float64

func (most roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/float64(most))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > float64(most) {
			step *= factor
		}
	}
	places := max(-int(math.Floor(math.Log10(step)+1e-9)), 0)
	for i := math.Ceil(low / step * 2); i*step/2 <= high; i++ {
		tick := plot.Tick{Value: i*step/2 + 0}
		if math.Mod(i, 2) == 0 {
			tick.Label = strings.Replace(strconv.FormatFloat(tick.Value, 'f', places, 64), "-", "\u2212", 1)
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// fittingTicks labels as many round numbers as have room along an axis of some length.
func fittingTicks(e extent, style text.Style, length vg.Length) roundTicks {
	most := roundTicks(12)
	for ; most > 3; most-- {
		var taken vg.Length
		for _, tick := range most.Ticks(e.low, e.high) {
			if tick.Label != "" {
				taken += style.Width(tick.Label) + style.Font.Size
			}
		}
		if taken < length {
			break
		}
	}
	return most
}

// decadeTicks labels the powers of ten, at most about this many, in the form that exponents draws.
// An axis with fewer than two of them gets labels on their multiples too.
type decadeTicks int

func (most decadeTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	const slack = 1e-9
	first, last := int(math.Ceil(math.Log10(low)-slack)), int(math.Floor(math.Log10(high)+slack))
	every := max(last-first, 0)/int(most) + 1
	for exponent := last; exponent >= first-1; exponent -= every {
		for multiple := 1; multiple == 1 || multiple < 10 && every == 1; multiple++ {
			value := float64(multiple) * math.Pow10(exponent)
			tick := plot.Tick{Value: min(max(value, low), high)}
			power := strings.Replace(fmt.Sprint("10^", exponent), "-", "\u2212", 1)
			switch {
			case math.Abs(tick.Value/value-1) > slack:
				continue
			case multiple == 1:
				tick.Label = power
			case last <= first && (multiple == 2 || multiple == 5 || high < 5*low):
				tick.Label = fmt.Sprint(multiple, "\u00D7", power)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// exponents draws right-aligned labels such as 10^-6 with a raised exponent.
type exponents struct{ text.Handler }

func (e exponents) Draw(c vg.Canvas, label string, style text.Style, at vg.Point) {
	base, exponent, _ := strings.Cut(label, "^")
	small := style
	small.Font.Size *= 0.75
	e.Handler.Draw(c, exponent, small, at.Add(vg.Point{Y: style.Font.Size * 0.35}))
	e.Handler.Draw(c, base, style, at.Sub(vg.Point{X: small.Width(exponent)}))
}
