package channel

import (
	"slices"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// frameErrors draws the errors of interleaved frames. It sends random bits in order, and interleaves only the errors.
type frameErrors struct {
	link     *Link
	order    *Order
	random   *rng.Stream
	received *quant.Block
	blocks   int

	// left has, rising, the places of the errors in the frame's blocks from next on.
	left []uint32
	next int
}

func (c *Channel) newFrameErrors(random *rng.Stream) *frameErrors {
	blocks := c.model.FrameBlocks()
	frameBits := blocks * c.code.BlockBits()
	inOrder := *c
	inOrder.model, inOrder.code = c.model.With(Interleave.At(0)), Uncoded(frameBits)
	return &frameErrors{
		link:     inOrder.NewLink(random, nil),
		order:    c.model.NewOrder(c.code, blocks),
		random:   random,
		received: quant.NewBlock(frameBits, quant.HardDecisions),
		blocks:   blocks,
	}
}

func (f *frameErrors) restart(run rng.Key) {
	f.next = 0
	f.order.Reset()
	f.link.Restart(run, 0) // only a trace would ask where the chain begins
}

// draw appends the errors of the next block.
func (f *frameErrors) draw(errors []uint32) []uint32 {
	if f.next == 0 {
		f.link.receiveErrors(f.received)
		f.left = f.received.Errors
		copy(f.left, f.order.drawSome(f.left, f.random))
		slices.Sort(f.left)
	}
	first := uint32(f.next * f.order.Stride())
	for len(f.left) > 0 && f.left[0] < first+uint32(f.order.Stride()) {
		errors = append(errors, f.left[0]-first)
		f.left = f.left[1:]
	}
	f.next = (f.next + 1) % f.blocks
	return errors
}
