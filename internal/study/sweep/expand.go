package sweep

import (
	"math"
	"slices"
	"strings"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim"
)

// quality returns the SNRs, Eb/N0s, Es/N0s or crossover probabilities.
func (r *reader) quality() []float64 {
	for _, name := range qualities {
		r.exclude(name, "give only one of them", qualities...)
	}
	return slices.Concat(r.numbers("snr"), r.numbers("ebn0"), r.numbers("esn0"), r.numbers("crossover"))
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
			r.failf(name, "a crossover probability or a trace stands for the whole channel; drop --%s, or use --snr",
				name)
		default:
			orders = append(orders, channel.Orders[i])
		}
	}
	return orders
}

// channels returns the product of the lines and the stages, at no particular quality.
func (b *builder) channels(r *reader, configs []decoder.Config) (models []channel.Model) {
	lines := b.lines(r, configs)
	stages := r.settings(channel.Defaults())
	for _, line := range lines {
		for _, settings := range stages {
			model := line.WithStages(settings)
			r.check(model.Check())
			if stage := model.HardStage(); stage != nil {
				r.refuseSoftDecoders(configs, stage.Switch().Name, "drop it")
			}
			models = append(models, model)
		}
	}
	return models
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
	name := string(base.TypedAxis())
	offset := base.Offset(base.TypedAxis())
	for _, value := range quality {
		point := base
		switch {
		case base.Channel.Kind == channel.BSC && (value < channel.MinCrossover || value >= 0.5):
			r.failf("crossover", "use probabilities from %g to below 0.5", channel.MinCrossover)
		case base.Channel.Kind == channel.BSC:
			point.Channel = base.Channel.WithCrossover(value)
		case value+offset < channel.MinSNR || value+offset > channel.MaxSNR:
			r.failf(name, "use an SNR from %d to %d dB", channel.MinSNR, channel.MaxSNR)
		default:
			point = base.AtSNR(value + offset)
		}
		points = append(points, point)
	}
	return points
}
