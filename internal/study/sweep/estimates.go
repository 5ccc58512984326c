package sweep

import (
	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
)

func (r *reader) estimates() bool { return r.choice("sampling", sim.Samplings...) == string(sim.Rare) }

// effort is 0 unless the points are estimated.
func (r *reader) effort() float64 {
	if !r.estimates() {
		return 0
	}
	efforts := r.numbers("effort")
	if len(efforts) != 1 || efforts[0] < sim.MinEffort || efforts[0] > sim.MaxEffort {
		r.failf("effort", "give one number from %g to %d", sim.MinEffort, sim.MaxEffort)
		return 1
	}
	return efforts[0]
}

// walkerBudget passes the limits that were given on to estimates, whose defaults are their own.
func (r *reader) walkerBudget(counting sim.Budget) (walkers sim.WalkerBudget) {
	if r.estimates() && r.Has("precision") {
		walkers.Precision = counting.Precision
	}
	if r.estimates() && r.Has("max-bits") {
		walkers.MaxBits = counting.MaxBits
	}
	return walkers
}

// checkEstimates refuses what rare sampling cannot do.
func (r *reader) checkEstimates(curve Curve) {
	switch {
	case r.err != nil || !curve.Base.Estimated():
	case r.Has("trace"):
		r.failf("sampling", "rare needs a model of the channel, to make noise that is rarer than any in a trace; use --sampling direct, or --snr for --trace")
	case curve.Base.WalkersFor(curve.Budget.Blocks) > rare.MaxWalkers:
		r.failf("blocks", "this makes more than the limit of %d walkers; give fewer blocks, and more --effort", rare.MaxWalkers)
	}
}
