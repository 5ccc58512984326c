package sim

import (
	"cmp"
	"math"

	"scc-sim/internal/sim/rare"
)

// WalkBudget replaces a Budget's Precision and MaxBits at estimated points. A zero field stands for its default.
type WalkBudget struct {
	Precision float64
	MaxBits   uint64
	// Walkers, unless zero, asks for just so many.
	Walkers uint64
}

// By default an estimate ends within a factor of 3, which is about 0.01 dB in a waterfall, or with the usual number of walkers.
// While they disagree it gets more.
const (
	walkPrecision                = 2
	UsualWalkers, PatientWalkers = 32, 64
)

// chainsPerWalker is the number of chains that take about as long as a walk to BER 1e-15. Budgets in blocks and bits pay that for each.
const chainsPerWalker = 256

// WalkersFor is the number of walkers that so many blocks pay for. It is never too few to be sound.
func (p Point) WalkersFor(blocks uint64) uint64 {
	return max(ceilDiv(blocks, chainsPerWalker*uint64(p.Chain.Counted)), rare.LeastWalkers)
}

// BlocksPlanned is the fixed budget that gives the result's planned chains.
func (r *Result) BlocksPlanned() uint64 {
	if r.Estimated() {
		return r.PlannedChains * chainsPerWalker * uint64(r.Chain.Counted)
	}
	return r.PlannedChains * uint64(r.Chain.Counted)
}

// WalkersForBits is WalkersFor a limit on information bits.
func (p Point) WalkersForBits(bits uint64) uint64 {
	return min(p.WalkersFor(ceilDiv(bits, uint64(p.Shape().InfoBits()))), rare.MaxWalkers)
}

// mostWalkers is the limit without a fixed budget.
func (b WalkBudget) mostWalkers(r *Result) uint64 {
	switch {
	case b.Walkers > 0:
		return b.Walkers
	case b.MaxBits > 0:
		return r.WalkersForBits(b.MaxBits)
	case b.Precision > 0 || r.Chains < UsualWalkers || r.Estimate().Doubt.Curable():
		return PatientWalkers
	}
	return UsualWalkers
}

// needed guesses how many walkers it takes to be precise. The interval's logarithm narrows with the square root of their number.
func (b WalkBudget) needed(r *Result) float64 {
	if b.Walkers > 0 || r.Chains < rare.LeastWalkers {
		return float64(cmp.Or(b.Walkers, rare.LeastWalkers))
	}
	e, walkers := r.Estimate(), float64(r.Chains)
	excess := math.Log(e.High/e.BER) / math.Log1p(cmp.Or(b.Precision, walkPrecision))
	switch {
	case e.BER == 0:
		return walkers
	case e.Doubt.Curable():
		return max(walkers*excess*excess, walkers+1)
	}
	return walkers * excess * excess
}

func (b WalkBudget) precise(r *Result) bool { return b.needed(r) <= float64(r.Chains) }

// progress estimates the share of an estimated point's work that is done.
func (b WalkBudget) progress(r *Result) float64 {
	most := b.mostWalkers(r)
	if b == (WalkBudget{}) && r.Sound() {
		most = UsualWalkers
	}
	return float64(r.Chains) / min(b.needed(r), float64(most))
}
