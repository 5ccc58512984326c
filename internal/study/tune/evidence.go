package tune

import (
	"math"

	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
)

// This file holds what differs between tuning on counts and on estimates.

// budgetOf asks for so many chains or walkers.
// A candidate so poor that it is counted instead of estimated gets as many chains.
func budgetOf(p sim.Point, units uint64) sim.Budget {
	if !p.Estimated() {
		return sim.Budget{Blocks: units * uint64(p.Chain.Counted)}
	}
	chainBits := uint64(p.Chain.Counted * p.Shape().InfoBits())
	return sim.Budget{MaxBits: units * chainBits, Estimates: sim.WalkerBudget{Walkers: min(units, rare.MaxWalkers)}}
}

// contestBER is the BER with which a candidate meets the leader. Stuck walkers read low, and would draw the search
// to the settings that they judge worst. So unless the leader's are stuck too, what they may have missed counts.
func contestBER(candidate, leader sim.Result) float64 {
	if mayBeMissed(leader) > 0 {
		return candidate.BER()
	}
	return candidate.BER() + mayBeMissed(candidate)
}

func mayBeMissed(r sim.Result) float64 {
	if !r.Estimated() {
		return 0
	}
	return r.Estimate().MayBeMissed
}

// events is the Poisson count that would be as uncertain as a result's BER.
func events(r sim.Result) float64 {
	if !r.Estimated() {
		return r.Events()
	}
	// Few walkers do not show their own spread, so this takes the usual one.
	const eventsPerWalker = 0.5
	return eventsPerWalker * float64(r.Units())
}

// fewestEvents is what a leader needs before it is challenged.
// Far down a curve, settings differ by decades, and a rough figure will do.
func fewestEvents(p sim.Point) float64 {
	if p.Estimated() {
		return 3
	}
	return 12
}

// Confirmed reports whether the winner beats the start on the fresh seed, at 95 % confidence.
func (o Outcome) Confirmed() bool {
	before, after := o.Before, o.After
	switch {
	case before.Units() == 0 || after.Units() == 0 || before.BER() == 0:
		return false
	case before.Estimated() || after.Estimated():
		return o.estimatesConfirm()
	case after.BitErrors == 0:
		const unseenEvents = 3 // the mean of a Poisson count that is zero 5 % of the time
		expected := before.Events() * float64(after.Chains) / float64(before.Chains)
		return expected > unseenEvents
	}
	standardError := math.Sqrt(1/before.Events() + 1/after.Events()) // of the logarithm of a ratio of Poisson counts
	return math.Log(before.BER()/after.BER()) > 1.96*standardError
}

// estimatesConfirm holds the gain against the arms of the two intervals that face each other.
// An estimate that reads low would flatter the winner, so that one needs all the walkers that show their spread.
func (o Outcome) estimatesConfirm() bool {
	low, _ := o.Before.Interval()
	_, high := o.After.Interval()
	if o.After.Estimated() && o.After.Units() < rare.LeastWalkers {
		return false
	}
	if o.After.BER() == 0 {
		return high < low
	}
	margin := math.Hypot(math.Log(o.Before.BER()/low), math.Log(high/o.After.BER()))
	return math.Log(o.Before.BER()/o.After.BER()) > margin
}
