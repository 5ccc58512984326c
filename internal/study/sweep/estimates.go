package sweep

import (
	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
)

func (r *reader) sampling() sim.Sampling {
	return sim.Sampling(r.choice("sampling", sim.Samplings()...))
}

func (r *reader) estimates() bool { return sim.Point{Sampling: r.sampling()}.Estimated() }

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
	if r.err != nil || !curve.Base.Estimated() {
		return
	}
	if err := curve.Base.CheckEstimable(); err != nil {
		r.fail("sampling", err)
	}
	if curve.Base.WalkersFor(curve.Budget.Blocks) > rare.MaxWalkers {
		r.failf("blocks", "this makes more than the limit of %d walkers; give fewer blocks, and more --effort",
			rare.MaxWalkers)
	}
}
