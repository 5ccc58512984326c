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
	mostLabels := float64(most)
	exponent := math.Floor(math.Log10((high - low) / mostLabels))
	step := math.Pow(10, exponent)
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > mostLabels {
			step *= factor
		}
	}
	places := max(-int(math.Floor(math.Log10(step)+1e-9)), 0)
	for i := math.Ceil(low / step * 2); i*step/2 <= high; i++ {
		tick := plot.Tick{Value: i*step/2 + 0}
		if math.Mod(i, 2) == 0 {
			tick.Label = strconv.FormatFloat(tick.Value, 'f', places, 64)
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

// decadeTicks labels the powers of ten, between two of them, in the form that exponents draws.
func decadeTicks(low, high float64) (ticks []plot.Tick) {
	first, last := int(math.Round(math.Log10(low))), int(math.Round(math.Log10(high)))
	every := (last-first)/16 + 1
	for exponent := last; exponent >= first; exponent -= every {
		label := strings.Replace(fmt.Sprint("10^", exponent), "-", "\u2212", 1)
		ticks = append(ticks, plot.Tick{Value: min(max(math.Pow10(exponent), low), high), Label: label})
		for multiple := 2.0; multiple < 10 && exponent < last && every == 1; multiple++ {
			ticks = append(ticks, plot.Tick{Value: multiple * math.Pow10(exponent)})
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
