package rare

import (
	"math"
	"slices"
	"strings"

	"scc-sim/internal/sim/rare/floor"
	"scc-sim/internal/sim/rare/interval"
	"scc-sim/internal/sim/rare/ladder"
)

// Planting is the name of the route that plants patterns.
const Planting = "planting"

// Estimate pools the samples.
// Each kind of failure takes its figure from the routes that see it best, so none is counted twice.
func (s Samples) Estimate() Estimate {
	if len(s) == 0 {
		return Estimate{Part: interval.Part{High: 1}, InnerBER: math.NaN(), Doubt: FewWalkers}
	}
	var kinds [ladder.Kinds]finding
	for kind := range kinds {
		kinds[kind] = s.findingOf(ladder.Kind(kind))
	}
	planted := floor.Pool(interval.Each(s, func(x Sample) floor.Sample { return x.Floor }))
	// Planting looks for stalls, and also finds strays where a decoder refuses to correct them.
	plantedKind := ladder.Stall
	if planted.OfStrays {
		plantedKind = ladder.Strays
	}
	plantedShare := shareOfPlanting(planted.Part, kinds[plantedKind].values)
	fromPlanting := planted.Widened()
	// The ladders may have met patterns that are not planted.
	fromPlanting.High = max(fromPlanting.High, kinds[plantedKind].ber())
	fromPlanting = fromPlanting.Times(plantedShare)
	kinds[plantedKind].share(plantedShare, fromPlanting.BER)

	totals := make([]float64, len(s))
	for _, found := range kinds {
		for i, value := range found.values {
			totals[i] += value
		}
	}
	rest := interval.MeanOf(s, Sample.rest)
	total := interval.OfProducts(totals).Plus(fromPlanting).Plus(interval.Part{High: rest})
	e := Estimate{Part: total, Pattern: planted.Pattern, MayBeMissed: s.stuckAt(), InnerBER: s.innerBER()}
	e.High = min(e.High+e.MayBeMissed, 1)
	for kind, found := range kinds {
		e.ByKind[kind] = found.ber()
	}
	e.Floor = e.ByKind[ladder.Stall]
	if plantedKind != ladder.Stall {
		e.Floor += e.ByKind[plantedKind]
	}
	e.Waterfall = max(e.BER-e.Floor, 0)
	if mostlyUnplanted := e.Floor > 2*planted.BER; mostlyUnplanted {
		e.Pattern = Unlisted
	}
	if e.BER > 0 {
		top := MainKind(e.ByKind)
		e.Kind = top.String()
		e.Route = strings.Join(kinds[top].routes, "+")
	}
	plantingMatters := fromPlanting.High > e.BER/2
	e.Doubt = s.doubt(e, rest, plantingMatters && planted.MostlyExtrapolated)
	return e
}

// innerBER is NaN unless every walker measured it.
func (s Samples) innerBER() float64 {
	measured := interval.Each(s, func(x Sample) float64 { return x.InnerBER })
	if slices.Contains(measured, 0) {
		return math.NaN()
	}
	return interval.Mean(measured)
}

// finding is the BER of one kind of failure.
type finding struct {
	// values has each walker's figure from its ladders, and planted is what planting adds to their mean.
	values  []float64
	planted float64
	routes  []string
}

func (f finding) ber() float64 { return interval.Mean(f.values) + f.planted }

// share hands a share of the finding over to planting, which gives that BER for it.
func (f *finding) share(ofPlanting, ber float64) {
	for i := range f.values {
		f.values[i] *= 1 - ofPlanting
	}
	if ofPlanting == 1 {
		f.routes = nil
	}
	if ofPlanting > 0 {
		f.planted = ber
		f.routes = append(f.routes, Planting)
	}
}

