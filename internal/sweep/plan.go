package sweep

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"scc-sim/internal/datafile"
	"scc-sim/internal/decoder"
	"scc-sim/internal/report"
	"scc-sim/internal/sim"
)

// Plan is all that a command line and its config ask for.
type Plan struct {
	Curves    []Curve
	Workers   int
	Format    report.Format
	Out, Plot string
	// ByEbN0 says that the points were given as Eb/N0.
	ByEbN0 bool
	// Warnings are about the input, and do not stop the work.
	Warnings []string
}

// Points counts the points of all curves.
func (p Plan) Points() (count int) {
	for _, curve := range p.Curves {
		count += len(curve.Points)
	}
	return count
}

// Curve is a system, and the channel qualities at which to simulate it.
type Curve struct {
	// Base is a point of the curve, at no particular quality.
	Base sim.Point
	// Points run from the worst channel to the best.
	Points    []sim.Point
	Seed      uint64
	Budget    sim.Budget
	TargetBER float64
	Sign      datafile.Sign
	// Given holds the options that were given for this curve.
	Given Layer
}

// Build checks everything, and expands the lists. Flags win over a [[curve]], and that over the config's top level.
// Config keys outside the command's groups are passed over, so that one config serves every command.
func Build(flags Layer, config Config, groups Group) (Plan, error) {
	run := &reader{Layer: flags.Over(config.Common).within(groups)}
	plan := Plan{
		Workers: cmp.Or(int(run.count("workers", 1, MaxWorkers)), runtime.GOMAXPROCS(0)),
		Format:  report.Format(run.choice("format", report.Formats...)), Out: run.path("out"), Plot: run.path("plot"),
	}
	if run.err != nil {
		return plan, run.err
	}
	tables := config.Curves
	if len(tables) == 0 {
		tables = []Layer{nil}
	}
	b := builder{plan: &plan, places: map[string]int{}}
	for _, table := range tables {
		r := &reader{Layer: flags.Over(table.Over(config.Common)).within(groups)}
		first := len(b.decoders)
		if b.addCurves(r); r.err != nil {
			return plan, r.err
		}
		// A config's keys may lose their meaning when a flag picks other decoders. That is no mistake.
		if err := checkMeaning(table, b.decoders[first:]); err != nil && !flags.Has("decoder") && groups&OfDecoder != 0 {
			return plan, err
		}
		plan.ByEbN0 = r.Has("ebn0")
		if trace, given := table.Over(config.Common).find("trace"); given && groups&OfTrace == 0 && groups&OfMethod != 0 {
			return plan, fmt.Errorf("%s: this command needs a Gaussian channel; remove the key, or use run", trace.label())
		}
	}
	if err := checkMeaning(config.Common, b.decoders); err != nil && !flags.Has("decoder") && groups&OfDecoder != 0 {
		return plan, err
	}
	return plan, checkMeaning(flags, b.decoders)
}

// checkMeaning refuses an option that none of the decoders reads.
func checkMeaning(layer Layer, chosen []*decoder.Kind) error {
	for _, option := range decoder.Options() {
		entry, given := layer.find(option.Name)
		reads := func(k *decoder.Kind) bool { return k.Config().Value(option) != nil }
		if !given || slices.ContainsFunc(chosen, reads) {
			continue
		}
		var readers, names []string
		for _, kind := range decoder.Kinds {
			if reads(kind) {
				readers = append(readers, kind.Name)
			} else if slices.Contains(chosen, kind) {
				names = append(names, kind.Name)
			}
		}
		return fmt.Errorf("%s means nothing to %s; drop it, or choose %s", entry.label(), strings.Join(names, " or "), strings.Join(readers, " or "))
	}
	return nil
}

type builder struct {
	plan     *Plan
	decoders []*decoder.Kind
	places   map[string]int // of curves, by Point.Curve and seed
	points   int            // duplicates included
	traces   []loadedTrace
}

func (b *builder) addCurves(r *reader) {
	curve := Curve{
		Seed: r.count("seed", 0, math.MaxUint64), Budget: r.budget(), TargetBER: r.share("target-ber", 1), Given: r.Layer,
		Sign: datafile.Sign(r.choice("llr-sign", datafile.Signs...)),
	}
	curve.Base.Sampling = sim.Sampling(r.choice("sampling", string(sim.Full), string(sim.Direct)))
	curve.Base.Chain = sim.ChainLength{
		WarmUp: int(r.count("warmup-blocks", 0, sim.MaxChainBlocks)), Counted: int(r.count("chain-blocks", 1, sim.MaxChainBlocks)),
	}
	codes, configs, quality := r.codes(), r.decoders(), r.quality()
	channels := b.channels(r, configs, curve.Sign)
	if b.points += len(codes) * len(channels) * len(configs) * max(len(quality), 1); b.points > MaxPoints && r.err == nil {
		r.err = errTooManyPoints
	}
	if r.err != nil {
		return
	}
	for _, config := range configs {
		b.decoders = append(b.decoders, config.Kind)
	}
	for _, curve.Base.Code = range codes {
		for _, curve.Base.Channel = range channels {
			for _, curve.Base.Decoder = range configs {
				curve.Points = r.points(curve.Base, quality)
				b.add(curve)
			}
		}
	}
}

var errTooManyPoints = fmt.Errorf("the lists multiply to more than the limit of %d points; shorten them, or split the sweep", MaxPoints)

// add joins a curve to an equal one with the same budget, if there is one.
func (b *builder) add(curve Curve) {
	key := fmt.Sprint(curve.Base.Curve(), curve.Seed, curve.Budget, curve.TargetBER)
	place, known := b.places[key]
	if !known {
		place, b.plan.Curves = len(b.plan.Curves), append(b.plan.Curves, curve)
		b.places[key] = place
	}
	points := slices.Concat(b.plan.Curves[place].Points, curve.Points)
	slices.SortFunc(points, func(p, q sim.Point) int {
		return cmp.Or(cmp.Compare(q.Channel.Crossover, p.Channel.Crossover), cmp.Compare(p.Channel.SNR, q.Channel.SNR))
	})
	b.plan.Curves[place].Points = slices.CompactFunc(points, func(p, q sim.Point) bool { return p.Channel == q.Channel })
}

func (r *reader) budget() sim.Budget {
	r.exclude("blocks", "a fixed number of blocks replaces the other stopping rules, so drop one of the two", adaptiveRules...)
	r.exclude("shard", "shards must all run the same points, so drop it", "target-ber")
	if r.Has("shard") && !r.Has("blocks") {
		r.failf("shard", "only a fixed budget can be split; add --blocks")
	}
	return sim.Budget{
		Precision: r.share("precision", 10), MinErrors: r.count("min-errors", 0, MaxCount), MaxBits: r.count("max-bits", 1, MaxCount),
		MaxTime: one(r, "max-time", parseDuration), Blocks: r.count("blocks", 1, MaxCount), Shard: one(r, "shard", parseShard),
	}
}
