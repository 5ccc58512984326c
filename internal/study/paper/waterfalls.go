package paper

import (
	"cmp"
	"context"
	"fmt"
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
	expected, verdict := claim.paper.span, Agrees
	if claim.known {
		expected, verdict = exactly(claim.model), KnownDifference
	}
	return Finding{
		Figure:   w.name,
		Claim:    claim.text + " (dB)",
		Paper:    claim.paper.cell(),
		Model:    tableout.Exact(claim.model),
		Measured: tableout.Decimals(gain, 3),
		Low:      tableout.Decimals(low, 3),
		High:     tableout.Decimals(high, 3),
		Verdict:  judge(span{low, high}, expected, GainSlackDB, verdict),
	}
}

// figure4 adds the paper's two statements about iSABM at one SNR. The model contradicts both.
func (w *workspace) figure4(ctx context.Context) error {
	isabm := w.plan.Curves[w.indexOf(curve{kind: decoder.ISABM})]
	budget := sim.Budget{Precision: 0.15, MaxBits: 3e9}
	if w.Quick {
		budget.Precision = 0.3
	}
	var byK []sim.Result
	for k := range 5 {
		point := isabm.Base.AtSNR(exampleSNR)
		point.Decoder = point.Decoder.With(decoder.PlainGroups, float64(k))
		result, err := w.study.Point(ctx, point, isabm.Seed, budget)
		if err != nil {
			return err
		}
		byK = append(byK, result)
	}

	// The searches come second, so that they see the same points when they are resumed.
	if err := w.waterfalls(ctx); err != nil {
		return err
	}

	// The model's SNRs are good to 0.015 dB, over which this BER changes by a factor of 2.
	const modelBER, factor = 7e-5, 2
	low, high := byK[2].Interval()
	w.findings = append(w.findings, Finding{
		Figure:   w.name,
		Claim:    fmt.Sprintf("iSABM's BER at %g dB", exampleSNR),
		Paper:    tableout.Exact(1e-3),
		Model:    tableout.Digits(modelBER, 1),
		Measured: tableout.Digits(byK[2].BER(), 2),
		Low:      tableout.Digits(low, 2),
		High:     tableout.Digits(high, 2),
		Verdict:  judge(span{low, high}, span{modelBER / factor, modelBER * factor}, 0, KnownDifference),
	})

	// The model has K = 2 and 3 level, and K = 0 and 1 worse.
	order := []int{0, 1, 2, 3, 4}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(byK[a].BER(), byK[b].BER()) })
	runnerUp, _ := byK[order[1]].Interval()
	_, best := byK[order[0]].Interval()
	verdict := Disagrees
	if min(order[0], order[1]) == 2 && max(order[0], order[1]) == 3 && runnerUp <= factor*best {
		verdict = KnownDifference
	}
	w.findings = append(w.findings, Finding{
		Figure: w.name, Claim: fmt.Sprintf("best K of 0 to 4 at %g dB", exampleSNR), Paper: tableout.Int(2), Model: tableout.Text("2 or 3"),
		Measured: tableout.Text(fmt.Sprintf("%d (%d: BER x %.1f)", order[0], order[1], byK[order[1]].BER()/byK[order[0]].BER())), Verdict: verdict,
	})
	return nil
}
