package sim

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"text/tabwriter"
	"time"

	"scc-sim/internal/kernel/simd"
)

var sink float64

// unit returns the CPU seconds that one NormFloat64 on PCG takes.
func unit() float64 {
	const draws = 2_000_000
	r, start, sum := rand.New(rand.NewPCG(1, 2)), cpuTime(), 0.0
	for range draws {
		sum += r.NormFloat64()
	}
	sink = sum
	return (cpuTime() - start).Seconds() / draws
}

// bitsPerUnit times whole runs on one worker, each between two timings of the unit, and returns the median ratio.
func bitsPerUnit(b *testing.B, p Point) float64 {
	const runs, runSeconds = 5, 0.3
	var ratios []float64
	chains, before := 1.0, 0.0 // the first run only sizes the others
	for seed := range uint64(runs + 1) {
		start := cpuTime()
		r, err := Runner{Seed: seed, Workers: 1}.Run(context.Background(), Result{Point: p}, Budget{Blocks: uint64(chains) * uint64(p.Chain.Counted)})
		elapsed, after := (cpuTime() - start).Seconds(), unit()
		if err != nil {
			b.Fatal(err)
		}
		if seed == 0 {
			chains = math.Ceil(runSeconds / max(elapsed, 1e-3))
		} else {
			ratios = append(ratios, float64(r.Blocks)*float64(p.Shape().BlockBits())/elapsed*(before+after)/2)
		}
		before = after
	}
	slices.Sort(ratios)
	return ratios[runs/2]
}

var speedRows = flag.String("rows", "", "time only the rows of BenchmarkSpeedTable whose name has this text")

// BenchmarkSpeedTable prints the table of "make bench", with the goals for the kernels in use.
func BenchmarkSpeedTable(b *testing.B) {
	fmt.Printf("\ncounted code bits per unit on one core; unit = %.2f ns; kernels: %v\n", unit()*1e9, simd.Active())
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "case\tfull\tgoal\tdirect\tgoal")
	for _, c := range speedCases(b) {
		if !strings.Contains(c.name, *speedRows) {
			continue
		}
		fmt.Fprint(table, c.name)
		goals := map[simd.Tier]goals{simd.AVX512: c.avx512, simd.AVX2: c.avx2}[simd.Active()]
		for _, c.point.Sampling = range []Sampling{Full, Direct} {
			speed, goal := bitsPerUnit(b, c.point), map[Sampling]float64{Full: goals.full, Direct: goals.direct}[c.point.Sampling]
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
					start := cpuTime()
					worker.run(c.point.key(1), chain, new(atomic.Bool))
					fastest = min(fastest, cpuTime()-start)
				}
				b.ReportMetric(fastest.Seconds()*1e6/float64(c.point.BlocksSent()), "best-µs/block")
			})
		}
	}
}
