package sim

import (
	"sync"
	"sync/atomic"
	"time"

	"scc-sim/internal/decoder"
	"scc-sim/internal/sim/rare"
)

// yield is what a chain or a walker adds to a result.
type yield struct {
	Tally
	samples rare.Sums
	// fault, unless nil, ends the job when the unit's turn to be added comes. So the units before it are kept.
	fault error
}

// burstProvoker is a worker that can measure the size of its point's bursts.
type burstProvoker interface {
	provoke() (BurstSize, bool)
}

// job hands out a point's units, and adds them to the result in the same order.
type job struct {
	budget  Budget
	provoke bool
	source  Source
	stop    atomic.Bool

	mutex     sync.Mutex
	result    Result
	fault     error // that ended the job
	lastTime  time.Time
	next      uint64             // the first unit that may not have been handed out
	left      uint64             // how many more may be
	started   []uint64           // handed out and not yet added, in order
	finished  map[uint64]yield   // those of them that wait for an earlier one, or for the size of the bursts
	shares    map[uint64]float64 // of their work that the started ones have reported
	provoking bool               // a worker has taken that on
}

func (j *job) work(kind *decoder.Kind, newWorker func() unitWorker) {
	defer catchMisuse(kind, j.interrupt)
	w := newWorker()
	provoker, canProvoke := w.(burstProvoker)
	for {
		if canProvoke && j.takeProvoking() {
			if size, ok := provoker.provoke(); ok {
				j.finishProvoking(size)
			}
		}
		unit, ok := j.take()
		if !ok {
			return
		}
		found, ok := w.runUnit(unit, func(share float64) { j.report(unit, share) })
		if ok {
			j.finish(unit, found)
		}
	}
}

func (j *job) report(unit uint64, share float64) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.shares[unit] = share
}

func (j *job) underway() (units float64) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	for _, share := range j.shares {
		units += share
	}
	return units
}

func (j *job) take() (unit uint64, ok bool) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.left == 0 || j.stop.Load() {
		return 0, false
	}
	unit = j.result.ChainIDs.firstMissing(j.source, j.next, j.budget.Shard.step())
	j.next = unit + j.budget.Shard.step()
	j.left--
	j.started = append(j.started, unit)
	return unit, true
}

func (j *job) finish(unit uint64, found yield) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.finished[unit] = found
	if found.fault != nil {
		j.left = 0
	}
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
		if found.fault != nil {
			j.cutShort(found.fault)
			return
		}
		delete(j.finished, first)
		delete(j.shares, first)
		j.started = j.started[1:]
		j.result.Add(found.Tally)
		j.result.addSamples(found.samples)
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
	j.result.Seconds += now.Sub(j.lastTime).Seconds()
	j.lastTime = now
	j.result.Status = j.verdict()
	if j.result.Status != Running {
		j.stop.Store(true)
	}
}

func (j *job) snapshot() Result {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.review()
	return j.result
}

// interrupt is cutShort for a caller that does not hold the mutex.
func (j *job) interrupt(fault error) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.cutShort(fault)
}

// cutShort ends the job for a reason other than its budget, unless it has ended.
func (j *job) cutShort(fault error) {
	j.review()
	if !j.stop.Swap(true) {
		j.result.Status = Interrupted
		j.fault = fault
	}
}
