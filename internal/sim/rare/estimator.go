// Package rare estimates BERs that are too low to count.
//
// The unit of work, and of statistical independence, is the walker. Like a chain it is fixed by its key. It leads a
// population of failures down each route of package ladder, and plants stall patterns with package floor. All of those
// run, since each can miss what another finds.
package rare

import (
	"slices"
	"sync"
	"sync/atomic"

	"scc-sim/internal/decoder"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/floor"
	"scc-sim/internal/sim/rare/ladder"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/staircase"
)

// LowestBER is where ladders end.
const LowestBER = 1e-24

// Estimator serves one point. Goroutines share it, each through its own Worker.
type Estimator struct {
	system      system.System
	snr, effort float64
	routes      []ladder.Route
	catalogue   func() *floor.Catalogue
}

// NewEstimator returns an estimator whose walkers do a multiple of the usual work.
func NewEstimator(s system.System, snr, effort float64) *Estimator {
	e := &Estimator{system: s, snr: snr, effort: effort}
	e.catalogue = sync.OnceValue(func() *floor.Catalogue { return floor.NewCatalogue(s) })
	for route := range ladder.Routes {
		if route.Serves(s, snr) {
			e.routes = append(e.routes, route)
		}
	}
	return e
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
	sample := Sample{Routes: len(w.routes), Floor: w.planter.Sample(w.snr, key.Derive(floorKey), trials)}

	// Each way saves its work where those before it have found far more. Floors and flares are the quicker to find.
	const negligible, moreTrials = 0.02, 3
	work, done, found := 0.0, 0.0, sample.Floor.Whole
	for _, route := range w.routes {
		work += route.Work()
	}
	for _, route := range slices.Backward(w.routes) {
		job := w.job(route, key, w.stop)
		job.Lowest = max(negligible*found, LowestBER)
		job.Report = func(share float64) { report((done + share*route.Work()) / work) }
		sample.Readings[route], _ = job.Run()
		done += route.Work()
		found = max(found, sample.Readings[route].Total())
	}
	// Miscorrections can raise a floor many times over what whole patterns make.
	const mostRise = 20
	if mostRise*sample.Floor.Whole > negligible*found {
		sample.Floor = w.planter.Refine(moreTrials * trials)
	}
	return sample.rounded(), !w.stop.Load()
}

func (e *Estimator) job(route ladder.Route, key rng.Key, stop *atomic.Bool) ladder.Job {
	return ladder.Job{System: e.system, SNR: e.snr, Route: route, Key: key.Derive(uint64(route)), Effort: e.effort, Lowest: LowestBER, Stop: stop}
}

// Failure returns a typical failure from the bottom of the route that finds the highest BER. It is nil if no route gets there.
func (e *Estimator) Failure(key rng.Key, stop *atomic.Bool) (typical *ladder.Failure) {
	highest := 0.0
	for _, route := range e.routes {
		reading, failure := e.job(route, key, stop).Run()
		if reading.Total() > highest {
			highest, typical = reading.Total(), failure
		}
	}
	return typical
}
