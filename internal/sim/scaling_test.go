package sim

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"testing"
	"time"

	"scc-sim/internal/decoder"
)

const scalingChains = 48

func runChains(tb testing.TB, workers, chains int) {
	p := testPoint(tb, decoder.ISABM, paperCode, awgn(2, 6.65))
	if _, err := (Runner{Seed: 1, Workers: workers}).Run(context.Background(), Result{Point: p}, Budget{Blocks: uint64(chains * p.Chain.Counted)}); err != nil {
		tb.Fatal(err)
	}
}

// BenchmarkOneProcess is the child of BenchmarkScaling.
func BenchmarkOneProcess(b *testing.B) { runChains(b, 1, scalingChains) }

// BenchmarkScaling compares two workers with two processes that share the same work.
func BenchmarkScaling(b *testing.B) {
	var ratios []float64
	for range 5 {
		start := time.Now()
		runChains(b, 2, 2*scalingChains)
		workers := time.Since(start)

		start = time.Now()
		var children []*exec.Cmd
		for range 2 {
			child := exec.Command(os.Args[0], "-test.run=^$", "-test.bench=OneProcess", "-test.benchtime=1x")
			if err := child.Start(); err != nil {
				b.Fatal(err)
			}
			children = append(children, child)
		}
		for _, child := range children {
			if err := child.Wait(); err != nil {
				b.Fatal(err)
			}
		}
		ratios = append(ratios, time.Since(start).Seconds()/workers.Seconds())
	}
	slices.Sort(ratios)
	fmt.Printf("\ntwo workers give %.2f of the speed of two processes\n", ratios[len(ratios)/2])
}
