package results

import (
	"errors"
	"math"
	"strings"

	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/sim/rare"
)

// countedOnly lists the columns that an estimate leaves blank, since nothing was counted.
var countedOnly = []string{
	"fer", "bit_errors", "bits", "block_errors", "blocks", "extra_bdd",
	"failed_chains", "pre_errors", "extra_bdd_calls", "estimations", "bit_errors_squared",
	"miscorrections", "bursts", "longest_burst", "burst_lengths", "inner_errors", "pre_bits",
}

func ofEstimate(name string, cell func(r *sim.Result) tableout.Cell) column {
	return whenKnown((*sim.Result).Estimated, name, cell)
}

// PatternCell names a floor's pattern without the comma, which CSV would have to quote.
func PatternCell(pattern string) tableout.Cell {
	return tableout.Text(strings.ReplaceAll(pattern, ",", ""))
}

// estimateColumns are blank in counted rows.
var estimateColumns = []column{
	ofEstimate("waterfall_ber", func(r *sim.Result) tableout.Cell {
		return tableout.Digits(r.Estimate().Waterfall, 6)
	}),
	ofEstimate("floor_ber", func(r *sim.Result) tableout.Cell { return tableout.Digits(r.Estimate().Floor, 6) }),
	ofEstimate("floor_pattern", func(r *sim.Result) tableout.Cell { return PatternCell(r.Estimate().Pattern) }),
	ofEstimate("doubt", func(r *sim.Result) tableout.Cell { return tableout.Text(r.Estimate().Doubt) }),
	ofEstimate("walks", func(r *sim.Result) tableout.Cell { return tableout.Text(r.Samples.String()) }),
}

// routeColumns came with format 3. They are blank in counted rows too.
var routeColumns = []column{
	ofEstimate("effort", func(r *sim.Result) tableout.Cell { return tableout.Exact(r.Effort) }),
	ofEstimate("route", func(r *sim.Result) tableout.Cell { return tableout.Text(r.Estimate().Route) }),
	ofEstimate("failure_kind", func(r *sim.Result) tableout.Cell { return tableout.Text(r.Estimate().Kind) }),
}

// samples reads what an estimated row has in place of sums.
func (p *rowParser) samples(r *sim.Result) {
	r.Status = r.Status.Reason()
	r.PlannedChains = p.count("planned_chains", 0, math.MaxUint64)
	r.Effort = 1
	if p.version > 2 {
		r.Effort = p.float("effort", sim.MinEffort, sim.MaxEffort)
	}
	walkers := p.count("chains", 1, rare.MaxWalkers)
	r.ChainIDs = p.chainIDs()
	p.check("chain_ids", r.FindEstimator())
	p.has("walks")
	p.check("walks", r.ParseSamples(p.Text("walks")))
	if walkers != r.ChainIDs.Size() || walkers != r.Units() {
		p.fail("chains", errors.New("this does not fit chain_ids and walks, so a cell was cut short or edited; "+
			"use the original file"))
	}
	if r.CheckEstimable() != nil {
		p.fail("sampling", errors.New("this channel or decoder has no estimates; restore the cell"))
	}
}

// DrawnCurves is Curves for a picture, in which the points that direct sampling counted are
// one curve with the estimates below them.
// Superseded estimates stand apart where today's are there too.
func DrawnCurves(rows []Row) [][]Row {
	renewed := map[string]bool{}
	for _, r := range rows {
		if r.Estimated() && !r.Superseded {
			renewed[r.Counted().Curve()] = true
		}
	}
	return curvesBy(rows, func(r Row) string {
		counted := r.Counted().Curve()
		if r.Superseded && renewed[counted] {
			return r.Curve()
		}
		return counted
	})
}
