package sweep

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

// Plan is all that a command line and its config ask for.
type Plan struct {
	Curves    []Curve
	Workers   int
	Format    tableout.Format
	Out, Plot string
	Labels    results.UserLabels
	// Warnings are about the input, and do not stop the work.
	Warnings []string
	// Notes say what was understood of the input.
	Notes []string
}

// noPicture, as the value of --plot, overrides a config's picture.
const noPicture = "none"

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
	// Given holds the options that were given for this curve.
	Given Layer
}

// Build checks everything, and expands the lists. Flags win over a [[curve]], and that over the config's top level.
// Config keys outside the command's groups are passed over, so that one config serves every command.
func Build(flags Layer, config Config, groups Group) (Plan, error) {
	run := &reader{Layer: flags.Over(config.Common).within(groups)}
	plan := Plan{
		Workers: cmp.Or(int(run.count("workers", 1, MaxWorkers)), runtime.GOMAXPROCS(0)),
		Format:  tableout.Format(run.choice("format", tableout.Formats...)), Out: run.path("out"), Plot: run.path("plot"),
		Labels: results.UserLabels{},
	}
	if plan.Plot == noPicture {
		plan.Plot = ""
	}
	if run.err != nil {
		return plan, run.err
	}
	tables := config.Curves
	if config.elsewhere != nil && (flags.Has(qualities...) || groups&OfQuality == 0) {
		tables = config.elsewhere
	}
	if len(tables) == 0 {
		tables = []Layer{nil}
	}
	b := builder{groups: groups, plan: &plan, places: map[string]int{}, fromResults: config.elsewhere != nil}
	for _, table := range tables {
		r := &reader{Layer: flags.Over(table.Over(config.Common)).within(groups)}
		first := len(b.systems)
		if b.addCurves(r); r.err != nil {
			return plan, r.err
		}
		if err := checkConfigMeaning(table, flags, groups, b.systems[first:]); err != nil {
			return plan, err
		}
		if !flags.Has("label", "decoder") { // a config's label would misname another decoder
			if err := plan.label(r.Layer, b.systems[first:]); err != nil {
				return plan, err
			}
		}
		if trace, given := table.Over(config.Common).find("trace"); given && groups&OfTrace == 0 && groups&OfMethod != 0 {
			return plan, fmt.Errorf("%s: this command needs a Gaussian channel; remove the key, or use run", trace.label())
		}
	}
	if err := checkConfigMeaning(config.Common, flags, groups, b.systems); err != nil {
		return plan, err
	}
	for _, kind := range decoder.Kinds {
		if kind.Reconstructed && groups&OfDecoder != 0 && slices.ContainsFunc(b.systems, func(p sim.Point) bool { return p.Decoder.Kind == kind }) {
			plan.Notes = append(plan.Notes, kind.Name+" is a reconstruction: its papers could not be read, so its details are our own")
		}
	}
	return plan, cmp.Or(checkMeaning(flags, b.systems), plan.label(flags, b.systems))
}

type builder struct {
	groups  Group
	plan    *Plan
	systems []sim.Point    // a point of each curve
	places  map[string]int // of curves, by Point.Curve and seed
	points  int            // duplicates included
	traces  []loadedTrace
	// fromResults says that the config is a results file.
	fromResults bool
}

func (b *builder) addCurves(r *reader) {
	b.defaultToHardDecoder(r)
	curve := Curve{
		Seed: r.count("seed", 0, math.MaxUint64), Budget: r.budget(), TargetBER: r.share("target-ber", 1), Given: r.Layer,
	}
	curve.Base.Sampling = sim.Sampling(r.choice("sampling", sim.Samplings...))
	curve.Base.Effort = r.effort()
	curve.Base.Notation = r.notation()
	codes, quality := r.codes(), r.quality()
	for _, curve.Base.Code = range codes {
		schedule := curve.Base.Shape().Schedule
		curve.Base.Chain = r.chain(schedule)
		r.checkEstimates(curve)
		configs := r.decoders(schedule)
		channels := b.channels(r, configs)
		if b.points += len(channels) * len(configs) * max(len(quality), 1); b.points > MaxPoints && r.err == nil {
			r.err = errTooManyPoints
		}
		if r.err != nil {
			return
		}
		for _, curve.Base.Channel = range channels {
			for _, curve.Base.Decoder = range configs {
				curve.Points, b.systems = r.points(curve.Base, quality), append(b.systems, curve.Base)
				b.add(curve)
			}
		}
	}
}

var errTooManyPoints = fmt.Errorf("the lists multiply to more than the limit of %d points; shorten them, or split the sweep", MaxPoints)

// add joins a curve to an equal one with the same budget, if there is one.
func (b *builder) add(curve Curve) {
	key := fmt.Sprint(curve.Base.Curve(), curve.Base.Notation.QAM, curve.Seed, curve.Budget, curve.TargetBER)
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
	budget := sim.Budget{
		Precision: r.share("precision", 10), MinErrors: r.count("min-errors", 0, MaxCount), MaxBits: r.count("max-bits", 1, MaxCount),
		MaxTime: one(r, "max-time", parseDuration), Blocks: r.count("blocks", 1, MaxCount), Shard: one(r, "shard", parseShard),
	}
	budget.Estimates = r.walkerBudget(budget)
	return budget
}
