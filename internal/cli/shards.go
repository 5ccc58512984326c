package cli

import (
	"slices"

	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/sweep"
)

// checkShards refuses to go on with a file that was begun as a part of another number of shards.
// Its rows would share some chains with the other shards' rows, and merge cannot take sums apart.
func checkShards(plan sweep.Plan, saved *results.File) error {
	warned := false
	for _, curve := range plan.Curves {
		shard := curve.Budget.Shard
		if shard.Count < 2 {
			continue
		}
		for _, point := range curve.Points {
			for _, held := range heldOf(saved, point, curve.Seed) {
				if split, other := otherSplit(held.ChainIDs, shard); other {
					return badInputf("%s holds %s as a part of %d shards, and could not be merged as one of %d; "+
						"keep %[3]d shards, or write the new ones to other files with another --seed, "+
						"which merge pools with these", plan.Out, sim.PointLabel(point), split, shard.Count)
				}
				if holdsUnshardedRun(held.ChainIDs) && curve.Budget.HasWorkFor(&held, curve.Seed) && !warned {
					warned = true
					notef("warning: %s holds the chains of all shards so far; "+
						"let the other shards write to this file too, one after the other, "+
						"since merge would refuse files of their own", plan.Out)
				}
			}
		}
	}
	return nil
}

// heldOf returns what a file has of a point. One that is to be estimated may have been counted instead.
func heldOf(saved *results.File, point sim.Point, seed uint64) []sim.Result {
	if len(saved.Rows()) == 0 {
		return nil
	}
	return []sim.Result{saved.Find(point, seed), saved.Find(point.Counted(), seed)}
}

func otherSplit(chains sim.ChainSet, shard sim.Shard) (shards uint64, found bool) {
	for _, span := range chains {
		if span.Step > 1 && span.Step != shard.Count {
			return span.Step, true
		}
	}
	return 0, false
}

func holdsUnshardedRun(chains sim.ChainSet) bool {
	return slices.ContainsFunc(chains, func(span sim.Span) bool { return span.Step == 1 && span.Count > 1 })
}
