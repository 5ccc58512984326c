package cli

import (
	"cmp"
	"fmt"
	"slices"

	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/study/sweep"
)

// withEstimateColumns puts an estimate's parts in place of the counts, and its floor's pattern last.
func withEstimateColumns(columns []liveColumn) []liveColumn {
	const longestPattern = len("4 x 4 less 4, all HRBs")
	named := func(name string) int {
		return slices.IndexFunc(columns, func(c liveColumn) bool { return c.name == name })
	}
	columns = slices.Replace(columns, named("fer"), named("seconds"),
		liveColumn{"waterfall_ber", 13, func(r *sim.Result) string { return scientific(r.Estimate().Waterfall, 2) }},
		liveColumn{"floor_ber", 9, func(r *sim.Result) string { return scientific(r.Estimate().Floor, 2) }},
		liveColumn{"walkers", 7, func(r *sim.Result) string { return fmt.Sprint(r.Chains) }},
	)
	columns[named("status")].width = -len(sim.SoundEstimate)
	return append(columns, liveColumn{"floor_pattern", -longestPattern, func(r *sim.Result) string { return cmp.Or(r.Estimate().Pattern, "-") }})
}

// warnOfDoubt says why an estimate is unsound, but for a shard that merely lacks the other shards' walkers.
func warnOfDoubt(r *sim.Result) {
	if doubt := r.Estimate().Doubt; !r.Sound() && (doubt != rare.FewWalkers || r.Status != sim.ShardDone) {
		notef("warning: %s: this estimate is unsound: %s", results.PointLabel(r.Point), doubt.Explain(r.Chain.Counted))
	}
}

// noteTargetOutOfReach tells the user, once, if counting will run out of errors well above --target-ber.
func noteTargetOutOfReach(plan sweep.Plan) {
	for _, curve := range plan.Curves {
		bits := float64(curve.Budget.MostChains(curve.Base)) * float64(curve.Base.Chain.Counted*curve.Base.Shape().InfoBits())
		if !curve.Base.Estimated() && curve.TargetBER > 0 && curve.TargetBER*bits < 1 {
			notef("note: a point of %.1e bits cannot count down to --target-ber %g; --sampling rare estimates such BERs", bits, curve.TargetBER)
			return
		}
	}
}
