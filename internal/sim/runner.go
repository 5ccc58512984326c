package sim

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// Runner simulates points.
type Runner struct {
	Seed    uint64
	Workers int
	// Watch, unless nil, sees a point's result several times a second while it runs. An error ends the run.
	Watch func(Result) error
}

const watchInterval = 100 * time.Millisecond

// Run adds chains to a result, which may be empty but for its Point, until the budget ends it.
// If ctx ends first, or Watch fails, it returns the result so far with that error.
func (r Runner) Run(ctx context.Context, result Result, budget Budget) (Result, error) {
	result.PlannedChains = budget.plannedChains(result.Point)
	if result.Status = budget.verdict(&result, r.Seed); result.Status != Running {
		return result, nil
	}
	shared, err := newTables(result.Point)
	if err != nil {
		return result, err
	}
	job := &job{
		result: result, budget: budget, source: Source{StreamVersion, r.Seed}, lastTime: time.Now(), done: make(chan struct{}),
		next: budget.Shard.Index, left: budget.chainsLeft(&result, r.Seed), finished: map[uint64]Tally{},
	}
	// Workers are not waited for: they touch nothing shared once the job has ended.
	for range min(uint64(r.Workers), job.left) {
		go job.work(result.Point, shared)
	}
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	for err == nil {
		select {
		case <-job.done:
			return job.snapshot(), nil
		case <-ctx.Done():
			err = context.Cause(ctx)
		case <-ticker.C:
			if now := job.snapshot(); r.Watch != nil {
				err = r.Watch(now)
			}
		}
	}
	job.interrupt()
	return job.snapshot(), err
}

// job hands out a point's chains, and adds them to the result in the same order.
type job struct {
	budget Budget
	source Source
	stop   atomic.Bool
	done   chan struct{}

	mutex    sync.Mutex
	result   Result
	lastTime time.Time
	next     uint64           // the first chain that may not have been handed out
	left     uint64           // how many more may be
	started  []uint64         // handed out and not yet added, in order
	finished map[uint64]Tally // those of them that wait for an earlier one
}

func (j *job) work(point Point, shared tables) {
	worker, key := newWorker(point, shared), point.key(j.source.Seed)
	for {
		chain, ok := j.take()
		if !ok {
			return
		}
		if tally, ok := worker.run(key, chain, &j.stop); ok {
			j.finish(chain, tally)
		}
	}
}

func (j *job) take() (chain uint64, ok bool) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.left == 0 || j.stop.Load() {
		return 0, false
	}
	chain = j.result.Coverage.firstMissing(j.source, j.next, j.budget.Shard.step())
	j.next, j.left, j.started = chain+j.budget.Shard.step(), j.left-1, append(j.started, chain)
	return chain, true
}

func (j *job) finish(chain uint64, tally Tally) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.finished[chain] = tally
	for len(j.started) > 0 && !j.stop.Load() {
		first := j.started[0]
		tally, ready := j.finished[first]
		if !ready {
			return
		}
		delete(j.finished, first)
		j.started = j.started[1:]
		j.result.Add(tally)
		j.result.Coverage = j.result.Coverage.With(Span{j.source, first, j.budget.Shard.step(), 1})
		j.review()
	}
}

// review brings the time up to date, and ends the job if the budget says so.
func (j *job) review() {
	if j.stop.Load() {
		return
	}
	now := time.Now()
	j.result.Seconds, j.lastTime = j.result.Seconds+now.Sub(j.lastTime).Seconds(), now
	if j.result.Status = j.budget.verdict(&j.result, j.source.Seed); j.result.Status != Running {
		j.stop.Store(true)
		close(j.done)
	}
}

func (j *job) snapshot() Result {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.review()
	return j.result
}

func (j *job) interrupt() {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.review(); !j.stop.Swap(true) {
		j.result.Status = Interrupted
	}
}
