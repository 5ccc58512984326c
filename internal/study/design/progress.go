package design

import (
	"time"

	"scc-sim/internal/sim"
)

// Progress is how a search stands.
type Progress struct {
	// Design is being confirmed, or else counted.
	Design     *Design
	Confirming bool
	// HasPilots says that each decoder has been counted with each t that matters, so that the ranking knows its gain.
	HasPilots bool
	// SecondsLeft is a guess for the whole search. It is 0 before the first count.
	SecondsLeft float64
}

// pace is how fast the counts have been.
type pace struct {
	began   time.Time
	counts  int
	seconds float64
	// counting says that a count has been under way since then.
	counting bool
}

// next notes that a step has ended, and another begins.
func (p *pace) next(counting bool) {
	if p.counting {
		p.counts++
		p.seconds += time.Since(p.began).Seconds()
	}
	p.began, p.counting = time.Now(), counting
}

// plan makes the Simulator report on the whole search during the next step.
func (s *Search) plan(contenders, finalists []*Design) {
	s.pace.next(len(contenders) > 0)
	if s.Watch == nil {
		return
	}
	now := Progress{Confirming: len(contenders) == 0}
	later := float64(countsNeeded(contenders)) * s.pace.seconds / float64(max(s.pace.counts, 1))
	if now.Confirming {
		now.Design, finalists = finalists[0], finalists[1:]
	} else {
		now.Design = contenders[0]
	}
	now.HasPilots = now.Design.margin < marginOfAKind
	for _, d := range finalists {
		later += d.secondsToConfirm()
	}
	s.Simulator.Watch = func(r sim.Result, share float64) {
		now.SecondsLeft = later
		if now.Confirming {
			now.SecondsLeft += now.Design.secondsLeft(r.Seconds, share)
		}
		s.Watch(now)
	}
}

// countsNeeded guesses how many of the contenders will be counted. One count settles those that differ only in n.
func countsNeeded(contenders []*Design) int {
	distinct := map[variant]bool{}
	for _, d := range contenders {
		distinct[d.variant()] = true
	}
	return len(distinct)
}

// secondsToConfirm is a guess from the pace of the nearest count.
func (d *Design) secondsToConfirm() float64 {
	const usualSpans = 4e6 // that the walkers of a search for 1e-15 decode
	relative := d.nearest(d.setup.counted)
	if relative == nil {
		return 0
	}
	blocks := usualSpans * float64(d.decoder.Schedule.Span)
	return blocks * relative.count.secondsPerBlock * float64(d.code.N) / float64(relative.code.N)
}

// secondsLeft trusts a finalist's own search more as that goes on.
func (d *Design) secondsLeft(spent, share float64) float64 {
	const trustedFrom = 0.15
	guess := max(d.secondsToConfirm()-spent, 0)
	if share == 0 {
		return guess
	}
	trust := min(share/trustedFrom, 1)
	return trust*spent*(1-share)/share + (1-trust)*guess
}
