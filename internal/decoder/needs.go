package decoder

import (
	"cmp"

	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

func (c Config) savings() Savings {
	if c.Kind.Savings == nil {
		return Savings{}
	}
	return c.Kind.Savings(c)
}

// Needs returns what the decoder asks of the window. That follows from its Rule and its Savings.
func (c Config) Needs() window.Setup {
	detail, savings := c.Kind.Rule.reads.Detail, c.savings()
	return window.Setup{
		Blocks:      c.Int(WindowBlocks),
		Iterations:  c.AllIterations(),
		Idle:        savings.IdleRanks,
		Detail:      detail,
		NewHalfOnly: savings.NewHalfOnly,
		FlipMemory:  detail > quant.HardDecisions && !savings.NoFlipMemory,
		KnowsErrors: c.Kind.KnowsErrors,
	}
}

// Marking returns how received bits must be marked for the decoder.
func (c Config) Marking() quant.Config {
	return quant.Config{
		Detail:       c.Kind.Rule.reads.Detail,
		Scale:        c.Number(LLRScale),
		Bits:         c.Int(QuantBits),
		HRBThreshold: c.Number(HRBThreshold),
		HUBThreshold: c.Number(HUBThreshold),
	}
}

// NewWindow returns the engine with this decoder in it, for a config that has passed Check and is not External.
func (c Config) NewWindow(code *staircase.Code) *window.Window {
	return window.New(code, c.Needs(), func(w *window.Window) window.Decoder {
		steps := window.Decoder{Pass: c.Kind.Rule.newPass(w, c)}
		if c.Int(StallRemoval) == 1 {
			steps.Prepare = newStallRemoval(code.Component)
		}
		return steps
	})
}

const floatBits = 32

// WindowBytes estimates the memory that NewWindow takes.
func (c Config) WindowBytes(shape staircase.Shape) int64 {
	const statePerWord = 96 // as much as any decoder keeps
	messagesPerWord := c.Kind.Messages * (shape.Old + shape.Columns)
	return window.Bytes(shape, c.Needs(), statePerWord+messagesPerWord*floatBits/8)
}

// MemoryBits is what a hardware decoder stores for its window's bits: the decisions, and the soft information
// of the marked blocks. Syndromes and a decoder's own state for each word come on top.
func (c Config) MemoryBits(blockBits int) int64 {
	blocks := c.Delay() + 1
	markedBlocks := cmp.Or(c.savings().MarkedBlocks, blocks)
	return int64(blockBits) * int64(blocks+markedBlocks*c.softBits())
}

// softBits is what a marked bit has beside its decision: a mark or a reliability, any messages, and any flip memory.
func (c Config) softBits() int {
	bits := c.ReceivedBits() - 1 + cmp.Or(c.Int(MessageBits), floatBits)*c.Kind.Messages
	if c.Needs().FlipMemory {
		bits++
	}
	return bits
}

// ReceivedBits is what the decoder is told of a bit: its decision, and any mark or reliability.
func (c Config) ReceivedBits() int {
	detail, quantBits := c.Needs().Detail, c.Int(QuantBits)
	switch {
	case detail == quant.Marks && quantBits == 1:
		return 2
	case detail == quant.Marks:
		return 3
	case detail == quant.Reliabilities:
		return 1 + cmp.Or(quantBits, floatBits)
	}
	return 1
}
