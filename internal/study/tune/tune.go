// Package tune searches the options of a decoder, or of an inner one, for the lowest BER at one SNR.
package tune

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"scc-sim/internal/param"
	"scc-sim/internal/sim"
	"scc-sim/internal/study"
)

// Tunable lists those of some options that can be searched.
func Tunable(settings param.Settings) (options []*param.Option) {
	for _, setting := range settings {
		if setting.Option.TuneStep > 0 {
			options = append(options, setting.Option)
		}
	}
	return options
}

// Settings names all that a search can change of a point.
func Settings(p sim.Point) string {
	text := p.Decoder.String()
	for _, option := range Tunable(p.Channel.Settings) {
		text += param.Settings{option.At(p.Value(option)...)}.String()
	}
	return text
}

// Job is a search.
type Job struct {
	Start   sim.Point
	Options []*param.Option
	Seed    uint64
	Time    time.Duration
	// Improved, unless nil, sees each new leader.
	Improved func(sim.Result)
}

// Outcome is what a search found.
type Outcome struct {
	Winner     sim.Point
	Candidates int
	// Before and After are the start and the winner, on a seed that the search did not use.
	Before, After sim.Result
}

// ErrNoErrors says that there was nothing to improve on.
var ErrNoErrors = errors.New("the starting point made no errors, so nothing can be compared; " +
	"use a lower SNR, where the BER is near 1e-4")

// ErrNoTime says that not even the start was estimated.
var ErrNoTime = errors.New("the time ended before the start was estimated; raise --max-time, or lower --effort")

var errTimeUp = errors.New("time is up")

// Run searches for three quarters of the time, and confirms in the rest.
// With an error it still returns the leader so far.
func (j Job) Run(ctx context.Context, s *study.Simulator) (Outcome, error) {
	searching, cancel := context.WithTimeoutCause(ctx, j.Time*3/4, errTimeUp)
	defer cancel()
	state := &search{Job: j, study: s, leader: j.Start, units: 4, tried: map[string]bool{}}
	err := state.run(searching)
	outcome := Outcome{Winner: state.leader, Candidates: len(state.tried)}
	if err != errTimeUp {
		return outcome, err
	}
	if len(state.tried) == 0 && j.Start.Estimated() {
		return outcome, ErrNoTime
	}
	if !state.sawErrors && len(state.tried) > 0 {
		return outcome, ErrNoErrors
	}
	budget := sim.Budget{Precision: 0.02, MaxBits: math.MaxInt64, MaxTime: j.Time / 8}
	budget.Estimates.Precision = budget.Precision
	outcome.Before, err = s.Point(ctx, j.Start, j.Seed+1, budget)
	if err != nil {
		return outcome, err
	}
	outcome.After, err = s.Point(ctx, outcome.Winner, j.Seed+1, budget)
	return outcome, err
}

// search is a compass search. All counted candidates meet the same chains, and so the same noise.
type search struct {
	Job
	study     *study.Simulator
	leader    sim.Point
	units     uint64 // chains or walkers for each candidate
	tried     map[string]bool
	sawErrors bool
}

// move is a direction in one option's numbers.
type move struct {
	option *param.Option
	along  []float64
}

// moves lists the coarse directions, and with fine also each number of a long list by itself.
func (s *search) moves(fine bool) (moves []move) {
	for _, option := range s.Options {
		length := len(s.leader.Value(option))
		if option.Length == param.AnyLength && length > 1 {
			level, tilt := make([]float64, length), make([]float64, length)
			for i := range level {
				level[i] = 1
				tilt[i] = 2*float64(i)/float64(length-1) - 1
			}
			moves = append(moves, move{option, level}, move{option, tilt})
			if !fine {
				continue
			}
		}
		for i := range length {
			moves = append(moves, move{option, make([]float64, length)})
			moves[len(moves)-1].along[i] = 1
		}
	}
	return moves
}

func (m move) from(p sim.Point, step float64) sim.Point {
	value := slices.Clone(p.Value(m.option))
	for i := range value {
		change := step * m.along[i] * m.option.TuneStep
		if m.option.Integer {
			change = math.Copysign(math.Ceil(math.Abs(change)), change)
		}
		value[i] = math.Round((value[i]+change)*100)/100 + 0 // two decimals; adding 0 turns -0 into 0
	}
	return p.With(m.option, value...)
}

// run sweeps over the moves until ctx ends.
// A sweep that gains nothing halves the steps, and after that doubles the units.
func (s *search) run(ctx context.Context) error {
	for step, fine := 1.0, false; ; {
		improved := false
		for _, m := range s.moves(fine) {
			for _, sign := range []float64{1, -1} {
				won, err := s.follow(ctx, m, sign*step)
				if err != nil {
					return err
				}
				improved = improved || won
			}
		}
		switch {
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case improved:
		case step == 1:
			step = 0.5
		default:
			step = 1
			fine = true
			s.units = min(2*s.units, maxUnits)
		}
	}
}

// follow repeats a move for as long as that gives a new leader, and reports whether it gave any.
func (s *search) follow(ctx context.Context, m move, step float64) (improved bool, err error) {
	for {
		won, err := s.challenge(ctx, m.from(s.leader, step))
		if err != nil || !won {
			return improved, err
		}
		improved = true
	}
}

const maxUnits = 1 << 30

func (s *search) measure(ctx context.Context, point sim.Point, units uint64) (sim.Result, error) {
	result, err := s.study.Point(ctx, point, s.Seed, budgetOf(point, units))
	if result.Units() > 0 {
		s.tried[Settings(point)] = true
		s.sawErrors = s.sawErrors || result.BER() > 0
	}
	return result, err
}

// measureLeader raises the units until the leader has enough events to be challenged.
func (s *search) measureLeader(ctx context.Context) (sim.Result, error) {
	for {
		leader, err := s.measure(ctx, s.leader, s.units)
		if err != nil {
			return leader, err
		}
		tooFew := events(leader) < fewestEvents(leader.Point)
		if !tooFew || s.units >= maxUnits {
			return leader, nil
		}
		s.units += s.units / 2
	}
}

// challenge makes a candidate the leader if it has a clearly lower BER.
// It is measured on a quarter of the units, on half, and on all, and dropped as soon as it is a standard error behind.
func (s *search) challenge(ctx context.Context, candidate sim.Point) (won bool, err error) {
	if candidate.Decoder.Check() != nil || candidate.Channel.Check(candidate.Shape()) != nil {
		return false, nil
	}
	leader, err := s.measureLeader(ctx)
	if err != nil {
		return false, err
	}
	// relativeError is that of a Poisson count on the leader's units over a divisor.
	relativeError := func(divisor uint64) float64 { return math.Sqrt(float64(divisor) / events(leader)) }
	var result sim.Result
	for _, divisor := range []uint64{4, 2, 1} {
		result, err = s.measure(ctx, candidate, max(s.units/divisor, 2))
		if err != nil {
			return false, err
		}
		if contestBER(result, leader) > leader.BER()*(1+relativeError(divisor)) {
			return false, nil
		}
	}
	// A margin of one standard error keeps the search from wandering after luck.
	won = contestBER(result, leader) < leader.BER()*(1-relativeError(1))
	if won {
		s.leader = candidate
		if s.Improved != nil {
			s.Improved(result)
		}
	}
	return won, nil
}
