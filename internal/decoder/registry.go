// Package decoder holds the decoders, one to a file.
//
// A decoder is a Kind: a name, some options, and a Rule. The plain way to write a rule is for one Word at a time, with
// HardWords or SoftWords, as the examples show. Batches is the fast way, on the lists of a window.Group.
package decoder

import (
	"fmt"
	"slices"

	"scc-sim/internal/quant"
)

// Kinds lists every decoder that runs in a window. Add a new one at the end.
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
	GMD,
}

// All lists every decoder that a user can choose.
func All() []*Kind { return append(slices.Clone(Kinds), External) }

// Lookup returns the decoder with that name, or nil.
func Lookup(name string) *Kind {
	for _, kind := range All() {
		if kind.Name == name {
			return kind
		}
	}
	return nil
}

// Names lists the decoders' names.
func Names() (names []string) {
	for _, kind := range All() {
		names = append(names, kind.Name)
	}
	return names
}

// Titles lists the decoders' names for people to read.
func Titles() (titles []string) {
	for _, kind := range All() {
		titles = append(titles, kind.Title())
	}
	return titles
}

// HardNames lists the names of the built-in decoders that need no soft information.
func HardNames() (names []string) {
	for _, kind := range Kinds {
		if kind.Rule.reads.Detail == quant.HardDecisions {
			names = append(names, kind.Name)
		}
	}
	return names
}

// AllOptions lists every option of any decoder, once, in the order of the decoders.
func AllOptions() []*Option {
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

// CheckKinds reports, by name, a mistake in the declaration of a decoder.
func CheckKinds() error {
	for _, kind := range Kinds {
		if err := kind.checkDeclaration(); err != nil {
			return fmt.Errorf("decoder %s: %w", kind.Name, err)
		}
	}
	return nil
}
