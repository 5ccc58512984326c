package sim

import (
	"sync/atomic"

	"scc-sim/internal/sim/external"
)

// method is a way to find a point's BER: counting or estimating. Each has its own unit of work, which is
// fixed by the seed and its number. Everything else, such as workers, shards and resuming, only deals in units.
type method interface {
	// version must rise with any change to what a given unit yields.
	version() int

	// unitsFor is the number of units that a fixed budget of blocks buys.
	unitsFor(p Point, blocks uint64) uint64
	// mostUnits is the limit without a fixed budget, and precise says that a point may end before that.
	mostUnits(r *Result, b Budget) uint64
	precise(r *Result, b Budget) bool
	// progress estimates the share of the work that is done towards being precise.
	progress(r *Result, b Budget) float64

	// These read a result's sums. The interval is at 95 %.
	ber(r *Result) float64
	interval(r *Result) (low, high float64)
	preBER(r *Result) float64
	innerBER(r *Result) float64

	// memory estimates, in bytes and on the high side, what the workers of a point share, and what each takes.
	memory(p Point) (shared, each int64)
	// prepare builds what the workers share, and returns a function that makes one.
	prepare(p Point, run runState) (func() unitWorker, error)
}

// runState is what the workers of a point get from the run.
type runState struct {
	seed uint64
	// A worker gives up once stop is set.
	stop     *atomic.Bool
	programs *external.Pool
}

// unitWorker runs the units of one point, for one goroutine.
type unitWorker interface {
	// runUnit returns false if it was stopped. A unit that takes long reports the share of its work that is done.
	runUnit(unit uint64, report func(share float64)) (yield, bool)
}

func (p Point) method() method {
	if estimator := p.estimator(); estimator != nil {
		return estimating{estimator}
	}
	return counting{}
}

// Memory estimates, in bytes and on the high side, what the workers of a point share, and what each takes.
// A trace is left out, since it has been read by then.
func (p Point) Memory() (shared, each int64) { return p.method().memory(p) }
