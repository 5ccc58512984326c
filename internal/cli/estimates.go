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

// withEstimateColumns puts an estimate's parts in place of the counts, and what its failures are like last.
func withEstimateColumns(columns []liveColumn) []liveColumn {
	const longestPattern = len("4 x 4 less 4, all HRBs")
	named := func(name string) int {
		return slices.IndexFunc(columns, func(c liveColumn) bool { return c.name == name })
	}
	columns = slices.Replace(columns, named("fer"), named("seconds"),
		liveColumn{"waterfall_ber", 13, func(r *sim.Result) string { return scientific(r.Estimate().Waterfall, 2) }},
		liveColumn{"floor_ber", 9, func(r *sim.Result) string { return scientific(r.Estimate().Floor, 2) }},
		liveColumn{"walkers", 7, func(r *sim.Result) string { return fmt.Sprint(r.Units()) }},
	)
	columns[named("status")].width = -len(sim.SoundEstimate)
	return append(columns,
		liveColumn{"floor_pattern", -longestPattern, func(r *sim.Result) string { return cmp.Or(r.Estimate().Pattern, "-") }},
		liveColumn{"failure_kind", -len("failure_kind"), func(r *sim.Result) string { return cmp.Or(r.Estimate().Kind, "-") }},
		liveColumn{"route", -len("all+strong"), func(r *sim.Result) string { return cmp.Or(r.Estimate().Route, "-") }},
	)
}

// warnOfDoubt says why an estimate is unsound, but for a shard that merely lacks the other shards' walkers.
func warnOfDoubt(r *sim.Result) {
	if doubt := r.Estimate().Doubt; !r.Sound() && (doubt != rare.FewWalkers || r.Status != sim.ShardDone) {
		notef("warning: %s: this estimate is unsound: %s", results.PointLabel(r.Point), doubt.Explain())
	}
}

// noteSuperseded says, once, that the estimates in a file are not resumed.
func noteSuperseded(plan sweep.Plan, saved *results.File) {
	estimates := slices.ContainsFunc(plan.Curves, func(c sweep.Curve) bool { return c.Base.Estimated() })
	if estimates && slices.ContainsFunc(saved.Rows(), func(r results.Row) bool { return r.Superseded }) {
		notef("note: %s has estimates of a superseded method, which can read too low; they are kept, and new ones get rows of their own", plan.Out)
	}
}

// noteTargetOutOfReach tells the user, once, if counting will run out of errors well above --target-ber.
func noteTargetOutOfReach(plan sweep.Plan) {
	for _, curve := range plan.Curves {
		bits := float64(curve.Budget.MostUnits(curve.Base)) * float64(curve.Base.Chain.Counted*curve.Base.Shape().InfoBits())
		if !curve.Base.Estimated() && curve.TargetBER > 0 && curve.TargetBER*bits < 1 {
			notef("note: a point of %.1e bits cannot count down to --target-ber %g; --sampling rare estimates such BERs", bits, curve.TargetBER)
			return
		}
	}
}
