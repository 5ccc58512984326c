package decoder

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/quant"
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
	// Length is 0 for a single number, which a list sweeps. Otherwise the value is itself
	// a list: of that many numbers, or of 1 to MaxListLength if Length is AnyLength.
	Length int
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
	WindowBlocks = &Option{Name: "window", Symbol: "L", Help: "blocks in the window, L", Min: 2, Max: 64, Integer: true}
	Iterations   = &Option{Name: "iterations", Help: "iterations at each window position", Min: 1, Max: 100, Integer: true}
	PlainGroups  = &Option{Name: "plain-groups", Symbol: "K", Help: "oldest groups that run plain BDD, K", Max: 63, Integer: true, TuneStep: 1}
	HRBThreshold = &Option{Name: "hrb-threshold", Help: "reliability from which a bit is an HRB, delta1", Min: 0.001, Max: 1e6, TuneStep: 2}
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

// Config is a decoder with a value for each of its options, and for no other.
type Config struct {
	Kind     *Kind
	Settings Settings
}

// Config returns the decoder with its defaults.
func (k *Kind) Config() Config {
	return Config{k, slices.Concat(Settings{{WindowBlocks, Value{9}}, {Iterations, Value{7}}}, k.Defaults)}
}

// Value returns an option's value, or nil if the option means nothing to the decoder.
func (c Config) Value(o *Option) Value {
	for _, setting := range c.Settings {
		if setting.Option == o {
			return setting.Value
		}
	}
	return nil
}

// Number returns a single-number option, or 0 if it means nothing to the decoder.
func (c Config) Number(o *Option) float64 {
	if v := c.Value(o); v != nil {
		return v[0]
	}
	return 0
}

// Int returns a whole-number option.
func (c Config) Int(o *Option) int { return int(c.Number(o)) }

// With returns a copy in which the option has a new value, if the decoder has that option.
func (c Config) With(o *Option, v ...float64) Config {
	c.Settings = slices.Clone(c.Settings)
	for i := range c.Settings {
		if c.Settings[i].Option == o {
			c.Settings[i].Value = v
		}
	}
	return c
}

// Check reports a value out of range, or options that contradict each other.
func (c Config) Check() error {
	for _, s := range c.Settings {
		if err := s.Option.Check(s.Value); err != nil {
			return fmt.Errorf("%s %s: %w", s.Option.Name, s.Value.Join(","), err)
		}
	}
	if k, l := c.Int(PlainGroups), c.Int(WindowBlocks); k >= l {
		return fmt.Errorf("--plain-groups %d must be below --window %d; use 0 to %d", k, l, l-1)
	}
	if hub, hrb := c.Number(HUBThreshold), c.Number(HRBThreshold); hub > hrb {
		return fmt.Errorf("--hub-threshold %g is above --hrb-threshold %g; lower the first or raise the second", hub, hrb)
	}
	return nil
}

// Needs returns what the decoder asks of the window.
func (c Config) Needs() Needs { return c.Kind.Needs(c) }

// Marking returns how received bits must be marked for the decoder.
func (c Config) Marking() quant.Config {
	return quant.Config{
		Detail: c.Needs().Detail, Scale: c.Number(LLRScale), Bits: c.Int(QuantBits),
		HRBThreshold: c.Number(HRBThreshold), HUBThreshold: c.Number(HUBThreshold),
	}
}

// String names the decoder and all its settings. Equal configs, and only they, have equal strings.
func (c Config) String() string {
	text := c.Kind.Name
	for _, s := range c.Settings {
		text += " " + s.Option.Name + "=" + s.Value.Join(",")
	}
	return text
}

// MemoryBits is what a hardware decoder stores for its window's bits: the decisions, and for the marked blocks 2-bit
// marks or reliabilities, and any flip memory. Syndromes and a decoder's own state for each word come on top.
func (c Config) MemoryBits(blockBits int) int64 {
	const floatBits = 32
	needs, soft := c.Needs(), 0
	switch q := c.Int(QuantBits); {
	case needs.Detail == quant.Marks && q == 1:
		soft = 1
	case needs.Detail == quant.Marks:
		soft = 2
	case needs.Detail == quant.Reliabilities:
		soft = cmp.Or(q, floatBits)
	}
	return int64(blockBits) * int64(c.Int(WindowBlocks)+needs.MarkedBlocks*(soft+int(bit(needs.FlipMemory))))
}
