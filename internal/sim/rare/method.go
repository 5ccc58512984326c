package rare

import (
	"sync/atomic"

	"scc-sim/internal/decoder"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/staircase"
)

// Method is a way to estimate a BER from independent walkers. Workers, budgets, shards, results files and pictures
// need no more of it than this. sim.Estimators lists the methods.
type Method struct {
	// Name is the value of --sampling.
	Name string
	// Version must rise with any change that alters the sums of a given walker.
	Version int
	// Parse reads what Sums.String wrote.
	Parse func(text string) (Sums, error)
	// Memory estimates, in bytes and on the high side, what a worker takes beside one window.
	Memory func(shape staircase.Shape, config decoder.Config, reordered bool, effort float64) int64
	// Prepare builds what the workers of a point share, and returns a function that makes a worker.
	// It is nil in a superseded method, whose rows are read and merged, but get no more work.
	Prepare func(s system.System, snr, effort float64) func(stop *atomic.Bool) RunWalker
}

// RunWalker runs the walker with a key, and reports the share of its work that is done.
// It gives up, and returns false, once its worker's stop is set.
type RunWalker func(key rng.Key, report func(share float64)) (Sums, bool)

// Sums are what some walkers of a point have found. They never change.
type Sums interface {
	Walkers() int
	// Plus pools them with sums of the same method. The order of pooling must not matter.
	Plus(other Sums) Sums
	Estimate() Estimate
	// Needed guesses how many walkers it takes for an estimate that is sound, and within a factor.
	Needed(factor float64) int
	// String is the cell of a results file. It has no commas or quotes.
	String() string
}

// Ladders is the method of this package: populations of failures on ladders of SNRs, and planted stall patterns.
var Ladders = &Method{
	Name:    "rare",
	Version: 2,
	Parse:   func(text string) (Sums, error) { return ParseSamples(text) },
	Memory:  Memory,
	Prepare: func(s system.System, snr, effort float64) func(*atomic.Bool) RunWalker {
		estimator := NewEstimator(s, snr, effort)
		return func(stop *atomic.Bool) RunWalker {
			return func(key rng.Key, report func(float64)) (Sums, bool) {
				sample, ok := estimator.Sample(key, stop, report)
				return Samples{sample}, ok
			}
		}
	},
}

// Walkers counts the samples.
func (s Samples) Walkers() int { return len(s) }

// Plus is With for other Samples.
func (s Samples) Plus(other Sums) Sums { return s.With(other.(Samples)...) }
