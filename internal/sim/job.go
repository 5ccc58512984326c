package sim

import (
	"sync"
	"sync/atomic"
	"time"

	"scc-sim/internal/sim/rare"
)

// yield is what a chain or a walker adds to a result.
type yield struct {
	Tally
	samples rare.Samples
}

// runChain runs a chain or a walker by its number. It returns false if it was stopped.
type runChain func(chain uint64) (yield, bool)

// job hands out a point's chains, and adds them to the result in the same order.
type job struct {
	budget  Budget
	provoke bool
	source  Source
	stop    atomic.Bool

	mutex     sync.Mutex
	result    Result
	lastTime  time.Time
	next      uint64           // the first chain that may not have been handed out
	left      uint64           // how many more may be
	started   []uint64         // handed out and not yet added, in order
	finished  map[uint64]yield // those of them that wait for an earlier one, or for the size of the bursts
	provoking bool             // a worker has taken that on
}

func (j *job) work(point Point, shared tables, estimator *rare.Estimator) {
	var run runChain
	var counter *worker
	if point.Estimated() {
		run = point.walkOn(estimator, j.source.Seed, &j.stop)
	} else {
		counter = newWorker(point, shared)
		key := point.key(j.source.Seed)
		run = func(chain uint64) (yield, bool) {
			tally, ok := counter.run(key, chain, &j.stop)
			return yield{Tally: tally}, ok
		}
	}
	for {
		if j.takeProvoking() {
			if size, ok := counter.measureBursts(shared, &j.stop); ok {
				j.finishProvoking(size)
			}
		}
		chain, ok := j.take()
		if !ok {
			return
		}
		if found, ok := run(chain); ok {
			j.finish(chain, found)
		}
	}
}

func (j *job) take() (chain uint64, ok bool) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.left == 0 || j.stop.Load() {
		return 0, false
	}
	chain = j.result.ChainIDs.firstMissing(j.source, j.next, j.budget.Shard.step())
	j.next, j.left, j.started = chain+j.budget.Shard.step(), j.left-1, append(j.started, chain)
	return chain, true
}

func (j *job) finish(chain uint64, found yield) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.finished[chain] = found
	j.addFinished()
}

// awaitsBurstSize reports whether the result needs the size of its bursts. No chain is added and no verdict
// is given meanwhile, so the chain at which a point ends does not depend on how long the provoking takes.
func (j *job) awaitsBurstSize() bool {
	return j.provoke && !j.result.mostlyFails() && j.result.BurstSize.Bits == 0
}

func (j *job) takeProvoking() bool {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.provoking || !j.awaitsBurstSize() || j.stop.Load() {
		return false
	}
	j.provoking = true
	return true
}

func (j *job) finishProvoking(size BurstSize) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if !j.stop.Load() {
		j.result.BurstSize = size
		j.review()
		j.addFinished()
	}
}

func (j *job) addFinished() {
	for len(j.started) > 0 && !j.stop.Load() && !j.awaitsBurstSize() {
		first := j.started[0]
		found, ready := j.finished[first]
		if !ready {
			return
		}
		delete(j.finished, first)
		j.started = j.started[1:]
		j.result.Add(found.Tally)
		j.result.Samples = j.result.Samples.With(found.samples...)
		j.result.ChainIDs = j.result.ChainIDs.With(Span{j.source, first, j.budget.Shard.step(), 1})
		j.review()
	}
}

// verdict is the budget's, but only the time can end a point that awaits the size of its bursts.
func (j *job) verdict() Status {
	status := j.budget.verdict(&j.result, j.source.Seed)
	if j.awaitsBurstSize() && status != TimeLimit {
		return Running
	}
	return status
}

// review brings the time up to date, and ends the job if the budget says so.
func (j *job) review() {
	if j.stop.Load() {
		return
	}
	now := time.Now()
	j.result.Seconds, j.lastTime = j.result.Seconds+now.Sub(j.lastTime).Seconds(), now
	if j.result.Status = j.verdict(); j.result.Status != Running {
		j.stop.Store(true)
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
