package paper

import (
	"context"
	"errors"
	"time"

	"scc-sim/internal/sim"
	"scc-sim/internal/study/sweep"
)

// task is work that can be cut short at a deadline, and then run again to go on. The zero deadline is none.
type task func(deadline time.Time) (finished bool, err error)

// shareTime gives each task in turn an equal share of the time that is left. What the last ones leave goes to
// the unfinished, in further rounds. Every task runs at least once, even if there is no time for it.
func shareTime(deadline time.Time, tasks []task) (finished bool, err error) {
	for round := 0; len(tasks) > 0; round++ {
		var unfinished []task
		for i, run := range tasks {
			if round > 0 && hasPassed(deadline) {
				return false, nil
			}
			finished, err := run(shareOf(deadline, len(tasks)-i))
			if err != nil {
				return false, err
			}
			if !finished {
				unfinished = append(unfinished, run)
			}
		}
		tasks = unfinished
	}
	return true, nil
}

func hasPassed(deadline time.Time) bool { return !deadline.IsZero() && !time.Now().Before(deadline) }

// shareOf returns the end of the first of some equal shares of the time until a deadline.
func shareOf(deadline time.Time, shares int) time.Time {
	if deadline.IsZero() {
		return deadline
	}
	return time.Now().Add(time.Until(deadline) / time.Duration(shares))
}

var errOutOfTime = errors.New("the task's time is over")

// simulation makes a task of work on the figure's results file, and notes in finished whether that came to its end.
// It is not cut short before it has added a chain. So every run gets further, and work that is done counts as such.
func (w *workspace) simulation(ctx context.Context, finished *bool, work func(context.Context) error) task {
	return func(deadline time.Time) (bool, error) {
		ctx, cancel := context.WithCancelCause(ctx)
		defer cancel(nil)
		before := w.savedChains()
		w.study.Watch = func(r sim.Result, share float64) {
			if hasPassed(deadline) && w.savedChains() > before {
				cancel(errOutOfTime)
			}
			w.Watch(r, share)
		}
		err := work(ctx)
		*finished = err == nil
		if errors.Is(err, errOutOfTime) {
			return false, nil
		}
		return *finished, err
	}
}

func (w *workspace) savedChains() (chains uint64) {
	for _, row := range w.study.Results.Rows() {
		chains += row.Chains
	}
	return chains
}

// runCurve runs the points of a curve. If the time is limited, a first pass gives each only
// a few chains, so that a picture shows the whole curve before any of it is precise.
func (w *workspace) runCurve(ctx context.Context, c sweep.Curve) error {
	const roughChains = 2 // the fewest that show their spread
	passes := []sweep.Curve{c}
	if w.MaxTime > 0 {
		rough := c
		chainBits := uint64(c.Base.Chain.Counted) * uint64(c.Base.Shape().InfoBits())
		rough.Budget = sim.Budget{MaxBits: roughChains * chainBits}
		if c.Budget.Blocks > 0 { // such a curve goes on past points without errors
			rough.Budget = sim.Budget{Blocks: 1}
		}
		passes = []sweep.Curve{rough, c}
	}
	for _, pass := range passes {
		if _, err := w.study.Curve(ctx, pass, func(sim.Result) {}); err != nil {
			return err
		}
	}
	return nil
}

// simulate shares the figure's time among its tasks.
func (w *workspace) simulate(tasks []task) error {
	finished, err := shareTime(w.deadline, tasks)
	w.cutShort = !finished
	return err
}
