package cli

import (
	"slices"

	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tableout"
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
	waterfall := func(r *sim.Result) tableout.Cell { return scientific(r.Estimate().Waterfall, 2) }
	floor := func(r *sim.Result) tableout.Cell { return scientific(r.Estimate().Floor, 2) }
	walkers := func(r *sim.Result) tableout.Cell { return tableout.Int(r.Units()) }
	columns = slices.Replace(columns, named("fer"), named("seconds"),
		liveColumn{"waterfall_ber", 13, waterfall},
		liveColumn{"floor_ber", 9, floor},
		liveColumn{"walkers", 7, walkers},
	)
	columns[named("status")].width = -len(sim.SoundEstimate)
	pattern := func(r *sim.Result) tableout.Cell { return tableout.Text(r.Estimate().Pattern) }
	kind := func(r *sim.Result) tableout.Cell { return tableout.Text(r.Estimate().Kind) }
	route := func(r *sim.Result) tableout.Cell { return tableout.Text(r.Estimate().Route) }
	return append(columns,
		liveColumn{"floor_pattern", -longestPattern, pattern},
		liveColumn{"failure_kind", -len("failure_kind"), kind},
		liveColumn{"route", -len("all+strong"), route},
	)
}

// warnOfDoubt says why an estimate is unsound, but for a shard that merely lacks the other shards' walkers.
func warnOfDoubt(r *sim.Result) {
	doubt := r.Estimate().Doubt
	awaitsShards := doubt == rare.FewWalkers && r.Status == sim.ShardDone
	if !r.Sound() && !awaitsShards {
		notef("warning: %s: this estimate is unsound: %s", sim.PointLabel(r.Point), doubt.Explain())
	}
}

// noteSuperseded says, once, that the estimates in a file are not resumed.
func noteSuperseded(plan sweep.Plan, saved *results.File) {
	estimates := slices.ContainsFunc(plan.Curves, func(c sweep.Curve) bool { return c.Base.Estimated() })
	if estimates && slices.ContainsFunc(saved.Rows(), func(r results.Row) bool { return r.Superseded }) {
		notef("note: %s has estimates of a superseded method, which can read too low; "+
			"they are kept, and new ones get rows of their own", plan.Out)
	}
}

// noteTargetOutOfReach tells the user, once, if counting will run out of errors well above --target-ber.
func noteTargetOutOfReach(plan sweep.Plan) {
	for _, curve := range plan.Curves {
		chainBits := curve.Base.Chain.Counted * curve.Base.Shape().InfoBits()
		bits := float64(curve.Budget.MostUnits(curve.Base)) * float64(chainBits)
		if !curve.Base.Estimated() && curve.TargetBER > 0 && curve.TargetBER*bits < 1 {
			notef("note: a point of %.1e bits cannot count down to --target-ber %g; "+
				"--sampling rare estimates such BERs", bits, curve.TargetBER)
			return
		}
	}
}
