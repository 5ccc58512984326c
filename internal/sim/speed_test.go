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

// BenchmarkSpeedTable prints the table of "make bench".
func BenchmarkSpeedTable(b *testing.B) {
	fmt.Printf("\ncounted code bits per unit on one core; unit = %.2f ns; kernels: %v\n", unit()*1e9, simd.Active())
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "case\tfull\tdirect")
	for _, c := range speedCases(b) {
		if !strings.Contains(c.name, *speedRows) {
			continue
		}
		fmt.Fprint(table, c.name)
		for _, c.point.Sampling = range []Sampling{Full, Direct} {
			fmt.Fprintf(table, "\t%.3g", bitsPerUnit(b, c.point))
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
