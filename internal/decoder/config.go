package decoder

import (
	"cmp"
	"fmt"
	"slices"

	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

// Config is a decoder with a value for each of its options, and for no other.
type Config struct {
	Kind     *Kind
	Settings Settings
	// Schedule is the layout's, which says what the options count.
	Schedule staircase.Schedule
}

// Config returns the decoder with its defaults on the plain staircase.
func (k *Kind) Config() Config { return k.On(staircase.UsualSchedule(1, 1)) }

// On returns the decoder with its defaults on a layout.
func (k *Kind) On(schedule staircase.Schedule) Config {
	c := Config{Kind: k, Schedule: schedule}
	if schedule.Windowed() {
		c.Settings = Settings{{WindowBlocks, Value{float64(schedule.Window)}}}
	}
	c.Settings = slices.Concat(c.Settings, Settings{{Iterations, Value{float64(schedule.Iterations)}}}, k.Defaults, Settings{{StallRemoval, Value{0}}})
	if k.Adapt != nil {
		return k.Adapt(c)
	}
	return c
}

// Defaults returns the same decoder on the same layout, with its defaults.
func (c Config) Defaults() Config { return c.Kind.On(c.Schedule) }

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

// Baseline returns the standard decoder with the same window, against which gains are measured. It has the
// same iterations too, unless the decoder has its own default for them: then it has the layout's.
func (c Config) Baseline() Config {
	baseline := Standard.On(c.Schedule).With(WindowBlocks, c.Number(WindowBlocks))
	if c.Defaults().Int(Iterations) != c.Schedule.Iterations {
		return baseline
	}
	return baseline.With(Iterations, c.Number(Iterations))
}

// Ranks is the number of groups that a window decodes. On a product code, iterations take their place.
func (c Config) Ranks() int {
	if c.Schedule.Windowed() {
		return c.Int(WindowBlocks) - c.Schedule.Reach
	}
	return c.Int(Iterations)
}

// Delay is how many more blocks arrive before a block leaves the decoder.
func (c Config) Delay() int { return max(c.Int(WindowBlocks)-1, 0) }

// Passes is the number of passes over a group of words that each block costs.
func (c Config) Passes() int {
	needs := c.Needs()
	iterations, idle := c.Int(Iterations)+needs.PlainIterations, 0
	for _, isIdle := range needs.IdleRanks {
		if isIdle {
			idle++
		}
	}
	if c.Schedule.Windowed() {
		return (c.Ranks() - idle) * iterations
	}
	return 2 * (iterations - idle)
}

// maxSpans bounds a window's length.
const maxSpans = 64

// Check reports a value out of range, or options that contradict each other.
func (c Config) Check() error {
	for _, s := range c.Settings {
		if err := s.Option.Check(s.Value); err != nil {
			return fmt.Errorf("%s %s: %w", s.Option.Name, s.Value.Join(","), err)
		}
	}
	length, reach, span := c.Int(WindowBlocks), c.Schedule.Reach, c.Schedule.Span
	plain, spans := c.Int(PlainGroups), (c.Ranks()+span-1)/span
	switch windowed := c.Schedule.Windowed(); {
	case windowed && length <= reach:
		return fmt.Errorf("--window %d holds no whole word, since a word of this layout reaches %d blocks back; use %d to %d, such as %d",
			length, reach, reach+1, maxSpans*span, c.Schedule.Window)
	case length > maxSpans*span:
		return fmt.Errorf("--window %d is too long for this layout; use a whole number from %d to %d", length, reach+1, maxSpans*span)
	case plain > spans && windowed && span == 1:
		return fmt.Errorf("--plain-groups %d must be below --window %d; use 0 to %d", plain, length, spans)
	case plain > spans && windowed:
		return fmt.Errorf("--plain-groups %d counts spans of %d groups, but --window %d decodes only %d groups; use 0 to %d", plain, span, length, c.Ranks(), spans)
	case plain > spans:
		return fmt.Errorf("--plain-groups %d counts a product code's last iterations, but there are only %d; use 0 to %d", plain, spans, spans)
	}
	if hub, hrb := c.Number(HUBThreshold), c.Number(HRBThreshold); hub > hrb {
		return fmt.Errorf("--hub-threshold %g is above --hrb-threshold %g; lower the first or raise the second", hub, hrb)
	}
	if c.Kind.Check != nil {
		return c.Kind.Check(c)
	}
	return nil
}

// Needs returns what the decoder asks of the window.
func (c Config) Needs() Needs { return c.Kind.Needs(c) }

func (c Config) setup() window.Setup {
	needs := c.Needs()
	return window.Setup{
		Blocks: c.Int(WindowBlocks), Iterations: c.Int(Iterations) + needs.PlainIterations, Idle: needs.IdleRanks,
		Detail: needs.Detail, NewHalfOnly: needs.NewHalfOnly, FlipMemory: needs.FlipMemory, KnowsErrors: needs.Errors,
	}
}

// NewWindow returns the engine with this decoder in it, for a config that has passed Check.
func (c Config) NewWindow(code *staircase.Code) *window.Window {
	return window.New(code, c.setup(), func(w *window.Window) window.Decoder {
		if c.Int(StallRemoval) == 1 {
			return withStallRemoval(c.Kind.New(w, c), w)
		}
		return c.Kind.New(w, c)
	})
}

// WindowBytes estimates the memory that NewWindow takes.
func (c Config) WindowBytes(shape staircase.Shape) int64 {
	const statePerWord = 96 // as much as any decoder keeps
	return window.Bytes(shape, c.setup(), statePerWord+4*c.Needs().Messages*(shape.Old+shape.Columns))
}

// Marking returns how received bits must be marked for the decoder.
func (c Config) Marking() quant.Config {
	return quant.Config{
		Detail: c.Needs().Detail, Scale: c.Number(LLRScale), Bits: c.Int(QuantBits),
		HRBThreshold: c.Number(HRBThreshold), HUBThreshold: c.Number(HUBThreshold),
	}
}

// String names the decoder and its settings, but for switches that are off. On one layout, only equal configs have equal strings.
func (c Config) String() string {
	text := c.Kind.Name
	for _, s := range c.Settings {
		if !s.Option.Switch || s.Value[0] != 0 {
			text += " " + s.Option.Name + "=" + s.Value.Join(",")
		}
	}
	return text
}

// MemoryBits is what a hardware decoder stores for its window's bits: the decisions, and for the marked blocks 2-bit marks
// or reliabilities, any flip memory and any messages. Syndromes and a decoder's own state for each word come on top.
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
	if soft += floatBits * needs.Messages; needs.FlipMemory {
		soft++
	}
	return int64(blockBits) * int64(c.Delay()+1+needs.MarkedBlocks*soft)
}
