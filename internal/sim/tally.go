package sim

import (
	"math/big"
	"math/bits"

	"scc-sim/internal/channel"
	"scc-sim/internal/window"
)

// Tally holds the sums over a set of chains. Tallies of disjoint sets add up.
type Tally struct {
	Chains uint64
	// FailedChains counts those with a wrong information bit.
	FailedChains uint64
	Blocks       uint64
	BlockErrors  uint64
	// BitErrors counts wrong information bits, and Squares adds up each chain's count squared.
	BitErrors uint64
	Squares   Uint128
	// RawErrors counts wrong hard decisions on code bits, as the outer decoder gets them.
	RawErrors uint64
	// Line counts those before an inner decoder, over the whole of each chain.
	Line channel.LineCount
	window.Work
	// Miscorrections counts the corrections that made a right bit wrong.
	Miscorrections uint64
	Bursts         Bursts
	// UnwatchedChains counts those whose miscorrections and bursts are unknown, as in files of format 1.
	UnwatchedChains uint64
}

// KnowsBursts reports whether the miscorrections and bursts of all chains were counted.
func (t Tally) KnowsBursts() bool { return t.UnwatchedChains == 0 }

// Add adds another tally, and reports whether every sum still fits.
func (t *Tally) Add(other Tally) bool {
	var overflow uint64
	add := func(sum *uint64, term, carry uint64) {
		*sum, carry = bits.Add64(*sum, term, carry)
		overflow |= carry
	}
	add(&t.Chains, other.Chains, 0)
	add(&t.FailedChains, other.FailedChains, 0)
	add(&t.Blocks, other.Blocks, 0)
	add(&t.BlockErrors, other.BlockErrors, 0)
	add(&t.BitErrors, other.BitErrors, 0)
	add(&t.RawErrors, other.RawErrors, 0)
	add(&t.Line.Bits, other.Line.Bits, 0)
	add(&t.Line.Errors, other.Line.Errors, 0)
	add(&t.ExtraBDD, other.ExtraBDD, 0)
	add(&t.Estimations, other.Estimations, 0)
	add(&t.Miscorrections, other.Miscorrections, 0)
	add(&t.UnwatchedChains, other.UnwatchedChains, 0)
	for class, count := range other.Bursts.ByLength {
		add(&t.Bursts.ByLength[class], count, 0)
	}
	t.Bursts.Longest = max(t.Bursts.Longest, other.Bursts.Longest)
	var carry uint64
	t.Squares.Low, carry = bits.Add64(t.Squares.Low, other.Squares.Low, 0)
	add(&t.Squares.High, other.Squares.High, carry)
	return overflow == 0
}

// Uint128 is an exact sum of squares.
type Uint128 struct{ High, Low uint64 }

func square(x uint64) Uint128 {
	high, low := bits.Mul64(x, x)
	return Uint128{high, low}
}

// Big converts x.
func (x Uint128) Big() *big.Int {
	n := new(big.Int).SetUint64(x.High)
	return n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(x.Low))
}

// NewUint128 converts n, if it fits.
func NewUint128(n *big.Int) (Uint128, bool) {
	if n.Sign() < 0 || n.BitLen() > 128 {
		return Uint128{}, false
	}
	high, low := new(big.Int).DivMod(n, new(big.Int).Lsh(big.NewInt(1), 64), new(big.Int))
	return Uint128{high.Uint64(), low.Uint64()}, true
}

// Scatter returns N sum(e^2) - (sum e)^2 over the N chains' errors e. It is never negative in a true tally.
func (t Tally) Scatter() float64 {
	scatter := t.Squares.Big()
	scatter.Mul(scatter, new(big.Int).SetUint64(t.Chains)).Sub(scatter, square(t.BitErrors).Big())
	value, _ := scatter.Float64()
	return value
}
