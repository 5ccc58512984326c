package sim

import "time"

// Status says why a point ended.
type Status string

// The statuses.
const (
	Precise     Status = "precision"
	BitLimit    Status = "max-bits"
	TimeLimit   Status = "max-time"
	BlocksDone  Status = "blocks"
	ShardDone   Status = "shard"
	Running     Status = "running"
	Interrupted Status = "interrupted"
	// Partial and Merged come from merging: with planned chains missing, and with different seeds.
	Partial Status = "partial"
	Merged  Status = "merged"
)

// MinFailedChains is how many chains must have errors before their spread is trusted to end a point.
const MinFailedChains = 8

// Shard selects every Count-th chain from chain Index on. The zero value selects all.
type Shard struct{ Index, Count uint64 }

// MaxShards bounds Shard.Count.
const MaxShards = 10_000

func (s Shard) step() uint64 { return max(s.Count, 1) }

// Of returns the shard's part of the first chains of a seed.
func (s Shard) Of(chains, seed uint64) Span {
	span := Span{Source: Source{StreamVersion, seed}, First: s.Index, Step: s.step()}
	if chains > s.Index {
		span.Count = (chains-s.Index-1)/span.Step + 1
	}
	return span
}

// Budget says when a point ends. Limits are rounded up to whole chains.
type Budget struct {
	// Precision is the share of the BER within which the interval must lie.
	Precision float64
	// MinErrors is the number of block errors needed as well.
	MinErrors uint64
	MaxBits   uint64
	// MaxTime, unless zero, bounds Result.Seconds.
	MaxTime time.Duration
	Walks   WalkBudget

	// Blocks, unless zero, is a fixed budget that replaces all the above. Only it can be sharded.
	Blocks uint64
	Shard  Shard
}

// DefaultBudget is that of a run with no options.
var DefaultBudget = Budget{Precision: 0.2, MaxBits: 1e10}

func ceilDiv(a, b uint64) uint64 { return a/b + min(a%b, 1) }

// plannedChains is the number of chains in a fixed budget, or 0.
func (b Budget) plannedChains(p Point) uint64 {
	if p.Estimated() && b.Blocks > 0 {
		return p.WalkersFor(b.Blocks)
	}
	return ceilDiv(b.Blocks, uint64(p.Chain.Counted))
}

// rule is what a result keeps of the budget, beside its planned chains.
func (b Budget) rule() Budget {
	if b.Blocks > 0 {
		return Budget{}
	}
	b.Walks = WalkBudget{}
	return b
}

// MostChains is how many chains a point can take at most.
func (b Budget) MostChains(p Point) uint64 { return b.chainsLeft(&Result{Point: p}, 0) }

// chainsLeft returns how many more chains the point can take at most.
func (b Budget) chainsLeft(r *Result, seed uint64) uint64 {
	limit := b.plannedChains(r.Point)
	switch {
	case b.Shard.Count > 1:
		own := b.Shard.Of(limit, seed)
		return own.Count - r.ChainIDs.Overlap(own)
	case limit == 0 && r.Estimated():
		limit = b.Walks.mostWalkers(r)
	case limit == 0:
		limit = ceilDiv(b.MaxBits, uint64(r.Chain.Counted)*uint64(r.Shape().InfoBits()))
	}
	return limit - min(limit, r.Chains)
}

// halfWidth is the interval's longer arm, as a share of the BER.
func halfWidth(r *Result) float64 {
	low, high := r.Interval()
	return max(high/r.BER()-1, 1-low/r.BER())
}

// verdict returns why the point has ended, or Running.
func (b Budget) verdict(r *Result, seed uint64) Status {
	exhausted := b.chainsLeft(r, seed) == 0
	switch {
	case b.Blocks > 0 && !exhausted:
		return Running
	case b.Blocks > 0 && r.Chains < b.plannedChains(r.Point):
		return ShardDone
	case b.Blocks > 0:
		return BlocksDone
	case r.Estimated() && b.Walks.precise(r):
		return Precise
	case r.FailedChains >= MinFailedChains && r.BlockErrors >= b.MinErrors && halfWidth(r) <= b.Precision:
		return Precise
	case exhausted:
		return BitLimit
	case b.MaxTime > 0 && (r.Chains > 0 || r.Estimated()) && r.Seconds >= b.MaxTime.Seconds():
		return TimeLimit
	}
	return Running
}

// Progress estimates the share of a point's work that is done.
func (b Budget) Progress(r *Result, seed uint64) float64 {
	if r.Chains == 0 {
		return 0
	}
	share := float64(r.Chains) / float64(r.Chains+b.chainsLeft(r, seed))
	if b.Blocks > 0 {
		return share
	}
	if b.MaxTime > 0 {
		share = max(share, r.Seconds/b.MaxTime.Seconds())
	}
	if r.Estimated() {
		share = max(share, b.Walks.progress(r))
	}
	if r.BitErrors > 0 {
		// The interval narrows with the square root of the work: about 2/sqrt(events).
		needed := max(4/(b.Precision*b.Precision)+4/b.Precision, r.Events()*1.01)
		// It also has to leave room for the bursts that were not seen.
		roomy := float64(r.BitErrors) * b.Precision / (unseenBursts * float64(r.unseen().Bits))
		share = max(share, min(r.Events()/needed, roomy, float64(r.FailedChains)/MinFailedChains, float64(r.BlockErrors)/float64(b.MinErrors)))
	}
	return min(share, 1)
}
