package cli

import (
	"fmt"
	"math"
	"slices"
	"time"

	"scc-sim/internal/files/results"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/sweep"
	"scc-sim/internal/study/threshold"
)

// This file holds what threshold says of the baselines that its gains are over.

func baselineName(curve sweep.Curve) string {
	if curve.Baseline == nil {
		return sweep.NoBaseline
	}
	return curve.Baseline.Decoder.Kind.Name
}

func isOwnBaseline(curve sweep.Curve) bool {
	return curve.Baseline != nil && curve.Baseline.Curve() == curve.Base.Curve()
}

// searchPlaces numbers the searches from 1, by curve and seed. Curves that share a baseline search it once.
func searchPlaces(plan sweep.Plan) map[string]int {
	places := map[string]int{}
	add := func(p sim.Point, seed uint64) {
		if name := fmt.Sprint(p.Curve(), seed); places[name] == 0 {
			places[name] = len(places) + 1
		}
	}
	for _, curve := range plan.Curves {
		if curve.Baseline != nil {
			add(*curve.Baseline, curve.Seed)
		}
		add(curve.Base, curve.Seed)
	}
	return places
}

// noteTotalTime says beforehand that --max-time holds for each search, of which the baselines' have no row.
func noteTotalTime(plan sweep.Plan) {
	searches := len(searchPlaces(plan))
	var limit time.Duration
	for _, curve := range plan.Curves {
		if curve.Budget.MaxTime == 0 {
			return
		}
		limit = max(limit, curve.Budget.MaxTime)
	}
	counting := ""
	if first := plan.Curves[0]; first.Baseline != nil {
		counting = ", counting " + baselineName(first) + ", which the gains are over"
	}
	if searches > 1 {
		notef("note: --max-time holds for each of %d searches%s; so this may take %s in all",
			searches, counting, roughTime(math.Ceil(float64(searches)*limit.Seconds())))
	}
}

// noteResumedBaseline is noteResumedPrograms for an external baseline that is no curve, and so can have no label.
func noteResumedBaseline(plan sweep.Plan, saved *results.File) {
	if slices.ContainsFunc(plan.Curves, isOwnBaseline) {
		return
	}
	for _, curve := range plan.Curves {
		if curve.Baseline != nil && resumesProgram(saved, *curve.Baseline) {
			notef("note: %s has rows of the baseline's command, which are resumed; "+
				"if the program has changed since, give another --out", plan.Out)
			return
		}
	}
}

// warnOfNoGain says why a curve that has reached its target has no gain, if the baseline is at fault.
func warnOfNoGain(bar *progress, curve sweep.Curve, ber float64, baseline threshold.Crossing) {
	switch {
	case curve.Baseline == nil || isOwnBaseline(curve):
	case baseline.Status == threshold.NotReached:
		bar.notef("warning: %s did not reach BER %g, so there is no gain to give", sim.Label(*curve.Baseline), ber)
	case !baseline.Sound():
		bar.notef("warning: the estimate for %s is unsound, so there is no gain to give", sim.Label(*curve.Baseline))
	}
}
