package sim

import (
	"fmt"
	"slices"
	"sync/atomic"
	"testing"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/system"
)

// coins are the sums of a toy estimator, whose walkers each toss one.
type coins struct{ tosses, heads int }

func (c coins) Walkers() int       { return c.tosses }
func (c coins) Needed(float64) int { return 100 }
func (c coins) String() string     { return fmt.Sprintf("%d/%d", c.heads, c.tosses) }

func (c coins) Plus(other rare.Sums) rare.Sums {
	return coins{c.tosses + other.(coins).tosses, c.heads + other.(coins).heads}
}

func (c coins) Estimate() (e rare.Estimate) {
	e.BER = float64(c.heads) / float64(c.tosses)
	return e
}

func TestAnEstimatorNeedsOnlyItsLine(t *testing.T) {
	defer func(before []*rare.Method) { Estimators = before }(Estimators)
	toss := func(key rng.Key, _ func(float64)) (rare.Sums, bool) { return coins{1, int(key.At(0) & 1)}, true }
	Estimators = append(slices.Clone(Estimators), &rare.Method{
		Name: "coins", Version: 7,
		Prepare: func(system.System, float64, float64) func(*atomic.Bool) rare.RunWalker {
			return func(*atomic.Bool) rare.RunWalker { return toss }
		},
	})
	p := estimatedPoint(t, 1)
	p.Sampling = "coins"
	whole := mustRun(t, 1, Result{Point: p}, Budget{})
	resumed := mustRun(t, 1, mustRun(t, 1, Result{Point: p}, Budget{Blocks: 1}), Budget{})
	if whole.Units() != 100 || whole.BER() < 0.3 || whole.BER() > 0.7 || resumed.Samples != whole.Samples {
		t.Errorf("one run gives %v, and a resumed one %v", whole.Samples, resumed.Samples)
	}
	if !slices.Contains(Samplings(), "coins") || whole.ShownStatus() != SoundEstimate || whole.ChainIDs[0].Version != 7 {
		t.Errorf("the samplings are %v, the status is %s, and the walkers %v", Samplings(), whole.ShownStatus(), whole.ChainIDs)
	}
}
