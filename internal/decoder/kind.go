package decoder

import (
	"errors"
	"slices"

	"scc-sim/internal/param"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

// Kind describes a decoder. Name and Rule are all that it must have.
type Kind struct {
	Name string
	Rule Rule
	// Defaults lists the options that the decoder reads. Every decoder also gets the window, the iterations and
	// stall removal. One with soft information also gets the options of the quantiser, unless it lists them.
	Defaults Settings

	// Reconstructed says that the decoder's papers could not be read, so that its details are our own.
	Reconstructed bool
	// Adapt changes the defaults to suit the config's layout.
	Adapt func(c Config) Config
	// Check reports options that contradict each other.
	Check func(c Config) error
	// Tuned lists the options that tune searches unless told otherwise. Nil stands for the Defaults with a TuneStep.
	Tuned []*Option

	// Savings says what the decoder does without.
	Savings func(c Config) Savings
	// Messages is how many soft messages it keeps for each bit, for the figure of its memory.
	Messages int
	// KnowsErrors lets it see the sent bits, as only a simulation can.
	KnowsErrors bool
}

// Rule is what a decoder does in a pass, and with that what the window must keep for it.
// HardWords, SoftWords and Batches make one.
type Rule struct {
	reads   window.Reads
	newPass func(w *window.Window, c Config) func(*window.Group)
}

// Batches makes a rule from a pass over a whole group. The view that the pass takes decides what the window keeps.
func Batches[G window.View](newPass func(w *window.Window, c Config) func(G)) Rule {
	bound := func(w *window.Window, c Config) func(*window.Group) { return window.Bind(w, newPass(w, c)) }
	return Rule{window.ReadsOf[G](), bound}
}

// Savings are the ways in which a decoder needs less than a window offers. The zero value saves nothing.
type Savings struct {
	// MarkedBlocks, unless zero, is how many of the newest blocks have soft information that the decoder reads.
	MarkedBlocks int
	// NewHalfOnly says that only the newest span reads soft information, and only at its words' new positions.
	NewHalfOnly bool
	// NoFlipMemory says that the decoder never asks whether a bit has been flipped.
	NoFlipMemory bool
	// IdleRanks tells, by rank, which groups get no pass.
	IdleRanks []bool
}

// Title is the decoder's name for people to read.
func (k *Kind) Title() string {
	if k.Reconstructed {
		return k.Name + " (reconstruction)"
	}
	return k.Name
}

// Config returns the decoder with its defaults on the plain staircase.
func (k *Kind) Config() Config { return k.On(staircase.UsualSchedule(1, 1)) }

// On returns the decoder with its defaults on a layout.
func (k *Kind) On(schedule staircase.Schedule) Config {
	var settings Settings
	if schedule.Windowed() {
		settings = append(settings, WindowBlocks.At(float64(schedule.Window)))
	}
	settings = append(settings, Iterations.At(float64(schedule.Iterations)))
	settings = slices.Concat(settings, k.missingSoftDefaults(), k.Defaults)
	if k != External {
		settings = append(settings, StallRemoval.At(0))
	}

	c := Config{Kind: k, Settings: settings, Schedule: schedule}
	if k.Adapt != nil {
		return k.Adapt(c)
	}
	return c
}

// missingSoftDefaults are the options that the decoder's soft information needs, and that it does not list itself.
func (k *Kind) missingSoftDefaults() (needed Settings) {
	switch k.Rule.reads.Detail {
	case quant.Marks:
		needed = markDefaults(HUBThreshold.At(2.5))
	case quant.Reliabilities:
		needed = trueLLRDefaults(10)
	}
	return slices.DeleteFunc(needed, func(s param.Setting) bool { return k.Defaults.Has(s.Option) })
}

// UsuallyTuned lists the options that tune searches unless told otherwise.
func (k *Kind) UsuallyTuned() (options []*Option) {
	if k.Tuned != nil {
		return k.Tuned
	}
	for _, setting := range k.Defaults {
		if setting.Option.TuneStep > 0 {
			options = append(options, setting.Option)
		}
	}
	return options
}

func (k *Kind) checkDeclaration() error {
	if err := param.CheckName(k.Name); err != nil {
		return err
	}
	switch {
	case Lookup(k.Name) != k || k.Name == External.Name:
		return errors.New("another decoder has that name")
	case k.Rule.newPass == nil:
		return errors.New("it has no Rule; make one with HardWords, SoftWords or Batches")
	}
	return k.Config().Settings.CheckDefaults()
}
