package cli

import (
	"github.com/dustin/go-humanize"

	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
	"scc-sim/internal/study/sweep"
)

// checkMemory refuses a plan that does not fit, and says if it will get fewer workers.
// It returns the largest footprint.
func checkMemory(plan sweep.Plan) (largest study.Footprint, err error) {
	noted := false
	for _, curve := range plan.Curves {
		footprint, err := study.Fit(curve.Base, curve.Budget, plan.Workers)
		if err != nil {
			return largest, badInputf("%s: %w", sim.Label(curve.Base), err)
		}
		if curve.Baseline != nil {
			if _, err := study.Fit(*curve.Baseline, curve.Budget, plan.Workers); err != nil {
				return largest, badInputf("the baseline %s: %w", sim.Label(*curve.Baseline), err)
			}
		}
		if footprint.Workers < footprint.Wanted && !noted {
			noted = true
			notef("note: %s: using %d of %d workers, since %s leaves %s of memory; the results do not depend on that",
				sim.Label(curve.Base), footprint.Workers, footprint.Wanted,
				footprint.Room.Limit, humanize.Bytes(uint64(footprint.Room.Bytes)))
		}
		if footprint.Bytes > largest.Bytes {
			largest = footprint
		}
	}
	return largest, nil
}

// printDryRun says what a run would take: on standard error, and as a table if another format was asked for.
func printDryRun(plan sweep.Plan, footprint study.Footprint) error {
	notef("curves: %d; points: %d", len(plan.Curves), plan.Points())
	needed, free := uint64(footprint.Bytes), uint64(footprint.Room.Bytes)
	notef("workers: %d; memory: about %s, of %s free", footprint.Workers, humanize.Bytes(needed), humanize.Bytes(free))
	if plan.Format == tableout.Aligned {
		return nil
	}
	var table tableout.Table
	table.Add(
		tableout.Int(len(plan.Curves)).Named("curves"),
		tableout.Int(plan.Points()).Named("points"),
		tableout.Int(footprint.Workers).Named("workers"),
		tableout.Int(needed).Named("memory_bytes"),
		tableout.Int(free).Named("free_memory_bytes"),
	)
	return table.Write(stdout, plan.Format)
}
