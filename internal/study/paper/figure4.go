package paper

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"scc-sim/internal/decoder"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

// The paper finds paperK to be the best number of plain groups. It is held against 0 to highestK.
const paperK, highestK = 2, 4

// figure4 adds the paper's two statements about iSABM at one SNR.
func (w *workspace) figure4(ctx context.Context) error {
	isabm := w.plan.Curves[w.indexOf(curve{kind: decoder.ISABM})]
	budget := sim.Budget{Precision: 0.15, MaxBits: 3e9}
	if w.Quick {
		budget.Precision = 0.3
	}
	var byK [highestK + 1]sim.Result
	var finished [highestK + 1]bool
	var tasks []task
	for k := range byK {
		point := isabm.Base.AtSNR(exampleSNR)
		point.Decoder = point.Decoder.With(decoder.PlainGroups, float64(k))
		tasks = append(tasks, w.simulation(ctx, &finished[k], func(ctx context.Context) (err error) {
			byK[k], err = w.study.Point(ctx, point, isabm.Seed, budget)
			return err
		}))
	}

	// The searches come second, so that they see the same points when they are resumed.
	if err := w.waterfallsAfter(ctx, tasks); err != nil {
		return err
	}

	bers := make([]span, len(byK))
	for k := range byK {
		bers[k].low, bers[k].high = byK[k].Interval()
	}
	w.findings = append(w.findings,
		w.judgeExampleBER(byK[paperK].BER(), bers[paperK]).ifFinished(finished[paperK]),
		w.judgeBestK(bers).ifFinished(!slices.Contains(finished[:], false)),
	)
	return nil
}

func (w *workspace) judgeExampleBER(ber float64, interval span) Finding {
	// The model's SNRs are good to 0.015 dB, over which this BER changes by a factor of 2.
	const paperBER, modelBER, factor = 1e-3, 7e-5, 2
	return Finding{
		Figure:   w.name,
		Claim:    fmt.Sprintf("iSABM's BER at %g dB", exampleSNR),
		Paper:    tableout.Exact(paperBER),
		Model:    tableout.Digits(modelBER, 1),
		Measured: tableout.Digits(ber, 2),
		Low:      tableout.Digits(interval.low, 2),
		High:     tableout.Digits(interval.high, 2),
		Verdict:  judgeByModel(interval, exactly(paperBER), span{modelBER / factor, modelBER * factor}, 0),
	}
}

// judgeBestK takes the interval of the BER for each K.
func (w *workspace) judgeBestK(bers []span) Finding {
	verdict, best := judgeLowest(bers, paperK)
	return Finding{
		Figure:   w.name,
		Claim:    fmt.Sprintf("best K of 0 to %d at %g dB", highestK, exampleSNR),
		Paper:    tableout.Int(paperK),
		Model:    tableout.Text("2 or 3"),
		Measured: tableout.Text(describeBest(best)),
		Verdict:  verdict,
	}
}

// describeBest gives "2" for a single winner, and else "tie of 2 and 3".
func describeBest(best []int) string {
	names := make([]string, len(best))
	for i, k := range best {
		names[i] = strconv.Itoa(k)
	}
	text := strings.Join(names, " and ")
	if len(best) > 1 {
		return "tie of " + text
	}
	return text
}
