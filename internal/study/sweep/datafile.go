package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/trace"
)

// FileOptions returns the options that say how to read a file of bits or LLRs.
func FileOptions(flags Layer, config Config) (datafile.Options, error) {
	layer := config.Common
	if len(config.Curves) > 0 {
		layer = config.Curves[0].Over(layer)
	}
	r := &reader{Layer: flags.Over(layer)}
	return r.fileOptions(), r.err
}

func (r *reader) fileOptions() datafile.Options {
	options := datafile.Options{Sign: datafile.Sign(r.choice("llr-sign", datafile.Signs...))}
	if r.Has("raw-type") {
		options.RawType = r.choice("raw-type", datafile.RawTypes...)
	}
	if r.Has("in-format") {
		options.Format = datafile.Format(r.choice("in-format", datafile.Names(datafile.Readable)...))
	}
	if r.Has("array-order") {
		options.Order = datafile.Order(r.choice("array-order", datafile.Orders...))
	}
	if r.Has("hex-bits") {
		options.HexBits = int(r.count("hex-bits", 1, 1<<22))
	}
	if r.Has("received") {
		options.Received = datafile.Content(r.choice("received", datafile.ReceivedKinds...))
	}
	if r.Has("pick") {
		options.Pick = strings.Join(r.entry("pick").Values, ",")
	}
	return options
}

// loadedTrace is a trace that several curves may share.
type loadedTrace struct {
	path    string
	options datafile.Options
	shuffle bool
	trace.Trace
	model channel.Model
	// scaling tells whether a decoder's --llr-scale suits the trace. It is fitted once, if a soft decoder asks.
	scaling func() quant.Scaling
}

// trace reads the trace that the options name, unless that has been done.
func (b *builder) trace(r *reader) loadedTrace {
	wanted := loadedTrace{path: r.path("trace"), options: r.fileOptions()}
	wanted.shuffle = one(r, "shuffle-trace", parseSwitch)
	for _, loaded := range b.traces {
		if loaded.path == wanted.path && loaded.options == wanted.options && loaded.shuffle == wanted.shuffle {
			return loaded
		}
	}
	if b.fromResults && r.entry("trace").Place != "" {
		r.failf("trace", "results keep only the digest of a trace; add --trace with its file")
	}
	if r.err != nil {
		return wanted
	}
	var err error
	wanted.Trace, err = trace.Read(wanted.path, wanted.options)
	if err != nil {
		r.err = errors.Join(r.err, err)
		return wanted
	}
	wanted.model = channel.NewMeasured(wanted.Samples, wanted.shuffle)
	wanted.scaling = sync.OnceValue(wanted.Scaling)
	b.traces = append(b.traces, wanted)
	b.plan.Notes = append(b.plan.Notes, "read "+wanted.Description)
	b.plan.Warnings = append(b.plan.Warnings, wanted.Warnings...)
	return wanted
}

// traceChannel returns the trace as a channel, and checks it against the decoders, whose LLR scales it may set.
func (b *builder) traceChannel(r *reader, configs []decoder.Config) channel.Model {
	loaded := b.trace(r)
	for i, config := range configs {
		switch {
		case r.err != nil || config.Needs().Detail == quant.HardDecisions:
		case loaded.Hard:
			r.err = fmt.Errorf("%s needs soft information, but the trace %s holds hard decisions; use --decoder %s",
				config.Kind.Name, loaded.path, strings.Join(decoder.HardNames(), ", "))
		default:
			configs[i] = b.suitScale(config, loaded, r.Has(decoder.LLRScale.Name))
			if blind := loaded.scaling().BlindErrors(); blind != "" {
				addOnce(&b.plan.Notes, fmt.Sprintf("note: %s: %s", loaded.path, blind))
			}
		}
	}
	return loaded.model
}

func addOnce(texts *[]string, text string) {
	if text != "" && !slices.Contains(*texts, text) {
		*texts = append(*texts, text)
	}
}

// suitScale warns of an LLR scale that does not suit a trace. But values under a name such as y, which are
// no true LLRs, are 2-PAM's amplitudes. Those are LLRs but for a factor, so the scale is set for them.
func (b *builder) suitScale(config decoder.Config, loaded loadedTrace, scaleGiven bool) decoder.Config {
	scale, needed := config.BetterScale(loaded.scaling())
	areAmplitudes := needed && loaded.NamedOtherwise
	if areAmplitudes && !scaleGiven && decoder.LLRScale.Check(decoder.Value{scale}) == nil {
		addOnce(&b.plan.Warnings, fmt.Sprintf("%s seems to hold amplitudes: %v, so --llr-scale %g is used; "+
			"--received llrs takes them as they are",
			loaded.path, loaded.scaling(), scale))
		return config.With(decoder.LLRScale, scale)
	}
	addOnce(&b.plan.Warnings, config.ScaleWarning(loaded.scaling()))
	return config
}

// checkTraceOptions refuses options for a trace where a command could take one, and has none.
func (r *reader) checkTraceOptions(groups Group) {
	if groups&OfTrace == 0 || r.Has("trace") {
		return
	}
	const remedy = "there is no trace; add --trace, or drop it"
	if one(r, "shuffle-trace", parseSwitch) {
		r.failf("shuffle-trace", remedy)
	}
	for _, name := range []string{"raw-type", "pick", "in-format", "array-order", "hex-bits", "received"} {
		// A config's keys may be meant for decode.
		if entry, given := r.find(name); given && entry.Place == "" {
			r.failf(name, remedy)
		}
	}
	r.fileOptions() // for its checks
}

// FormatVectorsConfig writes the config with which decode repeats the decoding of golden vectors.
func FormatVectorsConfig(p sim.Point, seed uint64) string {
	// A point knows only its trace's digest, which no command could open.
	text := strings.Replace(FormatConfig(p), "\ntrace = ", "\n# The channel was the trace ", 1)
	if seed > math.MaxInt64 { // where TOML's integers end
		return text + fmt.Sprintf("seed = \"%d\"\n", seed)
	}
	return text + fmt.Sprintf("seed = %d\n", seed)
}
