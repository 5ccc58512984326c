package decoder

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Option is a numeric parameter of a decoder. The command line, configs, results
// files and the tuner all learn of it from a Kind's Defaults.
type Option struct {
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

// The options that several decoders share.
var (
	WindowBlocks = &Option{Name: "window", Symbol: "L", Help: "blocks in the window, L; the default is 9 spans, and 72 for ofec", Min: 2, Max: 1 << 16, Integer: true}
	Iterations   = &Option{Name: "iterations", Help: "iterations at each window position; the default depends on the layout", Min: 1, Max: 100, Integer: true}
	PlainGroups  = &Option{Name: "plain-groups", Symbol: "K", Help: "oldest groups that run plain BDD, K, in spans; on a product code, the last iterations", Max: 63, Integer: true, TuneStep: 1}
	HRBThreshold = &Option{Name: "hrb-threshold", Help: "reliability from which a bit is an HRB, delta1; also the top of the quantiser", Min: 0.001, Max: 1e6, TuneStep: 2}
	HUBThreshold = &Option{Name: "hub-threshold", Help: "reliability below which a bit is a HUB, delta2", Max: 1e6, TuneStep: 0.8}
	LLRScale     = &Option{Name: "llr-scale", Help: "reliability = scale x |LLR|; the paper's numbers need 2", Min: 0.001, Max: 1000}
	QuantBits    = &Option{Name: "quant-bits", Off: "unquantised", Help: "bits of the reliability quantiser, 0 for none", Max: 16, Integer: true}
)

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
		if !(number >= o.Min && number <= o.Max) || o.Integer && number != math.Trunc(number) {
			what := "a number"
			if o.Integer {
				what = "a whole number"
			}
			return fmt.Errorf("use %s from %s", what, Value{o.Min, o.Max}.Join(" to "))
		}
	}
	return nil
}

// Setting gives an option a value.
type Setting struct {
	Option *Option
	Value  Value
}

// Settings is a list in which no option comes twice.
type Settings []Setting
