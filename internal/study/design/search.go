package design

import (
	"cmp"
	"context"
	"math"
	"slices"

	"scc-sim/internal/study"
)

// Search finds the best design. Each step depends only on the results of those before, which the
// Simulator's file keeps. So a search that is run again takes the same steps, and resumes.
type Search struct {
	Spec
	Simulator *study.Simulator
	Seed      uint64
	// Finalists is how many of the best families are to be confirmed.
	Finalists int
	// Surveys asks for counts over the whole range of overheads, and not only where the winner is.
	Surveys bool
	// Watch, unless nil, sees the search several times a second.
	Watch func(Progress)

	setups []*setup
	// listed holds all designs, and fitting those within the limits.
	listed, fitting []*Design
	// failed holds the finalists that could not be confirmed.
	failed []*Design
	pace   pace
}

// NewSearch lists and predicts the designs. It fails if none fits.
func NewSearch(spec Spec) (*Search, error) {
	setups := spec.setups()
	listed, err := spec.list(setups)
	if err != nil {
		return nil, err
	}
	s := &Search{Spec: spec, Finalists: 1, setups: setups, listed: listed}
	s.update(listed)
	for _, d := range listed {
		d.firstBurstSpans = d.BurstSpans
		if spec.fits(d) {
			s.fitting = append(s.fitting, d)
		}
	}
	if !slices.ContainsFunc(s.fitting, (*Design).recovers) {
		return nil, spec.tightestLimit(listed)
	}
	return s, nil
}

// Size is the number of designs that fit.
func (s *Search) Size() int { return len(s.fitting) }

func (s *Search) update(designs []*Design) {
	for _, d := range designs {
		d.predict()
	}
	for _, d := range designs {
		d.assess()
	}
}

// A search gives up after so many finalists beyond those that were asked for, or so many designs that fail.
const mostExtraFinalists, mostFailures = 8, 3

// Run counts and confirms designs until the best are known. Whenever it ends, the Ranking holds what it has found.
func (s *Search) Run(ctx context.Context) error {
	for finals := 0; finals < s.Finalists+mostExtraFinalists && len(s.failed) < mostFailures; {
		finalists := s.Unconfirmed()
		contenders := s.contenders(finalists)
		if len(finalists) == 0 && len(contenders) == 0 {
			break
		}
		s.plan(contenders, finalists)
		var d *Design
		var err error
		if len(contenders) > 0 {
			d = contenders[0]
			err = s.addCount(ctx, d)
		} else {
			d = finalists[0]
			err = s.confirm(ctx, d)
			finals++
		}
		if err != nil {
			return err
		}
		s.update(slices.DeleteFunc(slices.Clone(s.fitting), func(other *Design) bool { return other.setup != d.setup }))
	}
	return nil
}

// contest is a set of designs of which the best is to be counted.
type contest struct {
	setup *setup
	band  int
}

func (s *Search) contestOf(d *Design) contest {
	const bandRatio = 1.3 // of overheads
	if !s.Surveys {
		return contest{setup: d.setup}
	}
	return contest{d.setup, int(math.Log(s.Overhead.High/d.Cost.OverheadPercent) / math.Log(bandRatio))}
}

// contenders returns the designs that have not been counted, and may yet be the best of their contest. They come in
// the order in which to count them: first the best of each new kind, from the quickest on, and then the most promising.
func (s *Search) contenders(finalists []*Design) []*Design {
	candidates := slices.DeleteFunc(slices.Clone(s.fitting), func(d *Design) bool {
		return !d.recovers() || s.isSuspect(d)
	})
	toBeat := map[contest]float64{}
	for _, d := range candidates {
		best, known := toBeat[s.contestOf(d)]
		if least := d.Gain - d.margin; !known || least > best {
			toBeat[s.contestOf(d)] = least
		}
	}
	candidates = slices.DeleteFunc(candidates, func(d *Design) bool {
		isBeaten := d.Gain+d.margin < toBeat[s.contestOf(d)] && !slices.Contains(finalists, d)
		return isBeaten || d.count != nil
	})
	slices.SortStableFunc(candidates, byGain)

	var pilots, others []*Design
	piloted := map[kind]bool{}
	for _, d := range candidates {
		if d.margin < marginOfAKind {
			others = append(others, d)
		} else if !piloted[d.kind()] {
			piloted[d.kind()] = true
			pilots = append(pilots, d)
		}
	}
	slices.SortStableFunc(pilots, func(a, b *Design) int { return cmp.Compare(a.code.N, b.code.N) })
	return append(pilots, others...)
}

// Unconfirmed returns the finalists that have yet to be confirmed, the best first.
// Beside those that were asked for, one whose SNR rests on formulas alone may turn out to beat them.
func (s *Search) Unconfirmed() []*Design {
	best := bestOfFamilies(s.Ranking(), math.MaxInt)
	leader := best[0]
	var finalists []*Design
	for place, d := range best {
		mayWin := !d.hasLost && d.Gain+d.upside() > leader.Gain
		if place < s.Finalists || s.Finalists > 0 && leader.IsConfirmed() && mayWin {
			finalists = append(finalists, d)
		}
	}
	return slices.DeleteFunc(finalists, func(d *Design) bool { return d.Crossing != nil || s.isSuspect(d) })
}

func (s *Search) addCount(ctx context.Context, d *Design) (err error) {
	d.count, err = s.count(ctx, d)
	if d.count.succeeded() {
		d.setup.counted = append(d.setup.counted, d)
	} else if err == nil {
		s.failed = append(s.failed, d)
	}
	return err
}
