package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim"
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
	hard    bool
	model   channel.Model
	// calibration tells whether a decoder's --llr-scale suits the trace.
	calibration *quant.Calibration
}

// trace reads the trace that the options name, unless that has been done.
func (b *builder) trace(r *reader) loadedTrace {
	wanted := loadedTrace{path: r.path("trace"), options: r.fileOptions(), shuffle: one(r, "shuffle-trace", parseSwitch)}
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
	trace, err := datafile.ReadTrace(wanted.path, wanted.options)
	if err != nil {
		r.err = errors.Join(r.err, err)
		return wanted
	}
	wanted.hard, wanted.model, wanted.calibration = trace.Hard, channel.NewMeasured(trace.Samples, wanted.shuffle), new(quant.Calibration)
	wanted.calibration.Add(trace.Samples)
	b.traces, b.plan.Notes = append(b.traces, wanted), append(b.plan.Notes, "read "+trace.Description)
	b.plan.Warnings = append(b.plan.Warnings, trace.Warnings...)
	return wanted
}

// defaultToHardDecoder chooses the standard decoder for a trace of hard decisions, as decode does for bits.
func (b *builder) defaultToHardDecoder(r *reader) {
	if r.Has("trace") && !r.Has("decoder") && b.trace(r).hard {
		r.Layer = r.Over(Layer{Flag("decoder", decoder.Standard.Name)})
	}
}

// traceChannel returns the trace as a channel, and checks it against the decoders.
func (b *builder) traceChannel(r *reader, configs []decoder.Config) channel.Model {
	trace := b.trace(r)
	for _, config := range configs {
		switch scale := config.Number(decoder.LLRScale); {
		case r.err != nil:
		case trace.hard && config.Needs().Detail > quant.HardDecisions:
			r.err = fmt.Errorf("%s needs soft information, but the trace %s holds hard decisions; use --decoder %s",
				config.Kind.Name, trace.path, strings.Join(decoder.HardNames(), ", "))
		case scale > 0:
			warning := trace.calibration.ScaleWarning(channel.NewPAM(2, trace.model.SNR).BER(), scale)
			if warning != "" && !slices.Contains(b.plan.Warnings, warning) {
				b.plan.Warnings = append(b.plan.Warnings, warning)
			}
		}
	}
	return trace.model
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
	for _, name := range []string{"raw-type", "pick", "in-format"} {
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
