package sim

import (
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/staircase"
)

// EstimatorVersion must rise with any change that alters the sample of a given walker.
const EstimatorVersion = 2

// The range of Point.Effort.
const MinEffort, MaxEffort = 0.01, 1000

// Estimated reports whether the point's BER is an estimate, and no count.
func (p Point) Estimated() bool { return p.Sampling == Rare }

// Counted returns the same point, to be counted: an estimated one gets direct sampling, and any other stays as it is.
func (p Point) Counted() Point {
	if p.Estimated() {
		p.Sampling = Direct
	}
	p.Effort, p.Superseded = 0, false
	return p
}

// RareSystem returns what package rare needs to know of the point's curve.
func (p Point) RareSystem() (system.System, error) {
	code, err := staircase.New(p.Code)
	return system.System{Code: code, Decoder: p.Decoder, PAM: p.Channel.PAM, Interleave: p.Channel.Interleave}, err
}

// WalkerEffort is a walker's work, as a multiple of the usual. Longer chains raise it in proportion, as Effort does.
func (p Point) WalkerEffort() float64 {
	return p.Effort * float64(p.Chain.Counted) / float64(DefaultChainOn(p.Decoder.Schedule).Counted)
}

// WalkerBudget replaces a Budget's Precision and MaxBits at estimated points. A zero field stands for its default.
type WalkerBudget struct {
	Precision float64
	MaxBits   uint64
	// Walkers, unless zero, asks for just so many.
	Walkers uint64
	// UntilSound ends those early, once the estimate is sound.
	UntilSound bool
}

// PatientWalkers is where a point gives up, if it is still unsound or imprecise and has no other limit.
const PatientWalkers = 256

// chainsPerWalker is the price of a walker, for budgets that are given in blocks or bits.
const chainsPerWalker = 256

// WalkersFor is the number of walkers that so many blocks pay for. It is never too few to show their spread.
func (p Point) WalkersFor(blocks uint64) uint64 {
	return max(ceilDiv(blocks, chainsPerWalker*uint64(p.Chain.Counted)), rare.LeastWalkers)
}

// WalkersForBits is WalkersFor a limit on information bits.
func (p Point) WalkersForBits(bits uint64) uint64 {
	return min(p.WalkersFor(ceilDiv(bits, uint64(p.Shape().InfoBits()))), rare.MaxWalkers)
}

// BlocksPlanned is the fixed budget that gives the result's planned units.
func (r *Result) BlocksPlanned() uint64 {
	if r.Estimated() {
		return r.PlannedChains * chainsPerWalker * uint64(r.Chain.Counted)
	}
	return r.PlannedChains * uint64(r.Chain.Counted)
}

// estimating is the method of rare sampling. Its unit is the walker, and its sums are the walkers' samples.
type estimating struct{}

func (estimating) version() int { return EstimatorVersion }

func (estimating) unitsFor(p Point, blocks uint64) uint64 { return p.WalkersFor(blocks) }

func (estimating) mostUnits(r *Result, b Budget) uint64 {
	switch {
	case b.Estimates.Walkers > 0:
		return b.Estimates.Walkers
	case b.Estimates.MaxBits > 0:
		return r.WalkersForBits(b.Estimates.MaxBits)
	}
	return PatientWalkers
}

// walkersNeeded guesses how many walkers it takes to be sound and precise.
func (b WalkerBudget) walkersNeeded(r *Result) uint64 {
	switch {
	case b.Walkers > 0 && b.UntilSound && r.Sound():
		return r.Units()
	case b.Walkers > 0:
		return b.Walkers
	}
	// More effort must not be spent on fewer walkers, so it narrows the default interval as it does each walker's spread.
	factor := math.Pow(rare.SoundFactor, 1/math.Sqrt(max(r.Effort, 1)))
	if b.Precision > 0 {
		factor = 1 + b.Precision
	}
	return uint64(r.Samples.Needed(factor))
}

func (estimating) precise(r *Result, b Budget) bool {
	return b.Estimates.walkersNeeded(r) <= r.Units()
}

func (estimating) progress(r *Result, b Budget) float64 {
	return (float64(r.Units()) + r.Underway) / float64(b.Estimates.walkersNeeded(r))
}

func (estimating) ber(r *Result) float64 { return r.Estimate().BER }

func (estimating) interval(r *Result) (low, high float64) {
	estimate := r.Estimate()
	return estimate.Low, estimate.High
}

func (estimating) preBER(r *Result) float64 {
	return channel.NewPAM(r.Channel.PAM, r.Channel.SNR).BER()
}

func (estimating) memory(p Point) (shared, each int64) {
	shared, each = counting{}.memory(p)
	return shared, each + rare.Memory(p.Shape(), p.Decoder, p.Channel.Interleave, p.WalkerEffort())
}

func (estimating) prepare(p Point, seed uint64, stop *atomic.Bool) (func() unitWorker, error) {
	s, err := p.RareSystem()
	if err != nil {
		return nil, err
	}
	estimator := rare.NewEstimator(s, p.Channel.SNR, p.WalkerEffort())
	return func() unitWorker { return walkerRunner{estimator.NewWorker(stop), p.key(seed).Derive(walkerKeys)} }, nil
}

// walkerRunner runs the walkers of one seed.
type walkerRunner struct {
	*rare.Worker
	keys rng.Key
}

func (w walkerRunner) runUnit(walker uint64, report func(float64)) (yield, bool) {
	sample, ok := w.Sample(w.keys.Derive(walker), report)
	return yield{samples: rare.Samples{sample}}, ok
}

// superseded is the estimator of version 1. Its rows are read, drawn and merged with each other, but no work is added to them.
type superseded struct{ estimating }

func (superseded) version() int { return 1 }

func (superseded) mostUnits(*Result, Budget) uint64 { return 0 }

// IsSuperseded tells which estimator made some walkers.
func IsSuperseded(walkers ChainSet) (bool, error) {
	madeBy := func(m method) bool {
		return !slices.ContainsFunc(walkers, func(s Span) bool { return s.Version != m.version() })
	}
	if !madeBy(estimating{}) && !madeBy(superseded{}) {
		return false, errors.New("these walkers are not all of one estimator that this release knows; restore the cell, or upgrade scc-sim")
	}
	return madeBy(superseded{}), nil
}

// Estimate pools the samples of an estimated point.
func (r *Result) Estimate() rare.Estimate {
	if r.Superseded {
		return r.Walks.Estimate()
	}
	return r.Samples.Estimate()
}

// Sound is false for an estimate that is not to be trusted.
func (r *Result) Sound() bool { return !r.Estimated() || r.Estimate().Doubt == "" }
