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
	// Baseline, unless nil, is Base with the decoder that the curve's gain is over.
	Baseline *sim.Point
	// Given holds the options that were given for this curve.
	Given Layer
}

// Build checks everything, and expands the lists. Flags win over a [[curve]], and that over the config's top level.
// Config keys outside the command's groups are passed over, so that one config serves every command.
func Build(flags Layer, config Config, groups Group) (Plan, error) {
	run := &reader{Layer: flags.Over(config.Common).within(groups)}
	plan := Plan{
		Workers: cmp.Or(int(run.count("workers", 1, MaxWorkers)), runtime.GOMAXPROCS(0)),
		Format:  tableout.Format(run.choice("format", tableout.Formats...)),
		Out:     run.path("out"),
		Plot:    run.path("plot"),
		Labels:  results.UserLabels{},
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
	baseline, err := baselineKind(flags)
	if err != nil {
		return plan, err
	}
	b := builder{
		baselineKind: baseline,
		groups:       groups,
		plan:         &plan,
		places:       map[string]int{},
		fromResults:  config.elsewhere != nil,
	}
	for _, table := range tables {
		if err := b.addTable(flags, table, config.Common); err != nil {
			return plan, err
		}
	}
	readers := slices.Concat(b.systems, b.baselines)
	err = cmp.Or(
		checkConfigMeaning(config.Common, flags, groups, readers),
		checkMeaning(flags, readers),
		plan.label(flags, b.systems),
	)
	if err != nil {
		return plan, err
	}
	plan.labelPrograms()
	return plan, b.introduceDecoders()
}

// addTable adds the curves of one [[curve]] table.
func (b *builder) addTable(flags, table, common Layer) error {
	keys := table.Over(common)
	r := &reader{Layer: flags.Over(keys).within(b.groups)}
	first := len(b.systems)
	firstBaseline := len(b.baselines)
	b.addCurves(r)
	if r.err != nil {
		return r.err
	}
	added := b.systems[first:]
	readers := slices.Concat(added, b.baselines[firstBaseline:])
	if err := checkConfigMeaning(table, flags, b.groups, readers); err != nil {
		return err
	}
	if !flags.Has("label", "decoder") { // a config's label would misname another decoder
		if err := b.plan.label(r.Layer, added); err != nil {
			return err
		}
	}
	needsGaussian := b.groups&OfTrace == 0 && b.groups&OfMethod != 0
	if trace, given := keys.find("trace"); given && needsGaussian {
		return fmt.Errorf("%s: this command needs a Gaussian channel; remove the key, or use run", trace.label())
	}
	return nil
}

// introduceDecoders says which of the chosen decoders are reconstructions, and rehearses the new ones.
func (b *builder) introduceDecoders() error {
	for _, kind := range decoder.Kinds {
		hasCurve := slices.ContainsFunc(b.systems, func(p sim.Point) bool { return p.Decoder.Kind == kind })
		isChosen := hasCurve || kind == b.baselineKind
		if !isChosen || b.groups&OfDecoder == 0 {
			continue
		}
		if kind.Reconstructed {
			const note = " is a reconstruction: its papers could not be read, so its details are our own"
			b.plan.Notes = append(b.plan.Notes, kind.Name+note)
		}
		if err := sim.Rehearse(kind); err != nil {
			return err
		}
	}
	return nil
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
	// baselineKind is nil if the curves have no baseline.
	baselineKind *decoder.Kind
	// baselines are those that read the given options, which is all but standard's.
	baselines []sim.Point
}

func (b *builder) addCurves(r *reader) {
	b.defaultToHardDecoder(r)
	curve := Curve{
		Seed:      r.count("seed", 0, math.MaxUint64),
		Budget:    r.budget(),
		TargetBER: r.share("target-ber", 1),
		Given:     r.Layer,
	}
	curve.Base.Sampling = r.sampling()
	curve.Base.Effort = r.effort()
	curve.Base.Notation = r.notation()
	codes := r.codes()
	quality := r.quality()
	for _, curve.Base.Code = range codes {
		schedule := curve.Base.Shape().Schedule
		curve.Base.Chain = r.chain(schedule)
		configs := r.decoders(schedule, b.groups)
		channels := b.channels(r, configs, curve.Base.Shape())
		b.points += len(channels) * len(configs) * max(len(quality), 1)
		r.limitPoints(b.points)
		if r.err != nil {
			return
		}
		for _, curve.Base.Channel = range channels {
			for _, curve.Base.Decoder = range configs {
				r.checkEstimates(curve)
				curve.Points = r.points(curve.Base, quality)
				curve.Baseline = b.baseline(r, curve.Base)
				b.systems = append(b.systems, curve.Base)
				b.add(curve)
			}
		}
	}
}

// add joins a curve to an equal one with the same budget, if there is one.
func (b *builder) add(curve Curve) {
	key := fmt.Sprint(curve.Base.Curve(), curve.Base.Notation.QAM, curve.Seed, curve.Budget, curve.TargetBER)
	if curve.Baseline != nil {
		key += curve.Baseline.Decoder.String()
	}
	place, known := b.places[key]
	if !known {
		place = len(b.plan.Curves)
		b.plan.Curves = append(b.plan.Curves, curve)
		b.places[key] = place
	}
	points := slices.Concat(b.plan.Curves[place].Points, curve.Points)
	slices.SortFunc(points, func(p, q sim.Point) int {
		return cmp.Or(cmp.Compare(q.Channel.Crossover, p.Channel.Crossover), cmp.Compare(p.Channel.SNR, q.Channel.SNR))
	})
	b.plan.Curves[place].Points = slices.CompactFunc(points, func(p, q sim.Point) bool {
		return p.Channel.Quality() == q.Channel.Quality()
	})
}

func (r *reader) budget() sim.Budget {
	r.exclude("blocks", "a fixed number of blocks replaces the other stopping rules, so drop one of the two",
		adaptiveRules...)
	r.exclude("shard", "shards must all run the same points, so drop it", "target-ber")
	if r.Has("shard") && !r.Has("blocks") {
		r.failf("shard", "only a fixed budget can be split; add --blocks")
	}
	budget := sim.Budget{
		Precision: r.share("precision", 10),
		MinErrors: r.count("min-errors", 0, MaxCount),
		MaxBits:   r.count("max-bits", 1, MaxCount),
		MaxTime:   one(r, "max-time", parseDuration),
		Blocks:    r.count("blocks", 1, MaxCount),
		Shard:     one(r, "shard", parseShard),
	}
	budget.Estimates = r.walkerBudget(budget)
	return budget
}
