// Package rare estimates BERs that are too low to count.
//
// The unit of work, and of statistical independence, is the walker. Like a chain it is fixed by its key. It leads a
// population of failures down each route of package ladder, and plants stall patterns with package floor. All of those
// run, since each can miss what another finds.
package rare

import (
	"sync"
	"sync/atomic"

	"scc-sim/internal/decoder"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/floor"
	"scc-sim/internal/sim/rare/ladder"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/staircase"
)

// Estimator serves one point. Goroutines share it, each through its own Worker.
type Estimator struct {
	snr, effort float64
	ladders     func() []ladder.Ladder
	catalogue   func() *floor.Catalogue
}

// NewEstimator returns an estimator whose walkers do a multiple of the usual work.
func NewEstimator(s system.System, snr, effort float64) *Estimator {
	return &Estimator{
		snr: snr, effort: effort,
		ladders:   sync.OnceValue(func() []ladder.Ladder { return ladder.All(s, snr) }),
		catalogue: sync.OnceValue(func() *floor.Catalogue { return floor.NewCatalogue(s) }),
	}
}

// Memory estimates, in bytes and on the high side, what a worker takes.
func Memory(shape staircase.Shape, config decoder.Config, interleaved bool, effort float64) int64 {
	const plantingWindows = 3 // two, and the blocks that they share
	return ladder.Memory(shape, config, interleaved, effort) + plantingWindows*config.WindowBytes(shape)
}

// Worker runs walkers, for one goroutine.
type Worker struct {
	*Estimator
	planter *floor.Planter
	stop    *atomic.Bool
}

// NewWorker returns a worker that gives up once stop is set.
func (e *Estimator) NewWorker(stop *atomic.Bool) *Worker {
	return &Worker{e, e.catalogue().NewPlanter(stop), stop}
}

// floorKey is the child of a walker's key that planting takes. The routes take those before it.
const floorKey = uint64(ladder.Routes)

// Sample runs a walker, and reports the share of its work that is done. It returns false if it gave up.
func (w *Worker) Sample(key rng.Key, report func(share float64)) (Sample, bool) {
	const usualTrials, fewestTrials = 1024, 48
	trials := max(int(usualTrials*w.effort), fewestTrials)
	sample := Sample{Routes: len(w.ladders())}
	sample.Floor = w.planter.Sample(w.snr, key.Derive(floorKey), trials)
	walk := w.newWalk(key, w.stop, report)
	walk.Found = sample.Floor.Whole
	sample.Readings, _ = walk.Run()

	// Miscorrections can raise a floor many times over what whole patterns make.
	const mostRise, moreTrials = 20, 3
	byLadders := max(sample.Readings[ladder.AllErrors].Total(), sample.Readings[ladder.StrongErrors].Total())
	floorMayMatter := mostRise*sample.Floor.Whole > ladder.Negligible*byLadders
	if floorMayMatter {
		sample.Floor = w.planter.Refine(moreTrials * trials)
	}
	return sample.rounded(), !w.stop.Load()
}

// Failure returns a typical failure from the bottom of the route that finds the highest BER.
// It is nil if no route gets there.
func (e *Estimator) Failure(key rng.Key, stop *atomic.Bool, report func(share float64)) *ladder.Failure {
	_, typical := e.newWalk(key, stop, report).Run()
	return typical
}

func (e *Estimator) newWalk(key rng.Key, stop *atomic.Bool, report func(share float64)) ladder.Walk {
	return ladder.Walk{Ladders: e.ladders(), Key: key, Effort: e.effort, Stop: stop, Report: report}
}
