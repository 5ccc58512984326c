// Package param describes the parameters of decoders and of a channel's stages.
//
// A parameter is declared once, as an Option. Its flag, config key, column, help, place in a legend
// and share in a point's identity all follow from that.
package param

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Option declares a parameter. Name, Help and Max are all that most need.
type Option struct {
	// Name is the flag and the config key, such as "test-bits".
	Name string
	Help string
	// Symbol, unless empty, stands for the name in a legend.
	Symbol string
	// Off, unless empty, is what a legend says for the value 0.
	Off string
	// Min and Max bound each number, inclusively.
	Min, Max float64
	Integer  bool
	// Switch makes the option 0 or 1, and 1 if it is given with no value.
	Switch bool
	// Choices, unless nil, are the words that stand for the values 0, 1, ...
	Choices []string
	// Length is 0 for a single number, which a list sweeps. Otherwise the value is itself
	// a list: of that many numbers, or of 1 to MaxListLength if Length is AnyLength.
	Length int
	// MayBeEmpty lets a list have no numbers, as it does if it is not given.
	MayBeEmpty bool
	// TuneStep is the tuner's first step, or 0 if it leaves the option alone.
	TuneStep float64
}

// AnyLength is the Length of an option that takes a list of any length.
const (
	AnyLength     = -1
	MaxListLength = 200
)

// Column is the option's name in tables.
func (o *Option) Column() string { return strings.ReplaceAll(o.Name, "-", "_") }

// Legend names a value of the option in a picture.
func (o *Option) Legend(v Value) string {
	switch {
	case o.Switch && v.IsZero():
		return "no " + o.Name
	case o.Switch:
		return cmp.Or(o.Symbol, o.Name)
	case o.Off != "" && v.IsZero():
		return o.Off
	case o.Symbol != "":
		return o.Symbol + " = " + v.Join(" ")
	}
	return o.Name + " " + o.Text(v, " ")
}

// Text writes a value as it is typed, with a separator between the numbers of a list.
func (o *Option) Text(v Value, separator string) string {
	if o.Choices != nil && len(v) == 1 && o.Check(v) == nil {
		return o.Choices[int(v[0])]
	}
	return v.Join(separator)
}

// At gives the option a value.
func (o *Option) At(numbers ...float64) Setting { return Setting{o, append(Value{}, numbers...)} }

// Check reports a value that the option does not allow.
func (o *Option) Check(v Value) error {
	switch {
	case o.MayBeEmpty && len(v) == 0:
	case o.Length == AnyLength && (len(v) < 1 || len(v) > MaxListLength):
		return fmt.Errorf("give 1 to %d numbers", MaxListLength)
	case o.Length != AnyLength && len(v) != max(o.Length, 1):
		return fmt.Errorf("give exactly %d numbers", max(o.Length, 1))
	}
	for _, number := range v {
		if err := o.checkNumber(number); err != nil {
			return err
		}
	}
	return nil
}

func (o *Option) checkNumber(number float64) error {
	bounds, whole := Value{o.Min, o.Max}, o.Integer
	if o.Switch {
		bounds, whole = Value{0, 1}, true
	}
	if o.Choices != nil {
		bounds, whole = Value{0, float64(len(o.Choices) - 1)}, true
	}
	inRange := number >= bounds[0] && number <= bounds[1]
	switch {
	case whole && (!inRange || number != math.Trunc(number)):
		return fmt.Errorf("use a whole number from %s", bounds.Join(" to "))
	case !inRange:
		return fmt.Errorf("use a number from %s", bounds.Join(" to "))
	}
	return nil
}

var nameSyntax = regexp.MustCompile(`^[a-z][a-z0-9]*(-[a-z0-9]+)*$`)

// CheckName reports a name that could not serve on the command line, in a config and in a results file alike.
func CheckName(name string) error {
	if !nameSyntax.MatchString(name) {
		return fmt.Errorf("the name %q must be words of small letters and digits, with hyphens between", name)
	}
	return nil
}

// Value is an option's number, or list of numbers.
type Value []float64

// Join writes the numbers in their shortest exact form.
func (v Value) Join(separator string) string {
	texts := make([]string, len(v))
	for i, number := range v {
		texts[i] = strconv.FormatFloat(number, 'f', -1, 64)
	}
	return strings.Join(texts, separator)
}

// IsZero reports whether the value is the single number 0.
func (v Value) IsZero() bool { return len(v) == 1 && v[0] == 0 }
