// Package rare estimates BERs that are too low to count.
//
// Two methods always run, since each misses what the other finds: package waterfall walks among the failures of
// a short chain, and package floor plants stall patterns. The unit of work, and of statistical independence, is
// the walker. Like a chain it is fixed by its key, and it gives one Sample of both parts at any SNR of a curve.
package rare

import (
	"math"
	"sync"
	"sync/atomic"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare/floor"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/sim/rare/waterfall"
)

// LowestBER is where walks end.
const LowestBER = 1e-24

// roomForWalkers bounds the bytes of the walkers that an estimator keeps.
const roomForWalkers = 128 << 20

// Estimator serves the points of one curve. It keeps walkers from one point to the next, so that they need not start again.
type Estimator struct {
	system    system.System
	effort    int
	catalogue func() *floor.Catalogue

	surveying sync.Mutex
	terrain   *waterfall.Terrain

	mutex     sync.Mutex
	kept      map[rng.Key]*waterfall.Walker
	keptBytes int
}

// NewEstimator returns an estimator whose walkers make as many moves on each rung as the effort says.
func NewEstimator(s system.System, effort int) *Estimator {
	return &Estimator{
		system: s, effort: effort, kept: map[rng.Key]*waterfall.Walker{},
		catalogue: sync.OnceValue(func() *floor.Catalogue { return floor.NewCatalogue(s) }),
	}
}

// Terrain surveys the curve, the first time. It gives up, and returns false, once stop is set.
func (e *Estimator) Terrain(stop *atomic.Bool) (waterfall.Terrain, bool) {
	e.surveying.Lock()
	defer e.surveying.Unlock()
	if e.terrain == nil {
		terrain, ok := waterfall.Survey(e.system, stop)
		if !ok {
			return terrain, false
		}
		e.terrain = &terrain
	}
	return *e.terrain, true
}

// borrow returns a walker that is the caller's alone.
func (e *Estimator) borrow(key rng.Key, terrain waterfall.Terrain) *waterfall.Walker {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	walker := e.kept[key]
	if walker == nil {
		return waterfall.NewWalker(terrain, key, e.effort)
	}
	delete(e.kept, key)
	e.keptBytes -= walker.Bytes()
	return walker
}

func (e *Estimator) keep(key rng.Key, walker *waterfall.Walker) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.kept[key] == nil && e.keptBytes+walker.Bytes() <= roomForWalkers {
		e.kept[key], e.keptBytes = walker, e.keptBytes+walker.Bytes()
	}
}

// Worker runs walkers, for one goroutine.
type Worker struct {
	*Estimator
	chain   *waterfall.Chain
	planter *floor.Planter
	stop    *atomic.Bool
}

// NewWorker returns a worker that gives up once stop is set.
func (e *Estimator) NewWorker(stop *atomic.Bool) *Worker {
	return &Worker{e, waterfall.NewChain(e.system), e.catalogue().NewPlanter(stop), stop}
}

// The children of a walker's key.
const (
	walkKey = iota
	floorKey
)

// Sample returns a walker's estimate at an SNR, which should be past the border, or false if it gave up.
func (w *Worker) Sample(key rng.Key, snr float64) (Sample, bool) {
	terrain, ok := w.Terrain(w.stop)
	if !ok {
		return Sample{}, false
	}
	sample := Sample{Floor: w.planter.Sample(snr, key.Derive(floorKey).Derive(math.Float64bits(snr)), w.effort)}
	walker := w.borrow(key.Derive(walkKey), terrain)
	defer w.keep(key.Derive(walkKey), walker)

	// Either method saves its work where the other finds far more.
	const negligible, moreEffort = 1e-3, 3
	if !w.walk(walker, max(snr, terrain.Border), max(negligible*sample.Floor.Whole, LowestBER), &sample) {
		return Sample{}, false
	}
	if sample.Floor.Whole > negligible*sample.Walk.BER.Bursts {
		sample.Floor = w.planter.Refine(moreEffort * w.effort)
	}
	return sample.rounded(), !w.stop.Load()
}

// walk fills in a sample's walk, which ends at the SNR or below a BER. A walker that has gone further for another point gives the same.
func (w *Worker) walk(walker *waterfall.Walker, snr, lowest float64, sample *Sample) (finished bool) {
	for i := 0; i < len(walker.Ladder) || walker.Descend(w.chain, w.stop); i++ {
		switch rung := walker.Ladder[i]; {
		case rung.SNR >= snr:
			sample.Walk = walker.Ladder.At(snr)
			return true
		case rung.BER() > 0 && rung.BER() < lowest:
			sample.Walk.Overlap, sample.Rest = walker.Ladder.At(rung.SNR).Overlap, rung.BER()
			return true
		}
	}
	return false
}
