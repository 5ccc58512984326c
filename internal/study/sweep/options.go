// Package sweep turns options, from the command line and from configs, into the curves to simulate.
package sweep

import (
	"fmt"
	"slices"
	"strings"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

// Group is a set of options that a command takes together.
type Group uint

// The groups.
const (
	OfCode Group = 1 << iota
	OfDecoder
	OfProgram // which names an external decoder
	OfModulation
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
	One    Arity = iota // of several, the last counts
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
}

// Options lists every option.
var Options = slices.Concat([]Option{
	{"decoder", OfDecoder, Many, "isabm", "`list`: decoders to use: " + strings.Join(decoder.Titles(), ", ")},
	{commandOption, OfProgram, Many, "", "`command`: the program of --decoder external, with its arguments; it is split as a shell would, but no shell runs it; repeat it for more curves"},
	{"snr", OfQuality, Many, "", "`list`: SNRs in dB, as values and start:step:stop ranges with commas between; the SNR is the symbol energy over the variance of real noise"},
	{"ebn0", OfQuality, Many, "", "`list`: Eb/N0 in dB, instead of --snr"},
	{"esn0", OfQuality, Many, "", "`list`: Es/N0 in dB, instead of --snr; it equals the SNR on QAM, and is 3.01 dB less on PAM"},
	{"crossover", OfQuality, Many, "", "`list`: error probabilities of a binary symmetric channel, instead of --snr"},
	{"trace", OfTrace, One, "", "`file`: use a record of a real link as the channel, instead of --snr; it holds the sent bits or symbols, and the received LLRs, hard decisions or symbols"},
	{"received", OfTrace, One, string(datafile.Detect), "`kind`: what the trace's received values are: llrs, or symbols, from which LLRs are computed; auto goes by their names and values"},
	{"shuffle-trace", OfTrace, Switch, "", "draw the trace's samples at random, which breaks up bursts"},
	{"llr-sign", OfDataFile, One, "one", "`bit`: what a positive LLR in a file stands for, one or zero; this also applies to bits that are written as -1 and +1"},
	{"raw-type", OfDataFile, One, "", "`type`: what a binary file with no header holds: packed (the default for .bin), packed-lsb, " +
		"int8 to int64, uint8 to uint64 or float16 to float64; add -be for big-endian"},
	{"pick", OfDataFile, One, "", "`name`: the array or column to read, by name or by number from 1, or all; a trace needs two, as in tx,llr, and + joins parts, as in tx,rx_i+rx_q"},
	{"array-order", OfDataFile, One, "", "`order`: how to go through an array whose shape leaves that open: rows, or columns as MATLAB's x(:) does"},
	{"hex-bits", OfDataFile, One, "", "`count`: bits in each word of a hex file whose first line does not say"},
	{"in-format", OfDataFile, One, "", "`format`: the file's format, if neither its ending nor its content says: bin, txt, csv, npy, hex, npz or mat"},
	{"code", OfCode, Many, "256,239,2", "`n,k,t`: the BCH component code: its length, its information bits, and the errors that it corrects; repeat the option for more codes"},
	{"layout", OfCode, Many, staircase.Staircase.Name, "`list`: how the component words cross: " + strings.Join(staircase.Names(), ", ") + "; ofec and g709 bring their own code"},
	{"tile", OfCode, Many, "", "`list`: tile sizes of the zipper, which must divide n/2 (default the largest up to n/8)"},
	{"primitive", OfCode, One, "", "`polynomial`: the field's primitive polynomial, such as 0x171 (default MATLAB's for the smallest field that fits)"},
	{"pam", OfModulation, Many, "2", "`list`: PAM orders: 2, 4, 8, 16, 32, 64"},
	{"qam", OfModulation, Many, "", "`list`: square QAM orders, instead of --pam: 4, 16, 64, 256, 1024, 4096; 16-QAM is two symbols of 4-PAM"},
}, stageOptions(), decoderOptions(), []Option{
	{"sampling", OfMethod, One, string(sim.Full), "`method`: full encodes, modulates and adds noise; direct draws only the errors and reliabilities, which gives the same BER faster; rare estimates BERs that are too low to count"},
	{"effort", OfMethod, One, "1", "`multiple`: the work of an estimate, against the usual; twice the effort halves its variance"},
	{"warmup-blocks", OfMethod, One, fmt.Sprint(sim.DefaultChain.WarmUp), "`count`: blocks that are not counted at the start of each chain; on other layouts than the staircase, the default is scaled to as many bits"},
	{"chain-blocks", OfMethod, One, fmt.Sprint(sim.DefaultChain.Counted), "`count`: blocks that are counted in each chain, which is one independent run of the decoder; the default is scaled likewise"},
	{"seed", OfSeed, One, "1", "`number`: seed of all random numbers"},
	{"workers", OfWorkers, One, "", "`count`: how many cores to use (default all that are usable)"},
	{"precision", OfStopping, One, "0.2", "end a point when its 95 % interval is within this `share` of the BER"},
	{"min-errors", OfStopping, One, "", "`count`: do not end a point for its precision before it has this many wrong blocks"},
	{"max-bits", OfLimits, One, "1e10", "`count`: end a point after this many information bits, rounded up to whole chains"},
	{"max-time", OfLimits, One, "", "end a point after this `time`, such as 90s, 10m or 2d"},
	{"blocks", OfStopping, One, "", "`count`: simulate this many blocks at every point, rounded up to whole chains, instead of the four rules above"},
	{"target-ber", OfStopping, One, "", "end a curve once it is below this `BER`"},
	{"shard", OfStopping, One, "", "`i/n`: run part i, from 0, of n equal parts of a --blocks budget; merge adds the parts up"},
	{"format", OfFormat, One, "table", "`format`: how to print the results: table, csv or json"},
	{"out", OfFiles, One, "", "`file`: save the results as CSV while the run goes on; the same command resumes from there"},
	{"plot", OfFiles, One, "", "`file`: draw the curves as .png, .svg, .pdf, or .tex for pgfplots; --plot none turns off a config's picture"},
	{"label", OfLabel, Many, "", "`text`: a curve's name in legends, which the results keep; give it once for all curves, or once for each"},
})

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
	qualities     = []string{"snr", "ebn0", "esn0", "crossover", "trace"}
	modulations   = []string{"pam", "qam"}
	adaptiveRules = []string{"precision", "min-errors", "max-bits", "max-time"}
)

// Over returns l, with those entries of a weaker layer that l does not override.
func (l Layer) Over(weaker Layer) Layer {
	merged := slices.Clone(l)
	for _, e := range weaker {
		switch {
		case l.Has(e.Name):
		case slices.Contains(qualities, e.Name) && l.Has(qualities...):
		case slices.Contains(modulations, e.Name) && l.Has(modulations...):
		case slices.Contains(adaptiveRules, e.Name) && l.Has("blocks"):
		case e.Name == "blocks" && l.Has(adaptiveRules...):
		case e.Name == "target-ber" && l.Has("shard"):
		default:
			merged = append(merged, e)
		}
	}
	return merged
}

func (l Layer) without(name string) Layer {
	return slices.DeleteFunc(slices.Clone(l), func(e Entry) bool { return e.Name == name })
}

// within keeps the entries of some groups.
func (l Layer) within(groups Group) Layer {
	return slices.DeleteFunc(slices.Clone(l), func(e Entry) bool {
		option, _ := lookup(e.Name)
		return option.Group&groups == 0
	})
}
