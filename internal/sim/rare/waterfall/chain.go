package waterfall

import (
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/window"
)

// Chain is the short chain on which a goroutine decodes its walkers' states.
//
// It is cut into stages of one span each. The blocks that leave the window during the last stage are the counted ones.
// A state's weight is their number of wrong information bits, or 0 unless they are in the onset of a burst.
type Chain struct {
	system.System
	span, stages int
	// onset is how many stages at the start of a burst have a weight. A burst has ended after a gap of so many clean ones.
	onset, gap int
	// watched is the first stage whose errors matter.
	watched int

	key    rng.Key // of the decoder's own draws
	window *window.Window
	// received is the present state as the decoder gets it, and proposed is one stage of another state.
	received, proposed []*quant.Block
	// saved[i] is the window before stage i*stride of the present state, for i below valid.
	saved         []*window.Window
	stride, valid int
	ones          []uint32 // scratch
}

// NewChain returns a chain that is long enough to forget its clean start.
func NewChain(s system.System) *Chain {
	c := &Chain{System: s, span: s.Code.Span, stages: 1, onset: 1, window: s.NewWindow()}
	if s.Code.Windowed() {
		const leastLead, leastOnset = 14, 4
		delay := (c.window.Delay() + c.span - 1) / c.span
		c.gap, c.onset = delay+1, max(leastOnset, delay/2)
		c.stages = max(leastLead, 3*c.gap/2) + 1 + delay
		c.watched = (c.window.Delay() + s.WeakBlocks()) / c.span
	}
	for range c.blocks() {
		c.received = append(c.received, s.NewBlock())
	}
	for range c.span {
		c.proposed = append(c.proposed, s.NewBlock())
	}
	c.stride, c.ones = c.savingStride(), s.NewBlock().Errors
	c.saved = make([]*window.Window, (c.stages-1)/c.stride+1)
	for i := range c.saved {
		c.saved[i] = s.NewWindow()
	}
	return c
}

// RoomForWindows bounds the bytes of the windows that a chain saves, beyond the first.
const RoomForWindows = 64 << 20

// savingStride is 1 unless a window for each stage would take too much memory. It changes no result.
func (c *Chain) savingStride() int {
	return 1 + int(c.Decoder.WindowBytes(c.Code.Shape)*int64(c.stages)/RoomForWindows)
}

func (c *Chain) blocks() int { return c.stages * c.span }

// ofStage returns the part of a list, with an item for each block, that belongs to a stage.
func ofStage[T any](c *Chain, items []T, stage int) []T { return items[stage*c.span:][:c.span] }

// push decodes a stage, and counts the wrong information bits that leave the window.
func (c *Chain) push(blocks []*quant.Block) (errors int) {
	for _, block := range blocks {
		errors += c.Errors(c.window.Push(block))
	}
	return errors
}

// finish decodes from a stage to the end, with each stage's blocks from next, and returns the weight.
func (c *Chain) finish(first int, next func(stage int) []*quant.Block) (weight int) {
	for stage := first; stage < c.stages; stage++ {
		if weight = c.push(next(stage)); weight > 0 && stage >= c.watched && stage < c.stages-c.onset {
			return 0
		}
	}
	return weight
}

// propose receives one stage's noise.
func (c *Chain) propose(m medium, stage []noise) []*quant.Block {
	for i, block := range c.proposed {
		m.receive(block, &stage[i])
	}
	return c.proposed
}

// weigh returns the weight of any state, and leaves the present one alone.
func (c *Chain) weigh(m medium, s state) int {
	c.window.Reset(c.key)
	return c.finish(0, func(stage int) []*quant.Block { return c.propose(m, ofStage(c, s, stage)) })
}

// load makes a state the present one.
func (c *Chain) load(m medium, s state) {
	for i, block := range c.received {
		m.receive(block, &s[i])
	}
	c.saved[0].Reset(c.key)
	c.valid = 1
}

// rewind brings the window to where the present state has it before a stage.
func (c *Chain) rewind(stage int) {
	from := min(stage/c.stride, c.valid-1)
	c.window.CopyFrom(c.saved[from])
	for done := from * c.stride; done < stage; {
		c.push(ofStage(c, c.received, done))
		if done++; done == c.valid*c.stride {
			c.saved[c.valid].CopyFrom(c.window)
			c.valid++
		}
	}
}

// weighChange returns the weight that the present state would have with other noise in one stage.
func (c *Chain) weighChange(m medium, changed int, other []noise) int {
	c.rewind(changed)
	return c.finish(changed, func(stage int) []*quant.Block {
		if stage == changed {
			return c.propose(m, other)
		}
		return ofStage(c, c.received, stage)
	})
}

// keepChange makes the change that was just weighed part of the present state.
func (c *Chain) keepChange(changed int) {
	blocks := ofStage(c, c.received, changed)
	for i := range blocks {
		blocks[i], c.proposed[i] = c.proposed[i], blocks[i]
	}
	c.valid = min(c.valid, changed/c.stride+1)
}
