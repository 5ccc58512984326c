package decoder

import (
	"fmt"

	"scc-sim/internal/staircase"
)

// Config is a decoder with a value for each of its options, and for no other.
type Config struct {
	Kind *Kind
	Settings
	// Schedule is the layout's, which says what the options count.
	Schedule staircase.Schedule
	// Program is set if the decoder is External.
	Program Program
}

// Defaults returns the same decoder on the same layout, with its defaults.
func (c Config) Defaults() Config { return c.Kind.On(c.Schedule) }

// With returns a copy in which the option has a new value, if the decoder has that option.
func (c Config) With(o *Option, v ...float64) Config {
	c.Settings = c.Settings.With(o, v...)
	return c
}

// String names the decoder and its settings. On one layout, only equal configs have equal strings.
func (c Config) String() string {
	if c.IsExternal() {
		return fmt.Sprintf("%s %q %q%v", c.Kind.Name, c.Program.Command, c.Program.Label, c.Settings)
	}
	return c.Kind.Name + c.Settings.String()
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

// softRanks is how many of the newest groups are left when the K oldest spans run plain BDD.
func (c Config) softRanks() int { return c.Ranks() - c.Int(PlainGroups)*c.Schedule.Span }

// Delay is how many more blocks arrive before a block leaves the decoder.
func (c Config) Delay() int { return max(c.Int(WindowBlocks)-1, 0) }

// AllIterations counts the plain iterations too.
func (c Config) AllIterations() int { return c.Int(Iterations) + c.Int(PlainIterations) }

// Passes is the number of passes over a group of words that each block costs.
func (c Config) Passes() int {
	idle := 0
	for _, isIdle := range c.Needs().Idle {
		if isIdle {
			idle++
		}
	}
	if c.Schedule.Windowed() {
		return (c.Ranks() - idle) * c.AllIterations()
	}
	return 2 * (c.AllIterations() - idle) // the rows and the columns
}

// Check reports a value out of range, or options that contradict each other.
func (c Config) Check() error {
	if err := c.Settings.Check(); err != nil {
		return err
	}
	if err := c.checkWindow(); err != nil {
		return err
	}
	if err := c.checkPlainGroups(); err != nil {
		return err
	}
	if hub, hrb := c.Number(HUBThreshold), c.Number(HRBThreshold); hub > hrb {
		return fmt.Errorf("--hub-threshold %g is above --hrb-threshold %g; lower the first or raise the second",
			hub, hrb)
	}
	if c.Kind.Check != nil {
		return c.Kind.Check(c)
	}
	return nil
}

func (c Config) checkWindow() error {
	const maxSpans = 64
	length, reach := c.Int(WindowBlocks), c.Schedule.Reach
	shortest, longest := reach+1, maxSpans*c.Schedule.Span
	switch {
	case c.Schedule.Windowed() && length < shortest:
		return fmt.Errorf("--window %d holds no whole word, since a word of this layout reaches %d blocks back; "+
			"use %d to %d, such as %d", length, reach, shortest, longest, c.Schedule.Window)
	case length > longest:
		return fmt.Errorf("--window %d is too long for this layout; use a whole number from %d to %d",
			length, shortest, longest)
	}
	return nil
}

func (c Config) checkPlainGroups() error {
	plain, length, span := c.Int(PlainGroups), c.Int(WindowBlocks), c.Schedule.Span
	spans := (c.Ranks() + span - 1) / span
	switch {
	case plain <= spans:
		return nil
	case !c.Schedule.Windowed():
		return fmt.Errorf("--plain-groups %d counts a product code's last iterations, but there are only %d; "+
			"use 0 to %d", plain, spans, spans)
	case span == 1:
		return fmt.Errorf("--plain-groups %d must be below --window %d; use 0 to %d", plain, length, spans)
	}
	return fmt.Errorf("--plain-groups %d counts spans of %d groups, but --window %d decodes only %d groups; "+
		"use 0 to %d", plain, span, length, c.Ranks(), spans)
}
