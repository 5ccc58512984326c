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

// Estimator serves one point. Goroutines may share it.
type Estimator struct {
	system      system.System
	snr, effort float64
	catalogue   func() *floor.Catalogue
	// ladders serve all walkers, unless each measures an inner code.
	ladders func() []ladder.Ladder
}

// NewEstimator returns an estimator whose walkers do a multiple of the usual work.
func NewEstimator(s system.System, snr, effort float64) *Estimator {
	return &Estimator{
		system: s, snr: snr, effort: effort,
		catalogue: sync.OnceValue(func() *floor.Catalogue { return floor.NewCatalogue(s) }),
		ladders:   sync.OnceValue(func() []ladder.Ladder { return ladder.All(s, snr) }),
	}
}

// Memory estimates, in bytes and on the high side, what a worker takes.
func Memory(shape staircase.Shape, config decoder.Config, reordered bool, effort float64) int64 {
	const plantingWindows = 3 // two, and the blocks that they share
	return ladder.Memory(shape, config, reordered, effort) + plantingWindows*config.WindowBytes(shape)
}

// The children of a walker's key. The routes take those before them.
const (
	floorKey = uint64(ladder.Routes) + iota
	innerKey
)

// mostRise is how many times miscorrections can raise a floor over what whole patterns make.
const mostRise = 20

// Sample runs a walker, and reports the share of its work that is done.
// Once stop is set, it gives up and returns false.
func (e *Estimator) Sample(key rng.Key, stop *atomic.Bool, report func(share float64)) (Sample, bool) {
	const usualTrials, fewestTrials, moreTrials = 1024, 48, 3
	trials := max(int(usualTrials*e.effort), fewestTrials)
	s := e.measured(key, stop)
	planter := e.catalogue().NewPlanter(s.Clusters, stop)
	walk := e.newWalk(s, key, stop, report)

	sample := Sample{Routes: len(walk.Ladders)}
	sample.Floor = planter.Sample(e.snr, key.Derive(floorKey), trials)
	walk.Found = sample.Floor.Whole
	sample.Readings, _ = walk.Run()
	byLadders := max(sample.Readings[ladder.AllErrors].Total(), sample.Readings[ladder.StrongErrors].Total())
	floorMayMatter := mostRise*sample.Floor.Whole > ladder.Negligible*byLadders
	if floorMayMatter {
		sample.Floor = planter.Refine(moreTrials * trials)
	}

	switch {
	case s.Clusters == nil:
	case s.Clusters.IsBound:
		sample = sample.asBound()
	default:
		sample.InnerBER = s.Clusters.BER()
	}
	return sample.rounded(), !stop.Load()
}

// measured gives each walker its own measurement of an inner code, so that their spread holds its error too.
func (e *Estimator) measured(key rng.Key, stop *atomic.Bool) system.System {
	return e.system.Measured(e.snr, max(e.effort, 1), key.Derive(innerKey), stop)
}

// Failure returns a typical failure from the bottom of the route that finds the highest BER.
// It is nil if no route gets there.
func (e *Estimator) Failure(key rng.Key, stop *atomic.Bool, report func(share float64)) *ladder.Failure {
	_, typical := e.newWalk(e.measured(key, stop), key, stop, report).Run()
	return typical
}

func (e *Estimator) newWalk(s system.System, key rng.Key, stop *atomic.Bool, report func(share float64)) ladder.Walk {
	walk := ladder.Walk{Key: key, Effort: e.effort, Stop: stop, Report: report}
	if s.Clusters == nil {
		walk.Ladders = e.ladders()
	} else {
		walk.Ladders = ladder.All(s, e.snr)
	}
	return walk
}
