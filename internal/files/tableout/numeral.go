package tableout

import (
	"regexp"
	"strconv"
	"strings"
)

// numeral is a cell's number, taken apart for typesetting.
type numeral struct {
	// bound is "<" or empty.
	bound string
	// mantissa has the number's sign.
	mantissa string
	// exponent is the power of ten.
	exponent int
}

var numeralSyntax = regexp.MustCompile(`^(<?)(-?\d+(?:\.\d+)?)(?:e([+-]\d+))?$`)

// numeral takes the cell apart, if it holds a number or a bound. Text never does, whatever it looks like.
func (c Cell) numeral() (n numeral, ok bool) {
	parts := numeralSyntax.FindStringSubmatch(c.Text)
	if parts == nil || !c.IsNumber && !c.isBound {
		return numeral{}, false
	}
	exponent, _ := strconv.Atoi(parts[3]) // 0 if there is none
	return numeral{bound: parts[1], mantissa: parts[2], exponent: exponent}, true
}

// inLaTeX sets the number as maths, if it has a sign, a bound or a power of ten.
func (n numeral) inLaTeX() string {
	text := n.bound + n.mantissa
	if n.exponent != 0 {
		text += `\times10^{` + strconv.Itoa(n.exponent) + "}"
	}
	if !strings.ContainsAny(text, "<-^") {
		return text
	}
	return "$" + text + "$"
}

var superscripts = strings.NewReplacer(
	"-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹",
)

// inUnicode needs no markup, and so looks the same wherever it is pasted.
func (n numeral) inUnicode() string {
	text := n.bound + strings.Replace(n.mantissa, "-", "\u2212", 1)
	if n.exponent != 0 {
		text += "×10" + superscripts.Replace(strconv.Itoa(n.exponent))
	}
	return text
}
