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

func (w *workspace) search(ctx context.Context, c sweep.Curve, ber float64) (threshold.Crossing, error) {
	goal := threshold.Goal{
		BER:         ber,
		ToleranceDB: threshold.DefaultToleranceDB,
		MaxBits:     threshold.DefaultBits(ber, w.plan.Curves[0].Base),
	}
	return threshold.Find(ctx, w.study, c.Base, c.Seed, goal)
}

// waterfalls runs the preset's curves while their points come cheaply, and then searches each for its target.
func (w *workspace) waterfalls(ctx context.Context) error {
	var crossings []threshold.Crossing
	for _, c := range w.plan.Curves {
		// For a target of 1e-6, the points go down to 1e-4, with up to 1e9 bits each.
		target := w.targetOf(c)
		c.TargetBER = 3 * math.Sqrt(target*1e-3)
		c.Budget = sim.Budget{Precision: 0.3, MaxBits: uint64(1e6 / math.Sqrt(target))}
		if _, err := w.study.Curve(ctx, c, func(sim.Result) {}); err != nil {
			return err
		}
		crossing, err := w.search(ctx, c, target)
		if err != nil {
			return err
		}
		crossings = append(crossings, crossing)
	}
	for _, claim := range gainClaims[w.name] {
		better, worse := w.indexOf(claim.better), w.indexOf(claim.worse)
		ahead := crossings[better]
		if ber := w.targetOf(w.plan.Curves[worse]); ber != w.targetOf(w.plan.Curves[better]) {
			var err error
			ahead, err = w.search(ctx, w.plan.Curves[better], ber)
			if err != nil {
				return err
			}
		}
		w.findings = append(w.findings, w.judgeGain(claim, ahead, crossings[worse]))
	}
	var panels figure.Stack
	for _, order := range channel.Orders {
		if chart := w.chart(order, crossings); len(chart.Series) > 0 {
			panels = append(panels, chart)
		}
	}
	return w.savePicture(panels)
}

// chart draws the curves of one PAM order: the preset's points that have a few bursts, and then the crossing.
func (w *workspace) chart(order int, crossings []threshold.Crossing) figure.Chart {
	var rows []results.Row
	var drawn []int
	for i, c := range w.plan.Curves {
		if c.Base.Channel.PAM != order {
			continue
		}
		for j, point := range c.Points {
			r := w.study.Results.Find(point, c.Seed)
			hasBursts := r.FailedChains > 2
			clearOfCrossing := r.BER() > 4*w.targetOf(c)
			if j == 0 || hasBursts && clearOfCrossing {
				rows = append(rows, results.Row{Result: r})
			}
		}
		drawn = append(drawn, i)
	}
	chart := figure.Curves{Rows: rows, X: curvetable.SNR, Y: curvetable.BER}.Chart()
	for i, curve := range drawn {
		end := crossings[curve]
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

func (w *workspace) judgeGain(claim gainClaim, better, worse threshold.Crossing) Finding {
	gain, low, high := threshold.Gain(better, worse)
	return Finding{
		Figure:   w.name,
		Claim:    claim.text + " (dB)",
		Paper:    claim.paper.cell(),
		Model:    tableout.Exact(claim.model),
		Measured: tableout.Decimals(gain, 3),
		Low:      tableout.Decimals(low, 3),
		High:     tableout.Decimals(high, 3),
		Verdict:  claim.judge(span{low, high}),
	}
}
