// Package decoder holds the decoders, one to a file.
//
// A decoder says what a pass does to the words of one group, in terms of the operations
// of window.Group. It also names its options, and the soft information that it needs.
package decoder

import (
	"slices"

	"scc-sim/internal/quant"
	"scc-sim/internal/window"
)

// Kinds lists every decoder.
var Kinds = []*Kind{
	Standard,
	Genie,
	SABM,
	ISABM,
	SABMSR,
	Anchor,
	Priced,
	IBDDSR,
	IBDDCR,
	BEE,
	Chase,
	PricedDeep,
}

// Kind describes a decoder. Name, Needs and New are all that it must have.
type Kind struct {
	Name string
	// Reconstructed says that the decoder's papers could not be read, so that its details are our own.
	Reconstructed bool
	// Defaults lists the options that the decoder reads, beyond those that all do.
	Defaults Settings
	// Adapt changes the defaults to suit the config's layout.
	Adapt func(c Config) Config
	// Check reports options that contradict each other.
	Check func(c Config) error
	// Tuned lists the options that tune searches unless told otherwise. If it is nil, they are all that have a TuneStep.
	Tuned []*Option
	// Needs says what the window must keep for the decoder.
	Needs func(c Config) Needs
	// New returns the decoder for a window.
	New func(w *window.Window, c Config) window.Decoder
}

// Title is the decoder's name for people to read.
func (k *Kind) Title() string {
	if k.Reconstructed {
		return k.Name + " (reconstruction)"
	}
	return k.Name
}

// Needs is what a decoder asks of the window and the channel.
type Needs struct {
	Detail quant.Detail
	// MarkedBlocks is how many of the newest blocks have soft information that the decoder reads.
	MarkedBlocks int
	// NewHalfOnly and FlipMemory are as in window.Setup.
	NewHalfOnly, FlipMemory bool
	// Messages is how many soft messages the decoder keeps for each bit.
	Messages int
	// PlainIterations follow those that the user asks for.
	PlainIterations int
	// IdleRanks tells, by rank, which groups get no pass. It is nil if all do.
	IdleRanks []bool
	// Errors asks to know the sent bits, which only a simulation can tell.
	Errors bool
}

func hardDecisions(Config) Needs { return Needs{} }

// Lookup returns the decoder with that name, or nil.
func Lookup(name string) *Kind {
	if i := slices.IndexFunc(Kinds, func(k *Kind) bool { return k.Name == name }); i >= 0 {
		return Kinds[i]
	}
	return nil
}

// Names lists the decoders' names.
func Names() []string {
	names := make([]string, len(Kinds))
	for i, kind := range Kinds {
		names[i] = kind.Name
	}
	return names
}

// Titles lists the decoders' names for people to read.
func Titles() (titles []string) {
	for _, kind := range Kinds {
		titles = append(titles, kind.Title())
	}
	return titles
}

// HardNames lists the names of the decoders that need no soft information.
func HardNames() []string {
	return slices.DeleteFunc(Names(), func(name string) bool { return Lookup(name).Config().Needs().Detail > quant.HardDecisions })
}

// Options lists every option of any decoder, once, in the order in which they were added.
func Options() []*Option {
	var all []*Option
	for _, kind := range Kinds {
		for _, setting := range kind.Config().Settings {
			if setting.Option != StallRemoval && !slices.Contains(all, setting.Option) {
				all = append(all, setting.Option)
			}
		}
	}
	return append(all, StallRemoval)
}
