package sim

import (
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare"
)

// Memory estimates, in bytes and on the high side, what the workers of a point share, and what each takes.
// A trace is left out, since it has been read by then.
func (p Point) Memory() (shared, each int64) {
	const (
		tablesBytes = 16 << 20 // the program itself, and the tables of the code and the channel
		workerBytes = 64 << 10 // a stack, a random stream and small buffers
		wordBytes   = 4        // of a list of positions, or of LLRs
	)
	// Beside its window, a worker has arrays with an entry for each bit of a block: the errors, and the LLRs or the drawn positions.
	arrays := int64(3)
	if p.Decoder.Needs().Detail == quant.Reliabilities {
		arrays += 2
	}
	if p.Channel.Interleave {
		arrays += 2
	}
	shape := p.Shape()
	buffers := (arrays*wordBytes + 1) * int64(shape.BlockBits())
	each = p.Decoder.WindowBytes(shape) + buffers + workerBytes
	if p.Estimated() {
		kept, working := rare.Memory(shape, p.Decoder, p.Channel.Interleave)
		return tablesBytes + each + kept, each + working
	}
	// Provoking bursts borrows a worker's window, but has buffers of its own, for two blocks.
	return tablesBytes + 2*buffers, each
}
