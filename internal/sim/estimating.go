package sim

import (
	"math"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim/rare"
)

// The range of Point.Effort.
const MinEffort, MaxEffort = 0.01, 1000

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

// estimating is the method that one of the Estimators gives. Its unit is the walker, and its sums are Samples.
type estimating struct{ *rare.Method }

func (e estimating) version() int { return e.Version }

func (estimating) unitsFor(p Point, blocks uint64) uint64 { return p.WalkersFor(blocks) }

func (e estimating) mostUnits(r *Result, b Budget) uint64 {
	switch {
	case isSuperseded(e.Method):
		return 0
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
	case r.Samples == nil:
		return rare.LeastWalkers
	}
	// More effort must not be spent on fewer walkers, so it narrows the default interval
	// as it does each walker's spread.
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

func (estimating) preBER(r *Result) float64 { return r.Channel.PreBERAt(r.Channel.SNR) }

func (estimating) innerBER(r *Result) float64 { return r.Estimate().InnerBER }

func (e estimating) memory(p Point) (shared, each int64) {
	shared, each = counting{}.memory(p)
	return shared, each + e.Memory(p.Shape(), p.Decoder, p.Channel.Reorders(), p.WalkerEffort())
}

func (e estimating) prepare(p Point, run runState) (func() unitWorker, error) {
	s, err := p.RareSystem()
	if err != nil {
		return nil, err
	}
	newWorker := e.Prepare(s, p.Channel.SNR, p.WalkerEffort())
	return func() unitWorker { return walkerRunner{newWorker(run.stop), p.key(run.seed).Derive(walkerKeys)} }, nil
}

// walkerRunner runs the walkers of one seed.
type walkerRunner struct {
	runWalker rare.RunWalker
	keys      rng.Key
}

func (w walkerRunner) runUnit(walker uint64, report func(float64)) (yield, bool) {
	samples, ok := w.runWalker(w.keys.Derive(walker), report)
	return yield{samples: samples}, ok
}
