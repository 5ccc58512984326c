package sweep

import (
	"errors"
	"slices"
	"strings"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/datafile"
	"scc-sim/internal/decoder"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

func (r *reader) codes() []bch.Params {
	primitive := one(r, "primitive", parsePolynomial)
	if primitive != 0 {
		if err := bch.CheckPrimitive(primitive); err != nil {
			r.fail("primitive", err)
		}
	}
	return each(r, "code", func(text string) (bch.Params, error) {
		code, err := parseCode(text)
		if code.Primitive = primitive; err != nil {
			return code, err
		}
		return staircase.Resolve(code)
	})
}

// decoders returns the product of the decoders with the lists of those options that each reads.
func (r *reader) decoders() (all []decoder.Config) {
	for text := range strings.SplitSeq(strings.Join(r.entry("decoder").Values, ","), ",") {
		name, err := Choose(text, decoder.Names())
		if err != nil {
			r.fail("decoder", err)
			return nil
		}
		configs := []decoder.Config{decoder.Lookup(name).Config()}
		for _, setting := range configs[0].Settings {
			if !r.Has(setting.Option.Name) {
				continue
			}
			var product []decoder.Config
			values := r.optionValues(setting.Option)
			if len(all)+len(configs)*len(values) > MaxPoints && r.err == nil {
				r.err = errTooManyPoints
			}
			if r.err != nil {
				return nil
			}
			for _, config := range configs {
				for _, value := range values {
					product = append(product, config.With(setting.Option, value...))
				}
			}
			configs = product
		}
		all = append(all, configs...)
	}
	for _, config := range all {
		if err := config.Check(); err != nil && r.err == nil {
			r.err = err
		}
	}
	return all
}

func (r *reader) optionValues(option *decoder.Option) (values []decoder.Value) {
	if option.Length != 0 {
		values = append(values, one(r, option.Name, ParseList))
	} else {
		for _, number := range r.numbers(option.Name) {
			values = append(values, decoder.Value{number})
		}
	}
	for _, value := range values {
		if err := option.Check(value); err != nil {
			r.fail(option.Name, err)
		}
	}
	return values
}

// quality returns the SNRs, Eb/N0s or crossover probabilities.
func (r *reader) quality() []float64 {
	for _, name := range qualities {
		r.exclude(name, "give only one of them", qualities...)
	}
	return slices.Concat(r.numbers("snr"), r.numbers("ebn0"), r.numbers("crossover"))
}

// channels returns the channel models, at no particular quality.
func (b *builder) channels(r *reader, configs []decoder.Config, sign datafile.Sign) (models []channel.Model) {
	interleave := one(r, "interleave", parseSwitch)
	for _, order := range r.numbers("pam") {
		if !slices.ContainsFunc(channel.Orders, func(known int) bool { return float64(known) == order }) {
			r.failf("pam", "use 2, 4, 8, 16, 32 or 64")
		} else if order != 2 && r.Has("crossover", "trace") {
			r.failf("pam", "a crossover probability or a trace stands for the whole channel; drop --pam, or use --snr")
		}
		models = append(models, channel.Model{Kind: channel.AWGN, PAM: int(order), Interleave: interleave})
	}
	shuffle := one(r, "shuffle-trace", parseSwitch)
	if shuffle && !r.Has("trace") {
		r.failf("shuffle-trace", "there is no trace; add --trace, or drop it")
	}
	switch {
	case r.err != nil:
	case r.Has("crossover"):
		r.checkHardChannel(configs, interleave)
		return []channel.Model{{Kind: channel.BSC, PAM: 2}}
	case r.Has("trace"):
		model := b.trace(r, sign, shuffle, configs)
		model.Interleave = interleave
		return []channel.Model{model}
	}
	return models
}

func (r *reader) checkHardChannel(configs []decoder.Config, interleave bool) {
	if interleave {
		r.failf("interleave", "this changes nothing on a binary symmetric channel; drop it")
	}
	for _, config := range configs {
		if config.Needs().Detail > quant.HardDecisions {
			r.failf("crossover", "%s needs soft information, which this channel lacks; use --snr, or --decoder %s",
				config.Kind.Name, strings.Join(decoder.HardNames(), ", "))
		}
	}
}

type loadedTrace struct {
	path    string
	sign    datafile.Sign
	shuffle bool
	model   channel.Model
}

func (b *builder) trace(r *reader, sign datafile.Sign, shuffle bool, configs []decoder.Config) channel.Model {
	path := r.path("trace")
	for _, loaded := range b.traces {
		if loaded.path == path && loaded.sign == sign && loaded.shuffle == shuffle {
			return loaded.model
		}
	}
	samples, err := datafile.ReadTrace(path, sign)
	if err != nil {
		r.err = errors.Join(r.err, err)
		return channel.Model{}
	}
	model := channel.NewMeasured(samples, shuffle)
	b.traces = append(b.traces, loadedTrace{path, sign, shuffle, model})

	var calibration quant.Calibration
	calibration.Add(samples)
	for _, config := range configs {
		if scale := config.Number(decoder.LLRScale); scale > 0 {
			warning := calibration.ScaleWarning(channel.NewPAM(2, model.SNR).BER(), scale)
			if warning != "" && !slices.Contains(b.plan.Warnings, warning) {
				b.plan.Warnings = append(b.plan.Warnings, warning)
			}
		}
	}
	return model
}

// points places a curve's points.
func (r *reader) points(base sim.Point, quality []float64) (points []sim.Point) {
	if base.Channel.Kind == channel.Measured {
		return []sim.Point{base}
	}
	name, offset := "snr", 0.0
	if r.Has("ebn0") {
		name, offset = "ebn0", base.EbN0Offset()
	}
	for _, value := range quality {
		point := base
		switch {
		case base.Channel.Kind == channel.BSC && (value < channel.MinCrossover || value >= 0.5):
			r.failf("crossover", "use probabilities from %g to below 0.5", channel.MinCrossover)
		case base.Channel.Kind == channel.BSC:
			point.Channel = channel.NewBSC(value)
		case value+offset < channel.MinSNR || value+offset > channel.MaxSNR:
			r.failf(name, "use an SNR from %d to %d dB", channel.MinSNR, channel.MaxSNR)
		default:
			point = base.AtSNR(value + offset)
		}
		points = append(points, point)
	}
	return points
}
