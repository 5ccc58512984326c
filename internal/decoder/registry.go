// Package decoder holds the sliding window and the decoders that plug into it, one to a file.
//
// The window keeps bits, syndromes and marks. A decoder only says what a pass does to the
// words of one Group, in terms of that type's operations.
package decoder

import (
	"slices"

	"scc-sim/internal/quant"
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
}

// Kind describes a decoder.
type Kind struct {
	Name string
	// Defaults lists the options that the decoder reads, beyond the window's length and iterations.
	Defaults Settings
	// Tuned lists the options that tune searches unless told otherwise. If it is nil, they are all that have a TuneStep.
	Tuned []*Option
	// Needs says what the window must keep for the decoder.
	Needs func(c Config) Needs
	// New returns the decoder for one chain.
	New func(w *Window) Decoder
}

// Decoder decodes one chain.
type Decoder interface {
	// Pass works on the words of one group. It is not called while nothing can have changed
	// for the decoder: see Group.Changed and Group.Unsolved.
	Pass(g *Group)
}

// Observer is a Decoder with state of its own, which it sets up as each block arrives.
type Observer interface {
	// Arrive gets the newest group before its first pass.
	Arrive(newest *Group, block *quant.Block)
}

// Needs is what a decoder asks of the window.
type Needs struct {
	Detail quant.Detail
	// MarkedBlocks is how many of the newest blocks have soft information that the decoder reads.
	// If it is 1, the older half of every word counts as unmarked.
	MarkedBlocks int
	// FlipMemory keeps the Flipped class, and the signs of the reliabilities, up to date.
	FlipMemory bool
	// Errors asks for quant.Block.Errors, which only a simulation can give.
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

// HardNames lists the names of the decoders that need no soft information.
func HardNames() []string {
	return slices.DeleteFunc(Names(), func(name string) bool { return Lookup(name).Config().Needs().Detail > quant.HardDecisions })
}

// Options lists every option of any decoder, once.
func Options() []*Option {
	var all []*Option
	for _, kind := range Kinds {
		for _, setting := range kind.Config().Settings {
			if !slices.Contains(all, setting.Option) {
				all = append(all, setting.Option)
			}
		}
	}
	return all
}
