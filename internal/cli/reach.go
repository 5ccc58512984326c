package cli

import (
	"fmt"
	"math"
	"strings"

	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/study/sweep"
	"scc-sim/internal/study/threshold"
)

// This file holds what threshold says of how far counting reaches, and of the estimates beyond.

// checkReach warns of a target that takes very long to count, and refuses one that would never end.
func checkReach(plan sweep.Plan, ber float64) error {
	const (
		bitsPerSecond = 1e10 // no decoder is simulated faster on one core, so the times are lower limits
		long          = 1800 // seconds
		lowestCounted = 1e-13
		fewestErrors  = 10
	)
	for _, curve := range plan.Curves {
		bits := threshold.BitsNeeded(ber, curve.Base)
		seconds := bits / bitsPerSecond / float64(plan.Workers)
		starved := curve.Given.Has("max-bits") && float64(curve.Budget.MaxBits)*ber < fewestErrors
		withinReach := seconds < long && ber >= lowestCounted && !starved
		if curve.Base.Estimated() || withinReach {
			continue
		}
		remedy := "--sampling rare estimates it in minutes"
		if curve.Base.CheckEstimable() != nil {
			remedy = "this system cannot be estimated, so aim at a higher --ber"
		}
		cost := fmt.Sprintf("counting down to BER %g takes about %.0e bits, which is %s or more here",
			ber, bits, roughTime(seconds))
		if ber < lowestCounted && !curve.Given.Has("max-bits", "max-time") {
			return badInputf("%s; %s", cost, remedy)
		}
		notef("warning: %s; %s", cost, remedy)
		break
	}
	return nil
}

// adviceToReach names what would help a search that has ended short of its target.
func adviceToReach(curve sim.Point, goal threshold.Goal, c threshold.Crossing) string {
	advice := []string{"raise --max-bits"}
	if outOfTime := goal.MaxTime > 0 && c.Seconds >= goal.MaxTime.Seconds(); outOfTime {
		advice = []string{"raise --max-time"}
	} else if curve.Estimated() && goal.MaxBits == 0 {
		advice = []string{"raise --effort"}
	}
	switch {
	case curve.CheckEstimable() != nil:
	case curve.Sampling == sim.Full:
		advice = append(advice, "use --sampling direct or rare")
	case curve.Sampling == sim.Direct:
		advice = append(advice, "use --sampling rare")
	}
	return strings.Join(advice, ", ") + ", or aim at a higher --ber"
}

// noteEstimate says if a crossing is unsound, or lies in a floor or a flare.
func noteEstimate(bar *progress, curve sim.Point, ber float64, c threshold.Crossing) {
	if !c.Sound() {
		bar.notef("warning: %s: this estimate is unsound: %s", sim.Label(curve), c.Estimate.Doubt.Explain())
	}
	if c.Estimate != nil && c.Estimate.FloorSets() {
		bar.notef("note: %s: the error floor sets the SNR at BER %g; its pattern is %s",
			sim.Label(curve), ber, c.Estimate.Pattern)
	}
	if c.Estimate != nil && c.Estimate.IsFlare() {
		bar.notef("note: %s: a flare sets the SNR at BER %g: a few strong errors mislead the decoder; "+
			"tune with --sampling rare may find better settings",
			sim.Label(curve), ber)
	}
}

// bitsCell is blank unless the search counted bits.
func bitsCell(curve sim.Point, c threshold.Crossing) tableout.Cell {
	if curve.Estimated() && c.Bits == 0 {
		return tableout.Cell{}
	}
	return tableout.Int(c.Bits)
}

// makeupFields are blank for a crossing that was not estimated.
func makeupFields(m *threshold.Makeup, format tableout.Format) []tableout.Field {
	setBy := "waterfall"
	if m == nil {
		m = &threshold.Makeup{Estimate: rare.Estimate{Waterfall: math.NaN(), Floor: math.NaN()}}
		setBy = ""
	} else if m.FloorSets() {
		setBy = "floor"
	}
	fields := []tableout.Field{tableout.Text(setBy).Named("set_by")}
	if !format.ForPrograms() {
		fields = append(fields,
			tableout.Digits(m.Floor, 2).Named("floor_ber"),
			tableout.Text(m.Pattern).Named("floor_pattern"),
		)
	} else {
		fields = append(fields,
			tableout.Digits(m.Waterfall, 3).Named("waterfall_ber"),
			tableout.Digits(m.Floor, 3).Named("floor_ber"),
			results.PatternCell(m.Pattern).Named("floor_pattern"),
			tableout.Text(m.Doubt).Named("doubt"),
		)
	}
	return append(fields, tableout.Text(m.Kind).Named("failure_kind"), tableout.Text(m.Route).Named("route"))
}
