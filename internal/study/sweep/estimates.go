package sweep

import (
	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
)

// walkBudget passes the limits that were given on to estimates, whose defaults are their own.
func (r *reader) walkBudget(counting sim.Budget) (walks sim.WalkBudget) {
	if r.choice("sampling", sim.Samplings...) != string(sim.Rare) {
		return walks
	}
	if r.Has("precision") {
		walks.Precision = counting.Precision
	}
	if r.Has("max-bits") {
		walks.MaxBits = counting.MaxBits
	}
	return walks
}

// checkEstimates refuses what rare sampling cannot do.
func (r *reader) checkEstimates(curve Curve) {
	switch {
	case r.err != nil || !curve.Base.Estimated():
	case r.Has("trace"):
		r.failf("sampling", "rare needs a model of the channel, to make noise that is rarer than any in a trace; use --sampling direct, or --snr for --trace")
	case curve.Base.WalkersFor(curve.Budget.Blocks) > rare.MaxWalkers:
		r.failf("blocks", "this makes more than the limit of %d walkers; give fewer blocks, or longer walkers with --chain-blocks", rare.MaxWalkers)
	}
}
