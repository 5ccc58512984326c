package sweep

import (
	"fmt"
	"strings"

	"scc-sim/internal/decoder"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim"
)

// This file gives each curve the decoder that its gain is over.

const (
	// BaselineFlag names that decoder among the flags of Build. Without it, curves have no baseline.
	BaselineFlag = "baseline"
	// NoBaseline, as its value, asks for none either.
	NoBaseline = "none"
)

// Baselines lists the values of BaselineFlag.
func Baselines() []string { return append(decoder.Names(), NoBaseline) }

// baselineKind returns the decoder that the flags name, or nil.
func baselineKind(flags Layer) (*decoder.Kind, error) {
	r := &reader{Layer: flags}
	name := r.choice(BaselineFlag, Baselines()...)
	return decoder.Lookup(name), r.err
}

// baseline returns a curve's system with the baseline's decoder, or nil if there is none.
func (b *builder) baseline(r *reader, curve sim.Point) *sim.Point {
	if b.baselineKind == nil || r.err != nil {
		return nil
	}
	baseline := curve
	if b.baselineKind == decoder.Standard {
		baseline.Decoder = curve.Decoder.Baseline()
		return &baseline
	}
	own := &reader{Layer: r.Layer}
	baseline.Decoder = own.baselineDecoder(b.baselineKind, curve.Decoder)
	own.checkBaseline(baseline)
	if own.err != nil {
		r.check(fmt.Errorf("--%s %s: %w", BaselineFlag, b.baselineKind.Name, own.err))
		return nil
	}
	b.baselines = append(b.baselines, baseline)
	return &baseline
}

// baselineDecoder has the curve's window, those of its own options that were given, and its defaults for the rest.
// Of a list, it takes the value that the curve has.
func (r *reader) baselineDecoder(kind *decoder.Kind, curve decoder.Config) decoder.Config {
	if curve.Kind == kind {
		return curve
	}
	config := kind.On(curve.Schedule).With(decoder.WindowBlocks, curve.Number(decoder.WindowBlocks))
	for _, setting := range config.Settings {
		option := setting.Option
		switch {
		case !r.Has(option.Name):
		case curve.Has(option):
			config = config.With(option, curve.Value(option)...)
		default:
			config = config.With(option, sole(r, option.Name, r.optionValues(option), curve)...)
		}
	}
	if config.IsExternal() && !r.hasCommand() {
		r.check(errNoCommand)
	} else if config.IsExternal() {
		config = sole(r, commandOption, r.programs(config, OfProgram), curve)
	}
	return config
}

// sole returns the one value of an option that the baseline has, and the curve lacks.
func sole[T any](r *reader, option string, values []T, curve decoder.Config) (value T) {
	if len(values) != 1 {
		r.failf(option, "%s has no such option, so nothing says which value its gain is over; give one",
			curve.Kind.Name)
		return value
	}
	return values[0]
}

// checkBaseline refuses a baseline that cannot be simulated as its curve is.
func (r *reader) checkBaseline(baseline sim.Point) {
	if r.err != nil {
		return
	}
	r.check(baseline.Decoder.Check())
	stage := baseline.Channel.HardStage()
	if stage != nil && baseline.Decoder.Needs().Detail > quant.HardDecisions {
		r.check(fmt.Errorf("it needs soft information, which --%s does not leave; choose %s",
			stage.Switch().Name, strings.Join(decoder.HardNames(), ", ")))
	}
	if baseline.Estimated() {
		r.check(baseline.CheckEstimable())
	}
}
