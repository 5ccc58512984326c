package sim

import (
	"context"
	"sync"
	"time"

	"scc-sim/internal/sim/external"
)

// Runner simulates points.
type Runner struct {
	Seed    uint64
	Workers int
	// Provoke measures the size of the bursts, for the upper end of the interval. Otherwise that size is guessed.
	Provoke bool
	// Programs runs external decoders. Only they need it.
	Programs *external.Pool
	// Watch, unless nil, sees a point's result several times a second while it runs. An error ends the run.
	Watch func(Result) error
}

const watchInterval = 100 * time.Millisecond

// Run adds units to a result, which may be empty but for its Point, until the budget ends it.
// If ctx ends first, or Watch fails, it returns the result so far with that error.
func (r Runner) Run(ctx context.Context, result Result, budget Budget) (Result, error) {
	result.PlannedChains = budget.plannedUnits(result.Point)
	result.Rule = budget.rule()
	job := &job{
		result:   result,
		budget:   budget,
		provoke:  r.Provoke && !result.Estimated() && !result.Decoder.IsExternal(),
		source:   result.source(r.Seed),
		lastTime: time.Now(),
		next:     budget.Shard.Index,
		left:     budget.unitsLeft(&result, r.Seed),
		finished: map[uint64]yield{},
		shares:   map[uint64]float64{},
	}
	job.result.Status = job.verdict()
	if job.result.Status != Running {
		return job.result, nil
	}
	newWorker, err := result.method().prepare(result.Point, runState{r.Seed, &job.stop, r.Programs})
	if err != nil {
		return result, err
	}
	var workers sync.WaitGroup
	for range max(min(uint64(r.Workers), job.left), 1) {
		workers.Go(func() { job.work(result.Decoder.Kind, newWorker) })
	}
	// A point is over when its workers have let go of their memory. An interruption does
	// not wait for that: they touch nothing shared once the job has ended.
	over := make(chan struct{})
	go func() {
		workers.Wait()
		close(over)
	}()
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	for err == nil {
		select {
		case <-over:
			return job.snapshot(), job.fault
		case <-ctx.Done():
			err = context.Cause(ctx)
		case <-ticker.C:
			now := job.snapshot()
			if r.Watch != nil {
				now.Underway = job.underway()
				err = r.Watch(now)
			}
		}
	}
	job.interrupt(err)
	return job.snapshot(), err
}