// findingOf weighs the routes against each other. One that misses a kind of
// failure reads low, and never high. So one that is clearly higher is the answer.
func (s Samples) findingOf(kind ladder.Kind) finding {
	of := func(route ladder.Route) finding {
		values := interval.Each(s, func(x Sample) float64 { return x.Readings[route].BER[kind] })
		return finding{values: values, routes: []string{route.String()}}
	}
	all, strong := of(ladder.AllErrors), of(ladder.StrongErrors)
	oneRoute := slices.ContainsFunc(s, func(x Sample) bool { return x.Routes == 1 })
	switch {
	case oneRoute, clearlyHigher(all.values, strong.values):
		return all
	case clearlyHigher(strong.values, all.values):
		return strong
	}
	for i, value := range strong.values {
		all.values[i] = (all.values[i] + value) / 2
	}
	all.routes = append(all.routes, strong.routes...)
	return all
}

// clearlyHigher asks for a lead in most walkers, since a mean may rest on a single one. A route that seldom
// meets a kind reads very high when it does, and is heeded only if that lifts its mean beyond the other's interval.
func clearlyHigher(a, b []float64) bool {
	const leastRatio, leadsPerLoss = 1.5, 3
	leads, losses := 0, 0
	for i := range a {
		if a[i] > leastRatio*b[i] {
			leads++
		} else if a[i] < b[i] {
			losses++
		}
	}
	leadsInMost := leads > 0 && leads >= leadsPerLoss*losses
	return leadsInMost && interval.Mean(b) <= interval.OfProducts(a).High
}

// shareOfPlanting is its weight against the walkers' figures from ladders. Those are the answer if the
// median one is above planting's interval. Where the two agree, each counts by the inverse of its variance.
func shareOfPlanting(planted interval.Part, byLadders []float64) float64 {
	ladders := interval.OfProducts(byLadders)
	median := slices.Sorted(slices.Values(byLadders))[(len(byLadders)-1)/2]
	switch {
	case planted.BER == 0 || max(median, ladders.Low) > planted.High:
		return 0
	case ladders.BER < planted.Low || ladders.BER == 0:
		return 1
	}
	const leastVariance = 1e-6 // which the digits of a sample allow
	ofPlanted := max(planted.UpperArm()*planted.UpperArm(), leastVariance)
	ofLadders := max(ladders.UpperArm()*ladders.UpperArm(), leastVariance)
	return ofLadders / (ofPlanted + ofLadders)
}

// doubt finds the first reason not to trust an estimate.
func (s Samples) doubt(total Estimate, rest float64, extrapolated bool) Doubt {
	const mostEndless = 0.25 // as a share of the BER
	switch {
	case len(s) < LeastWalkers:
		return FewWalkers
	case rest > total.BER:
		return BelowReach
	case total.BER == 0:
		return PoorOverlap
	case interval.MeanOf(s, Sample.endless) > mostEndless*total.BER:
		return EndlessBursts
	case total.MayBeMissed > total.BER:
		return SlowMixing
	case extrapolated:
		return Miscorrections
	case total.High > SoundFactor*total.BER:
		return WalkersDisagree
	}
	return ""
}

// rest bounds what the walker's ladders left, if they ended early.
func (s Sample) rest() (highest float64) {
	for _, reading := range s.Readings {
		highest = max(highest, reading.Rest)
	}
	return highest
}

// endless is the BER from bursts that were not seen to end.
func (s Sample) endless() (highest float64) {
	for _, reading := range s.Readings {
		highest = max(highest, reading.Endless*reading.Total())
	}
	return highest
}

// stuckAt is the mean BER of the rungs on which a route's populations got stuck, if most of them did, and otherwise 0.
func (s Samples) stuckAt() (highest float64) {
	for route := range ladder.Routes {
		bers := interval.Each(s, func(x Sample) float64 { return x.Readings[route].StuckAt })
		bers = slices.DeleteFunc(bers, func(ber float64) bool { return ber == 0 })
		if 2*len(bers) > len(s) {
			highest = max(highest, interval.Mean(bers))
		}
	}
	return highest
}
