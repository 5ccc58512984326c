package sweep

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/param"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim"
)

// quality returns the SNRs, Eb/N0s, Es/N0s, pre-FEC BERs or crossover probabilities.
func (r *reader) quality() (values []float64) {
	for _, name := range qualities {
		r.exclude(name, "give only one of them", qualities...)
	}
	for _, axis := range sim.Axes {
		values = append(values, r.numbers(string(axis))...)
	}
	return append(values, r.numbers("crossover")...)
}

// notation says in which terms the modulation and the points were given.
func (r *reader) notation() sim.Notation {
	n := sim.Notation{QAM: r.Has("qam")}
	for _, axis := range sim.Axes {
		if r.Has(string(axis)) {
			n.Axis = axis
		}
	}
	return n
}

// pamOrders returns the levels in each dimension, whether they were given as PAM or as square QAM.
func (r *reader) pamOrders() (orders []int) {
	r.exclude("pam", "give only one of them", "qam")
	name, dimensions := "pam", 1.0
	remedy := "use 2, 4, 8, 16, 32 or 64, or --qam for the order of a QAM"
	if r.Has("qam") {
		name, dimensions = "qam", 2
		remedy = "use a square QAM: 4, 16, 64, 256, 1024 or 4096"
	}
	for _, points := range r.numbers(name) {
		hasThosePoints := func(order int) bool { return math.Pow(float64(order), dimensions) == points }
		i := slices.IndexFunc(channel.Orders, hasThosePoints)
		switch {
		case i < 0:
			r.failf(name, "%s", remedy)
		case r.Has("crossover", "trace") && (channel.Orders[i] != 2 || name == "qam"):
			remedy = "drop --" + name
			if r.entry(name).Place != "" {
				remedy = "override the key with --pam 2"
			}
			r.failf(name, "a crossover probability or a trace stands for the whole channel; %s, or use --snr", remedy)
		default:
			orders = append(orders, channel.Orders[i])
		}
	}
	return orders
}

// channels returns the product of the lines and the stages, at no particular quality.
func (b *builder) channels(r *reader, configs []decoder.Config, shape channel.Shape) (models []channel.Model) {
	lines := b.lines(r, configs)
	stages := r.stages()
	for _, line := range lines {
		for _, settings := range stages {
			model := line.WithStages(settings)
			if b.groups&OfModulation == 0 && !model.Has(channel.Inner) {
				r.refuseLoneInterleaver(model)
				model = line
			}
			r.check(model.Check(shape))
			if stage := model.HardStage(); stage != nil {
				r.refuseSoftDecoders(configs, stage.Switch().Name, "drop it")
			}
			if r.err == nil && (line.Kind == channel.BSC || line.Kind == channel.Measured && b.trace(r).Hard) {
				addOnce(&b.plan.Warnings, model.HardInputWarning())
			}
			models = append(models, model)
		}
	}
	return models
}

// refuseLoneInterleaver is for files, which without an inner code hold the blocks as they are.
// A config's keys may be meant for run.
func (r *reader) refuseLoneInterleaver(model channel.Model) {
	for _, setting := range channel.Interleaver.Defaults {
		if entry, given := r.find(setting.Option.Name); given && entry.Place == "" && model.Has(channel.Interleave) {
			r.check(fmt.Errorf("%s lies between two codes here, and without --inner the files hold "+
				"the blocks as they are; add --inner hamming, or drop it", entry.label()))
		}
	}
}

// stages returns the product of the lists of the stages' options.
func (r *reader) stages() []param.Settings {
	defaults := channel.Defaults()
	if r.Has(channel.InterleaveBlocks.Name) {
		defaults = defaults.With(channel.Interleave, 1)
	}
	return r.settings(defaults)
}

// lines returns the channels without their stages.
func (b *builder) lines(r *reader, configs []decoder.Config) (models []channel.Model) {
	for _, order := range r.pamOrders() {
		models = append(models, channel.Model{Kind: channel.AWGN, PAM: order})
	}
	r.checkTraceOptions(b.groups)
	switch {
	case r.err != nil:
	case r.Has("crossover"):
		r.refuseSoftDecoders(configs, "crossover", "use --snr")
		return []channel.Model{{Kind: channel.BSC, PAM: 2}}
	case r.Has("trace"):
		return []channel.Model{b.traceChannel(r, configs)}
	}
	return models
}

// defaultToHardDecoder chooses the standard decoder for a trace of hard decisions, or a stage that leaves only those.
func (b *builder) defaultToHardDecoder(r *reader) {
	if r.Has("decoder") {
		return
	}
	isHard := func(settings param.Settings) bool { return channel.Model{}.WithStages(settings).HardStage() != nil }
	if r.Has("trace") && b.trace(r).Hard || slices.ContainsFunc(r.stages(), isHard) {
		r.Layer = r.Over(Layer{Flag("decoder", decoder.Standard.Name)})
	}
}

// refuseSoftDecoders is for an option that leaves only hard decisions.
func (r *reader) refuseSoftDecoders(configs []decoder.Config, option, remedy string) {
	for _, config := range configs {
		if config.Needs().Detail > quant.HardDecisions {
			r.failf(option, "%s needs soft information, which this channel lacks; %s, or --decoder %s",
				config.Kind.Name, remedy, strings.Join(decoder.HardNames(), ", "))
		}
	}
}

// points places a curve's points.
func (r *reader) points(base sim.Point, quality []float64) (points []sim.Point) {
	if base.Channel.Kind == channel.Measured {
		return []sim.Point{base}
	}
	if base.TypedAxis() == sim.PreBER {
		r.checkPreBERs(base.Channel, quality)
	}
	for _, value := range quality {
		if r.err != nil {
			return nil
		}
		point := base
		switch {
		case base.Channel.Kind != channel.BSC:
			point = base.AtSNR(r.snrAt(base, value))
		case value < channel.MinCrossover || value >= 0.5:
			r.failf("crossover", "use probabilities from %g to below 0.5", channel.MinCrossover)
		default:
			point.Channel = base.Channel.WithCrossover(value)
		}
		points = append(points, point)
	}
	return points
}

// checkPreBERs refuses error rates that the channel has at no SNR.
func (r *reader) checkPreBERs(m channel.Model, values []float64) {
	const lowest = 1e-30
	switch highest := m.PreBERAt(channel.MinSNR); {
	case math.IsNaN(highest):
		r.failf(string(sim.PreBER), "no formula gives this channel's pre-FEC BER; use --snr")
	case slices.ContainsFunc(values, func(ber float64) bool { return ber < lowest || ber >= highest }):
		r.failf(string(sim.PreBER), "use error rates from %g to below %.3g, such as 1.25e-2", lowest, highest)
	}
}

// snrAt takes a value on the axis that was typed.
func (r *reader) snrAt(base sim.Point, value float64) float64 {
	axis := base.TypedAxis()
	snr := base.SNRAt(axis, value)
	if snr < channel.MinSNR || snr > channel.MaxSNR {
		r.failf(string(axis), "use an SNR from %d to %d dB", channel.MinSNR, channel.MaxSNR)
	}
	return snr
}
