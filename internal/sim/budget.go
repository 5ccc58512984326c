package sim

import "time"

// Shard selects every Count-th unit from unit Index on. The zero value selects all.
type Shard struct{ Index, Count uint64 }

// MaxShards bounds Shard.Count.
const MaxShards = 10_000

func (s Shard) step() uint64 { return max(s.Count, 1) }

// Of returns the shard's part of the first units of a source.
func (s Shard) Of(units uint64, source Source) Span {
	span := Span{Source: source, First: s.Index, Step: s.step()}
	if units > s.Index {
		span.Count = (units-s.Index-1)/span.Step + 1
	}
	return span
}

// Budget says when a point ends. Limits are rounded up to whole units of work.
type Budget struct {
	// Precision is the share of the BER within which the interval must lie.
	Precision float64
	// MinErrors is the number of block errors needed as well.
	MinErrors uint64
	MaxBits   uint64
	// MaxTime, unless zero, bounds Result.Seconds.
	MaxTime   time.Duration
	Estimates WalkerBudget

	// Blocks, unless zero, is a fixed budget that replaces all the above. Only it can be sharded.
	Blocks uint64
	Shard  Shard
}

// DefaultBudget is that of a run with no options.
var DefaultBudget = Budget{Precision: 0.2, MaxBits: 1e10}

func ceilDiv(a, b uint64) uint64 { return a/b + min(a%b, 1) }

// plannedUnits is the number of units in a fixed budget, or 0.
func (b Budget) plannedUnits(p Point) uint64 {
	if b.Blocks == 0 {
		return 0
	}
	return p.method().unitsFor(p, b.Blocks)
}

// rule is what a result keeps of the budget, beside its planned units.
func (b Budget) rule() Budget {
	if b.Blocks > 0 {
		return Budget{}
	}
	b.Estimates = WalkerBudget{}
	return b
}

// MostUnits is how many units a point can take at most.
func (b Budget) MostUnits(p Point) uint64 { return b.unitsLeft(&Result{Point: p}, 0) }

// HasWorkFor reports whether a result lacks any unit that the budget allows.
func (b Budget) HasWorkFor(r *Result, seed uint64) bool { return b.unitsLeft(r, seed) > 0 }

// unitsLeft returns how many more units the point can take at most.
func (b Budget) unitsLeft(r *Result, seed uint64) uint64 {
	limit := b.plannedUnits(r.Point)
	if b.Shard.Count > 1 {
		own := b.Shard.Of(limit, r.source(seed))
		return own.Count - r.ChainIDs.Overlap(own)
	}
	if limit == 0 {
		limit = r.method().mostUnits(r, b)
	}
	return limit - min(limit, r.Units())
}

// verdict returns why the point has ended, or Running.
func (b Budget) verdict(r *Result, seed uint64) Status {
	exhausted := b.unitsLeft(r, seed) == 0
	// A first chain is always finished. But a walker may take far longer than allowed, and another program may hang.
	mayRunOut := b.MaxTime > 0 && (r.Units() > 0 || r.Estimated() || r.Decoder.IsExternal())
	switch {
	case b.Blocks > 0 && !exhausted:
		return Running
	case b.Blocks > 0 && r.Units() < b.plannedUnits(r.Point):
		return ShardDone
	case b.Blocks > 0:
		return BlocksDone
	case r.method().precise(r, b):
		return Precise
	case exhausted:
		return BitLimit
	case mayRunOut && r.Seconds >= b.MaxTime.Seconds():
		return TimeLimit
	}
	return Running
}

// Progress estimates the share of a point's work that is done.
func (b Budget) Progress(r *Result, seed uint64) float64 {
	done := float64(r.Units()) + r.Underway
	if done == 0 {
		return 0
	}
	share := done / float64(r.Units()+b.unitsLeft(r, seed))
	if b.Blocks == 0 {
		share = max(share, r.method().progress(r, b))
	}
	if b.Blocks == 0 && b.MaxTime > 0 {
		share = max(share, r.Seconds/b.MaxTime.Seconds())
	}
	return min(share, 1)
}
