package sim

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"sync/atomic"
	"testing"
	"text/tabwriter"
	"time"

	"scc-sim/internal/bch"
	"scc-sim/internal/channel"
	"scc-sim/internal/decoder"
	"scc-sim/internal/simd"
)

type speedCase struct {
	name  string
	point Point
	goals map[Sampling]float64 // in counted code bits per unit
}

func speedCases(tb testing.TB) []speedCase {
	goals := func(full, direct float64) map[Sampling]float64 {
		return map[Sampling]float64{Full: full, Direct: direct}
	}
	t2, t3, t4 := bch.Params{N: 256, K: 239, T: 2}, bch.Params{N: 256, K: 231, T: 3}, bch.Params{N: 256, K: 223, T: 4}
	return []speedCase{
		{"standard, 7.35 dB", testPoint(tb, decoder.Standard, t2, awgn(2, 7.35)), goals(3, 16)},
		{"isabm, 6.65 dB", testPoint(tb, decoder.ISABM, t2, awgn(2, 6.65)), goals(1.5, 2.5)},
		{"sabm, 7.05 dB", testPoint(tb, decoder.SABM, t2, awgn(2, 7.05)), goals(1.5, 3)},
		{"sabm-sr, 6.66 dB", testPoint(tb, decoder.SABMSR, t2, awgn(2, 6.66)), goals(0.5, 0.5)},
		{"isabm, 8-PAM, 18.85 dB", testPoint(tb, decoder.ISABM, t2, awgn(8, 18.85)), goals(1.2, 1.5)},
		{"isabm, 256,231,3, 5.98 dB", testPoint(tb, decoder.ISABM, t3, awgn(2, 5.98)), goals(0.7, 0.9)},
		{"standard, 256,223,4, 5.79 dB", testPoint(tb, decoder.Standard, t4, awgn(2, 5.79)), goals(1.2, 2)},
		{"standard, 256,247,1, crossover 0.003", testPoint(tb, decoder.Standard, bch.Params{N: 256, K: 247, T: 1}, channel.NewBSC(0.003)), goals(0, 30)},
		{"priced, 6.20 dB", testPoint(tb, decoder.Priced, t2, awgn(2, 6.20)), goals(0, 0.7)},
		{"anchor, 7.10 dB", testPoint(tb, decoder.Anchor, t2, awgn(2, 7.10)), goals(0, 0)},
		// Two widths at the same t and 4.6 errors in a word.
		{"standard, 256,231,3, crossover 0.018", testPoint(tb, decoder.Standard, t3, channel.NewBSC(0.018)), goals(0, 0)},
		{"standard, 1022,990,3, crossover 0.0045", testPoint(tb, decoder.Standard, bch.Params{N: 1022, K: 990, T: 3}, channel.NewBSC(0.0045)), goals(0, 0)},
	}
}

var sink float64

// unit returns the seconds that one NormFloat64 on PCG takes.
func unit() float64 {
	const draws = 5_000_000
	r, start, sum := rand.New(rand.NewPCG(1, 2)), time.Now(), 0.0
	for range draws {
		sum += r.NormFloat64()
	}
	sink = sum
	return time.Since(start).Seconds() / draws
}

// bitsPerUnit times whole runs on one worker, each right after the unit, and returns the median ratio.
func bitsPerUnit(b *testing.B, p Point) float64 {
	const runSeconds = 0.3
	var ratios []float64
	chains := 1.0 // the first run only sizes the others
	for seed := range uint64(6) {
		seconds, start := unit(), time.Now()
		r, err := Runner{Seed: seed, Workers: 1}.Run(context.Background(), Result{Point: p}, Budget{Blocks: uint64(chains) * uint64(p.Chain.Counted)})
		elapsed := time.Since(start).Seconds()
		if err != nil {
			b.Fatal(err)
		}
		if seed == 0 {
			chains = math.Ceil(runSeconds / elapsed)
			continue
		}
		ratios = append(ratios, float64(r.Blocks)*float64(p.Shape().BlockBits())/elapsed*seconds)
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2]
}

// BenchmarkSpeedTable prints the table of "make bench".
func BenchmarkSpeedTable(b *testing.B) {
	fmt.Printf("\ncounted code bits per unit on one core; unit = %.2f ns; kernels: %v\n", unit()*1e9, simd.Active())
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "case\tfull\tgoal\tdirect\tgoal")
	for _, c := range speedCases(b) {
		fmt.Fprint(table, c.name)
		for _, c.point.Sampling = range []Sampling{Full, Direct} {
			speed, goal := bitsPerUnit(b, c.point), c.goals[c.point.Sampling]
			switch fmt.Fprintf(table, "\t%.2f\t", speed); {
			case speed < goal:
				fmt.Fprint(table, goal, " MISSED")
			case goal > 0:
				fmt.Fprint(table, goal)
			}
		}
		fmt.Fprintln(table)
	}
	table.Flush()
}

// BenchmarkChain runs one case at a time, for profiling.
func BenchmarkChain(b *testing.B) {
	for _, c := range speedCases(b) {
		for _, c.point.Sampling = range []Sampling{Full, Direct} {
			b.Run(fmt.Sprint(c.name, "/", c.point.Sampling), func(b *testing.B) {
				shared, err := newTables(c.point)
				if err != nil {
					b.Fatal(err)
				}
				worker, fastest := newWorker(c.point, shared), time.Hour
				for chain := uint64(0); b.Loop(); chain++ {
					start := time.Now()
					worker.run(c.point.key(1), chain, new(atomic.Bool))
					fastest = min(fastest, time.Since(start))
				}
				b.ReportMetric(fastest.Seconds()*1e6/float64(c.point.BlocksSent()), "best-µs/block")
			})
		}
	}
}
