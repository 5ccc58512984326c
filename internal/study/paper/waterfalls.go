package paper

import (
	"context"
	"math"
	"slices"

	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/curvetable"
	"scc-sim/internal/files/figure"
	"scc-sim/internal/files/results"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
	"scc-sim/internal/study/sweep"
	"scc-sim/internal/study/threshold"
)

// beeBER is the lowest target for BEE. Its bursts are so long that counting them at 1e-6 takes hours.
const beeBER = 1e-4

// targetOf is the BER at which a curve ends.
func (w *workspace) targetOf(c sweep.Curve) float64 {
	if c.Base.Decoder.Kind == decoder.BEE {
		return max(w.TargetBER(), beeBER)
	}
	return w.TargetBER()
}

// search is how far the search for a curve's crossing of a BER has come.
type search struct {
	threshold.Crossing
	finished bool
}

func newSearch() *search {
	return &search{Crossing: threshold.Crossing{SNR: math.NaN(), Low: math.NaN(), High: math.NaN()}}
}

// find takes a search on.
func (w *workspace) find(ctx context.Context, s *search, c sweep.Curve, ber float64) (err error) {
	goal := threshold.Goal{
		BER:         ber,
		ToleranceDB: threshold.DefaultToleranceDB,
		MaxBits:     threshold.DefaultBits(ber, w.plan.Curves[0].Base),
	}
	s.Crossing, err = threshold.Find(ctx, w.study, c.Base, c.Seed, goal)
	return err
}

// descend runs a curve of the preset while its points come cheaply, and then searches it for its target.
func (w *workspace) descend(ctx context.Context, s *search, c sweep.Curve) error {
	// For a target of 1e-6, the points go down to 1e-4, with up to 1e9 bits each.
	target := w.targetOf(c)
	c.TargetBER = 3 * math.Sqrt(target*1e-3)
	c.Budget = sim.Budget{Precision: 0.3, MaxBits: uint64(1e6 / math.Sqrt(target))}
	if err := w.runCurve(ctx, c); err != nil {
		return err
	}
	return w.find(ctx, s, c, target)
}

// waterfalls makes a figure of BER curves, and judges its gains.
func (w *workspace) waterfalls(ctx context.Context) error { return w.waterfallsAfter(ctx, nil) }

// waterfallsAfter is waterfalls with other tasks, which come first and share the time with the curves.
func (w *workspace) waterfallsAfter(ctx context.Context, tasks []task) error {
	var ends []*search
	for _, c := range w.plan.Curves {
		end := newSearch()
		ends = append(ends, end)
		descend := func(ctx context.Context) error { return w.descend(ctx, end, c) }
		tasks = append(tasks, w.simulation(ctx, &end.finished, descend))
	}
	// A gain is measured where the worse curve ends, so the better one may need a second search.
	claims := gainClaims[w.name]
	ahead := make([]*search, len(claims))
	for i, claim := range claims {
		better := w.indexOf(claim.better)
		ber := w.targetOf(w.plan.Curves[w.indexOf(claim.worse)])
		ahead[i] = ends[better]
		if ber != w.targetOf(w.plan.Curves[better]) {
			ahead[i] = newSearch()
			find := func(ctx context.Context) error { return w.find(ctx, ahead[i], w.plan.Curves[better], ber) }
			tasks = append(tasks, w.simulation(ctx, &ahead[i].finished, find))
		}
	}
	if err := w.simulate(tasks); err != nil {
		return err
	}
	for i, claim := range claims {
		w.findings = append(w.findings, w.judgeGain(claim, ahead[i], ends[w.indexOf(claim.worse)]))
	}
	var panels figure.Stack
	for _, order := range channel.Orders {
		if chart := w.chart(order, ends); len(chart.Series) > 0 {
			panels = append(panels, w.asPanel(chart))
		}
	}
	return w.savePicture(panels)
}

// chart draws the curves of one PAM order: the preset's points that have a few bursts, and then the crossing.
// Of an unfinished curve, it draws all that have errors.
func (w *workspace) chart(order int, ends []*search) figure.Chart {
	var rows []results.Row
	var drawn []int
	for i, c := range w.plan.Curves {
		if c.Base.Channel.PAM != order {
			continue
		}
		for j, point := range c.Points {
			r := w.study.Results.Find(point, c.Seed)
			hasBursts := r.FailedChains > 2 || r.FailedChains > 0 && !ends[i].finished
			clearOfCrossing := r.BER() > 4*w.targetOf(c)
			if j == 0 || hasBursts && clearOfCrossing {
				rows = append(rows, results.Row{Result: r})
			}
		}
		drawn = append(drawn, i)
	}
	chart := figure.Curves{Rows: rows, X: curvetable.SNR, Y: curvetable.BER}.Chart()
	for i, curve := range drawn {
		end := ends[curve]
		if located := end.HalfWidth() < 1; located {
			mark := figure.At(end.SNR, w.targetOf(w.plan.Curves[curve]))
			mark.XLow, mark.XHigh = end.Low, end.High
			chart.Series[i].Marks = append(chart.Series[i].Marks, mark)
		}
	}
	return chart
}

func (w *workspace) indexOf(c curve) int {
	return slices.IndexFunc(w.plan.Curves, func(planned sweep.Curve) bool { return c.is(planned.Base) })
}

func (w *workspace) judgeGain(claim gainClaim, better, worse *search) Finding {
	gain, low, high := threshold.Gain(better.Crossing, worse.Crossing)
	return Finding{
		Figure:   w.name,
		Claim:    claim.text + " (dB)",
		Paper:    claim.paper.cell(),
		Model:    tableout.Exact(claim.model),
		Measured: tableout.Decimals(gain, 3),
		Low:      tableout.Decimals(low, 3),
		High:     tableout.Decimals(high, 3),
		Verdict:  claim.judge(span{low, high}),
	}.ifFinished(better.finished && worse.finished)
}
