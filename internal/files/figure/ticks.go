package figure

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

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
