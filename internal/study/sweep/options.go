// Package sweep turns options, from the command line and from configs, into the curves to simulate.
package sweep

import "slices"

// Group is a set of options that a command takes together.
type Group uint

// The groups.
const (
	OfCode Group = 1 << iota
	OfDecoder
	OfProgram // which names an external decoder
	OfModulation
	OfInner   // the part of OfModulation that lies between the two codes, and so in their files
	OfQuality // which places the points of a curve
	OfTrace
	OfDataFile // which say how to read bits, LLRs or a trace
	OfMethod
	OfSeed
	OfLimits
	OfStopping
	OfLabel
	OfWorkers
	OfFormat
	OfFiles

	All = OfFiles<<1 - 1
	// ofRun holds the options that are the same for all curves.
	ofRun = OfWorkers | OfFormat | OfFiles
)

// Arity says what an option takes.
type Arity int

// The arities.
const (
	One    Arity = iota // the default: of several values, the last counts
	Many                // all count, and make a sweep
	Switch              // true if it stands alone
)

// Option is a flag, and the config key of the same name. In Help, a word in backquotes names its value.
// It is left out of the description if it comes first and has a colon after it.
type Option struct {
	Name    string
	Group   Group
	Arity   Arity
	Default string
	Help    string
	// Choices, unless nil, are the words that an option of a decoder or a stage takes.
	Choices []string
}

func lookup(name string) (Option, bool) {
	i := slices.IndexFunc(Options, func(o Option) bool { return o.Name == name })
	if i < 0 {
		return Option{}, false
	}
	return Options[i], true
}
