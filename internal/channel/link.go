package channel

import (
	"slices"
	"sync"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// Channel holds the tables for one model, block size and way of marking.
// Goroutines share it, each through its own Link or Sampler.
type Channel struct {
	model     Model
	blockBits int
	marking   quant.Config
	// A run needs only one of these, so each is built on first use.
	demapper func() *demapper
	law      func() *law
}

// New prepares a channel for blocks of the given size.
func New(model Model, blockBits int, marking quant.Config) *Channel {
	pam := model.Constellation()
	return &Channel{
		model:     model,
		blockBits: blockBits,
		marking:   marking,
		demapper:  sync.OnceValue(func() *demapper { return newDemapper(pam) }),
		law: sync.OnceValue(func() *law {
			if model.Kind == BSC {
				return newBSCLaw(model.Crossover)
			}
			return newLaw(pam.Bits, pam.Outcomes(marking))
		}),
	}
}

// Link sends the blocks of one chain at a time.
type Link struct {
	marking quant.Config
	medium  Medium
	llrs    []float32
}

// NewLink returns a link that draws from random.
func (c *Channel) NewLink(random *rng.Stream) *Link {
	onBits := slices.DeleteFunc(c.model.InUse(), func(s *Stage) bool { return s.Bits == nil })
	medium := c.newMedium(onBits, Setup{c.model, c.blockBits, random})
	return &Link{c.marking, medium, quant.NewLLRs(c.blockBits)}
}

// newMedium puts stages on bits around the line, the first outermost.
func (c *Channel) newMedium(stages []*Stage, s Setup) Medium {
	switch {
	case len(stages) > 0:
		return stages[0].Bits(s, func(blockBits int) Medium {
			return c.newMedium(stages[1:], Setup{s.Model, blockBits, s.Random})
		})
	case s.Kind == BSC:
		return newBinarySymmetric(s, c.law())
	case s.Kind == Measured:
		return &replay{Trace: s.Trace, blockBits: s.BlockBits, random: s.Random}
	case s.PAM == 2:
		return newAntipodal(s)
	}
	return newMultilevel(s, c.demapper())
}

// Restart begins a chain. The key is common to the chains of a run, and
// blocksBefore is the total length of the chains before this one.
func (l *Link) Restart(run rng.Key, blocksBefore uint64) { l.medium.Restart(Start{run, blocksBefore}) }

// Send transmits a block, and fills received.
func (l *Link) Send(received *quant.Block, sent bitvec.Vector) {
	if bare, ok := l.medium.(*binarySymmetric); ok {
		bare.flip(received.Bits, sent) // which is faster than going through LLRs
		return
	}
	l.SendForLLRs(received, sent)
}

// SendForLLRs is Send, and also returns the LLRs, until the next call. They are followed by padding.
func (l *Link) SendForLLRs(received *quant.Block, sent bitvec.Vector) []float32 {
	l.medium.Transmit(l.llrs, sent)
	l.marking.Receive(received, l.llrs)
	return l.llrs
}
