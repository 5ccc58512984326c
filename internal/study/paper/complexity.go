package paper

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/figure"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

// cost is the time for a block in syndrome calculations. Every BDD call starts with one, and
// goes on to estimate an error pattern if that syndrome is not zero.
func cost(r *sim.Result, costRatio float64) float64 {
	return (r.NominalBDD() + float64(r.ExtraBDD) + costRatio*float64(r.Estimations)) / float64(r.Blocks)
}

// complexity gives eqs. (5) and (6) against SNR.
func (w *workspace) complexity(ctx context.Context) error {
	const quickBlocks = 2048
	// This cannot be cut short. It comes first, so that the curves get the time that it leaves.
	if err := w.judgeExtraBDD(ctx); err != nil {
		return err
	}
	var tasks []task
	for _, c := range w.plan.Curves {
		if w.Quick {
			c.Budget.Blocks = quickBlocks
		}
		run := func(ctx context.Context) error { return w.runCurve(ctx, c) }
		tasks = append(tasks, w.simulation(ctx, new(bool), run))
	}
	if err := w.simulate(tasks); err != nil {
		return err
	}
	curves := make([][]sim.Result, len(w.plan.Curves))
	for i, c := range w.plan.Curves {
		for _, point := range c.Points {
			r := w.study.Results.Find(point, c.Seed)
			if r.Chains == 0 { // the time ran out
				break
			}
			curves[i] = append(curves[i], r)
		}
	}

	standard := curves[w.indexOf(curve{kind: decoder.Standard})]
	chart := figure.Chart{
		Title:  fmt.Sprintf("BCH(%v), 2-PAM, cost ratio %g", standard[0].Code, w.CostRatio),
		XLabel: "SNR (dB)", YLabel: "Work beyond standard decoding (%)",
	}
	var table tableout.Table
	for _, points := range curves {
		name := points[0].Decoder.Kind.Name
		eq5 := figure.Series{Label: name + ", eq. (5)", Style: len(chart.Series)}
		eq6 := figure.Series{Label: name + ", eq. (6)", Style: len(chart.Series) + 1}
		paired := min(len(points), len(standard))
		for i, r := range points[:paired] {
			eta1 := r.ExtraBDDShare()
			eta2 := cost(&r, w.CostRatio)/cost(&standard[i], w.CostRatio) - 1
			eq5.Marks = append(eq5.Marks, figure.At(r.Channel.SNR, 100*eta1))
			eq6.Marks = append(eq6.Marks, figure.At(r.Channel.SNR, 100*eta2))
			table.Add(
				tableout.Text(name).Named("decoder"), tableout.Exact(r.Channel.SNR).Named("snr_db"),
				tableout.Decimals(cost(&r, 0), 1).Named("syndromes_per_block"),
				tableout.Decimals(float64(r.Estimations)/float64(r.Blocks), 1).Named("estimations_per_block"),
				tableout.Exact(w.CostRatio).Named("cost_ratio"),
				tableout.Digits(eta1, 4).Named("eta1"), tableout.Digits(eta2, 4).Named("eta2"),
			)
		}
		if points[0].Decoder.Kind != decoder.Standard {
			chart.Series = append(chart.Series, eq5, eq6)
		}
	}
	if err := w.saveTable("-ratios.csv", table); err != nil {
		return err
	}
	return w.savePicture(w.asPanel(chart))
}

// judgeExtraBDD runs chains one by one, since a results row has no spread of this count.
func (w *workspace) judgeExtraBDD(ctx context.Context) error {
	const chains = 10
	isabm := w.plan.Curves[w.indexOf(curve{kind: decoder.ISABM})]
	point := isabm.Base.AtSNR(exampleSNR)
	var percents []float64
	for chain := range uint64(chains) {
		budget := sim.Budget{
			Blocks: chains * uint64(point.Chain.Counted),
			Shard:  sim.Shard{Index: chain, Count: chains},
		}
		r, err := sim.Runner{Seed: isabm.Seed, Workers: 1}.Run(ctx, sim.Result{Point: point}, budget)
		if err != nil {
			return err
		}
		percents = append(percents, 100*r.ExtraBDDShare())
	}
	mean, deviation := stat.MeanStdDev(percents, nil)
	margin := sim.Tally{Chains: chains}.Quantile() * deviation / math.Sqrt(chains)
	const paper, model, slack = 22.35, 22.0, 1 // the share moves by 3 points in 0.05 dB
	w.findings = append(w.findings, Finding{
		Figure:   w.name,
		Claim:    fmt.Sprintf("iSABM's extra BDDs at %g dB (%%)", exampleSNR),
		Paper:    tableout.Exact(paper),
		Model:    tableout.Exact(model),
		Measured: tableout.Decimals(mean, 2),
		Low:      tableout.Decimals(mean-margin, 2),
		High:     tableout.Decimals(mean+margin, 2),
		Verdict:  judge(span{mean - margin, mean + margin}, exactly(paper), slack),
	})
	return nil
}
