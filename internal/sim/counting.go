package sim

import (
	"sync/atomic"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// StreamVersion must rise with any change that alters the counts of a given chain.
const StreamVersion = 1

// MinFailedChains is how many chains must have errors before their spread is trusted to end a point.
const MinFailedChains = 8

// counting is the method of full and direct sampling. Its unit is the chain, and its sums are a Tally.
type counting struct{}

func (counting) version() int { return StreamVersion }

func (counting) unitsFor(p Point, blocks uint64) uint64 {
	return ceilDiv(blocks, uint64(p.Chain.Counted))
}

func (counting) mostUnits(r *Result, b Budget) uint64 {
	return ceilDiv(b.MaxBits, uint64(r.Chain.Counted)*uint64(r.Shape().InfoBits()))
}

func (counting) precise(r *Result, b Budget) bool {
	if r.FailedChains < MinFailedChains || r.BlockErrors < b.MinErrors {
		return false
	}
	low, high := r.Interval()
	longerArm := max(high/r.BER()-1, 1-low/r.BER())
	return longerArm <= b.Precision
}

func (counting) progress(r *Result, b Budget) float64 {
	if r.BitErrors == 0 {
		return 0
	}
	// The interval narrows with the square root of the work: about 2/sqrt(events).
	needed := max(4/(b.Precision*b.Precision)+4/b.Precision, r.Events()*1.01)
	// It also has to leave room for the bursts that were not seen.
	roomy := float64(r.BitErrors) * b.Precision / (unseenBursts * float64(r.unseen().Bits))
	byChains := float64(r.FailedChains) / MinFailedChains
	byErrors := float64(r.BlockErrors) / float64(b.MinErrors)
	return min(r.Events()/needed, roomy, byChains, byErrors)
}

func (counting) ber(r *Result) float64 { return float64(r.BitErrors) / float64(r.Bits()) }

func (c counting) preBER(r *Result) float64 {
	if r.Channel.Has(channel.Inner) {
		return float64(r.Line.Errors) / float64(r.Line.Bits)
	}
	return c.innerBER(r)
}

func (counting) innerBER(r *Result) float64 {
	return float64(r.RawErrors) / float64(r.Blocks) / float64(r.Shape().BlockBits())
}

// tablesBytes is the memory of the program itself, and of the tables of the code and the channel.
const tablesBytes = 16 << 20

func (counting) memory(p Point) (shared, each int64) {
	const (
		workerBytes = 64 << 10 // a stack, a random stream and small buffers
		wordBytes   = 4        // of a list of positions, or of LLRs
	)
	// Beside its window, a worker has arrays with an entry for each bit of a block: the
	// errors, and the LLRs or the drawn positions.
	arrays := int64(3)
	if p.Decoder.Needs().Detail == quant.Reliabilities {
		arrays += 2
	}
	arrays += 2 * int64(len(p.Channel.InUse()))
	if p.Channel.Has(channel.Interleave) || p.Channel.Has(channel.Shaping) {
		const ofFrame = 6 // the list, the places of two frames, LLRs in both orders, and the bits
		arrays += ofFrame * int64(p.Channel.FrameBlocks())
	}
	shape := p.Shape()
	buffers := (arrays*wordBytes + 1) * int64(shape.BlockBits())
	if p.Decoder.IsExternal() { // what was sent waits for the program's answer; the program's own memory is unknown
		return tablesBytes, 2*buffers + int64(p.Chain.Counted)*int64(shape.BlockBits())/8 + workerBytes
	}
	// Provoking bursts borrows a worker's window, but has buffers of its own, for two blocks.
	return tablesBytes + 2*buffers, p.Decoder.WindowBytes(shape) + buffers + workerBytes
}

func (counting) prepare(p Point, run runState) (func() unitWorker, error) {
	shared, err := newTables(p)
	key := p.key(run.seed)
	if p.Decoder.IsExternal() {
		return func() unitWorker { return externalCounter{p, shared, key, run.programs, run.stop} }, err
	}
	return func() unitWorker { return counter{newWorker(p, shared), shared, key, run.stop} }, err
}

// counter runs the chains of one seed.
type counter struct {
	*worker
	shared tables
	key    rng.Key
	stop   *atomic.Bool
}

func (c counter) runUnit(chain uint64, _ func(float64)) (yield, bool) {
	tally, ok := c.run(c.key, chain, c.stop)
	return yield{Tally: tally}, ok
}

func (c counter) provoke() (BurstSize, bool) { return c.measureBursts(c.shared, c.stop) }
