// Package sweep turns options, from the command line and from configs, into the curves to simulate.
package sweep

import (
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/decoder"
	"scc-sim/internal/sim"
)

// Group is a set of options that a command takes together.
type Group uint

// The groups.
const (
	OfCode Group = 1 << iota
	OfDecoder
	OfModulation
	OfQuality // which places the points of a curve
	OfTrace
	OfSign
	OfMethod
	OfSeed
	OfLimits
	OfStopping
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
	One    Arity = iota // of several, the last counts
	Many                // all count, and make a sweep
	Switch              // true if it stands alone
)

// Option is a flag, and the config key of the same name. In Help, a word in backquotes names its value.
type Option struct {
	Name    string
	Group   Group
	Arity   Arity
	Default string
	Help    string
}

// Options lists every option.
var Options = slices.Concat([]Option{
	{"decoder", OfDecoder, Many, "isabm", "`list` of " + strings.Join(decoder.Names(), ", ")},
	{"snr", OfQuality, Many, "", "`list` of SNRs in dB: values and start:step:stop ranges, with commas between"},
	{"ebn0", OfQuality, Many, "", "`list` of Eb/N0 in dB, instead of --snr"},
	{"crossover", OfQuality, Many, "", "`list` of error probabilities of a binary symmetric channel, instead of --snr"},
	{"trace", OfTrace, One, "", "`file` of sent bits and measured LLRs to use as the channel, instead of --snr"},
	{"shuffle-trace", OfTrace, Switch, "", "draw the trace's samples at random, which breaks up bursts"},
	{"llr-sign", OfSign, One, "one", "`bit` that a positive LLR in a file stands for: one or zero"},
	{"code", OfCode, Many, "256,239,2", "component code as `n,k,t`; repeat for more"},
	{"primitive", OfCode, One, "", "primitive `polynomial`, such as 0x171 (default MATLAB's for the smallest field that fits)"},
	{"pam", OfModulation, Many, "2", "`list` of PAM orders: 2, 4, 8, 16, 32, 64"},
	{"interleave", OfModulation, Switch, "", "permute each block's bits at random"},
}, decoderOptions(), []Option{
	{"sampling", OfMethod, One, string(sim.Full), "`method`: full encodes, modulates and adds noise; direct draws errors and reliabilities"},
	{"warmup-blocks", OfMethod, One, fmt.Sprint(sim.DefaultChain.WarmUp), "`count` of blocks discarded at the start of each chain"},
	{"chain-blocks", OfMethod, One, fmt.Sprint(sim.DefaultChain.Counted), "`count` of blocks counted in each chain"},
	{"seed", OfSeed, One, "1", "`number` that fixes all randomness"},
	{"workers", OfWorkers, One, "", "`count` of parallel workers (default all usable cores)"},
	{"precision", OfStopping, One, "0.2", "end a point when its 95 % interval is within this `share` of the BER"},
	{"min-errors", OfStopping, One, "", "`count` of block errors that a point needs as well"},
	{"max-bits", OfLimits, One, "1e10", "end a point after this `count` of information bits, rounded up to whole chains"},
	{"max-time", OfLimits, One, "", "end a point after this `time`, such as 90s, 10m or 2d"},
	{"blocks", OfStopping, One, "", "instead of the four above: this `count` of blocks at every point, rounded up to whole chains"},
	{"target-ber", OfStopping, One, "", "end a curve once it is below this `BER`"},
	{"shard", OfStopping, One, "", "run every n-th chain of a --blocks budget from chain i on, given as `i/n`"},
	{"format", OfFormat, One, "table", "`format` of standard output: table, csv or json"},
	{"out", OfFiles, One, "", "results `file`, kept up to date; the same command resumes it"},
	{"plot", OfFiles, One, "", "picture `file` of the curves: .png, .svg or .pdf"},
})

// decoderOptions describes the decoders' own options, with the decoders that read each and their defaults.
func decoderOptions() []Option {
	var options []Option
	for _, o := range decoder.Options() {
		option := Option{Name: o.Name, Group: OfDecoder, Arity: Many, Help: o.Help}
		if o.Length != 0 {
			option.Arity = One
		}
		var readers []string
		for _, kind := range decoder.Kinds {
			value := kind.Config().Value(o).Join(",")
			if option.Default == "" {
				option.Default = value
			}
			if value == option.Default && value != "" {
				readers = append(readers, kind.Name)
			} else if value != "" {
				readers = append(readers, kind.Name+" with default "+value)
			}
		}
		if len(readers) < len(decoder.Kinds) {
			option.Help += "; for " + strings.Join(readers, ", ")
		}
		options = append(options, option)
	}
	return options
}

func lookup(name string) (Option, bool) {
	i := slices.IndexFunc(Options, func(o Option) bool { return o.Name == name })
	if i < 0 {
		return Option{}, false
	}
	return Options[i], true
}

// Entry is an option as it was given.
type Entry struct {
	Name   string
	Values []string
	// Place is the config and line, or empty for a flag.
	Place string
}

func (e Entry) label() string {
	if e.Place == "" {
		return "--" + e.Name
	}
	return e.Place + ": " + e.Name
}

// Layer is the entries from one source, each option at most once.
type Layer []Entry

// Flag returns an entry as if it had been given on the command line.
func Flag(name string, values ...string) Entry { return Entry{Name: name, Values: values} }

func (l Layer) find(name string) (Entry, bool) {
	i := slices.IndexFunc(l, func(e Entry) bool { return e.Name == name })
	if i < 0 {
		return Entry{}, false
	}
	return l[i], true
}

// Has reports whether any of the options was given.
func (l Layer) Has(names ...string) bool {
	return slices.ContainsFunc(l, func(e Entry) bool { return slices.Contains(names, e.Name) })
}

// The options that exclude each other within a layer, and displace each other between layers.
var (
	qualities     = []string{"snr", "ebn0", "crossover", "trace"}
	adaptiveRules = []string{"precision", "min-errors", "max-bits", "max-time"}
)

// Over returns l, with those entries of a weaker layer that l does not override.
func (l Layer) Over(weaker Layer) Layer {
	merged := slices.Clone(l)
	for _, e := range weaker {
		switch {
		case l.Has(e.Name):
		case slices.Contains(qualities, e.Name) && l.Has(qualities...):
		case slices.Contains(adaptiveRules, e.Name) && l.Has("blocks"):
		case e.Name == "blocks" && l.Has(adaptiveRules...):
		case e.Name == "target-ber" && l.Has("shard"):
		default:
			merged = append(merged, e)
		}
	}
	return merged
}

// within keeps the entries of some groups.
func (l Layer) within(groups Group) Layer {
	return slices.DeleteFunc(slices.Clone(l), func(e Entry) bool {
		option, _ := lookup(e.Name)
		return option.Group&groups == 0
	})
}
