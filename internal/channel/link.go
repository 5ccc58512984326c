package channel

import (
	"slices"
	"sync"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// Shape is the size of a code's blocks.
type Shape interface {
	BlockBits() int
	InfoBits() int
}

// Code is what a channel knows of the blocks that it carries.
type Code interface {
	Shape
	// InfoIndex returns the number of a block's i-th information bit.
	InfoIndex(i int) int
}

// Uncoded is the Code of blocks with so many bits and no parity.
type Uncoded int

// BlockBits is the number itself.
func (u Uncoded) BlockBits() int { return int(u) }

// InfoBits is all bits.
func (u Uncoded) InfoBits() int { return int(u) }

// InfoIndex is i.
func (Uncoded) InfoIndex(i int) int { return i }

// Channel holds the tables for one model, code and way of marking.
// Goroutines share it, each through its own Link or Sampler.
type Channel struct {
	model   Model
	code    Code
	marking quant.Config
	// reorders says that a Sampler must move bits from the line to their places.
	reorders bool
	// A run needs only one of these, so each is built on first use.
	demapper func() *demapper
	law      func() *law
}

// New prepares a channel for a code's blocks.
func New(model Model, code Code, marking quant.Config) *Channel {
	pam := model.Constellation()
	return &Channel{
		model:    model,
		code:     code,
		marking:  marking,
		reorders: model.Reorders(),
		demapper: sync.OnceValue(func() *demapper { return newDemapper(pam) }),
		law: sync.OnceValue(func() *law {
			if model.Kind == BSC {
				return newBSCLaw(model.Crossover)
			}
			return newLaw(pam.Bits, pam.Outcomes(marking))
		}),
	}
}

// LineCount counts the wrong hard decisions before an inner decoder, among so many bits.
type LineCount struct{ Bits, Errors uint64 }

// Link sends random information, in the blocks of one chain at a time.
type Link struct {
	// Line counts from the start of the chain. It stays zero without an inner code.
	Line LineCount

	marking   quant.Config
	blockBits int
	medium    Medium
	// decide, unless nil, gives the hard decisions faster than the LLRs would, for a decoder that needs no more.
	decide func(decisions bitvec.Vector)
	// underway has the blocks that have been sent and not yet received.
	underway queue[uint64]
	llrs     []float32
}

// NewLink returns a link that draws from random. Unless encode is nil, it overwrites each block's parity.
func (c *Channel) NewLink(random *rng.Stream, encode func(block bitvec.Vector)) *Link {
	n := c.code.BlockBits()
	l := &Link{marking: c.marking, blockBits: n, llrs: quant.NewLLRs(n)}
	s := Setup{Model: c.model, BlockBits: n, Random: random, code: c.code, line: &l.Line}
	s.encode = func(block bitvec.Vector) {
		if encode != nil {
			encode(block)
		}
		copy(l.underway.push(len(block)), block)
	}
	block := bitvec.New(n)
	s.Next = func() bitvec.Vector {
		random.Fill(block)
		s.encode(block)
		return block
	}
	onBits := slices.DeleteFunc(c.model.InUse(), func(s *Stage) bool { return s.Bits == nil })
	l.medium = c.newMedium(onBits, s)
	switch bare := l.medium.(type) {
	case *binarySymmetric:
		l.decide = bare.flip
	case antipodal:
		if c.marking.Detail == quant.HardDecisions {
			l.decide = bare.decider()
		}
	}
	return l
}

// newMedium puts stages on bits around the line, the first outermost.
func (c *Channel) newMedium(stages []*Stage, s Setup) Medium {
	switch {
	case len(stages) > 0:
		return stages[0].Bits(s, func(blockBits int, next Source) Medium {
			rest := s
			rest.BlockBits, rest.Next = blockBits, next
			return c.newMedium(stages[1:], rest)
		})
	case s.Kind == BSC:
		return newBinarySymmetric(s, c.law())
	case s.Kind == Measured:
		return &replay{Setup: s}
	case s.PAM == 2:
		return newAntipodal(s)
	}
	return newMultilevel(s, c.demapper())
}

// Restart begins a chain. The key is common to the chains of a run, and
// blocksBefore is the total length of the chains before this one.
func (l *Link) Restart(run rng.Key, blocksBefore uint64) {
	l.Line = LineCount{}
	l.underway.clear()
	l.medium.Restart(Start{run, blocksBefore * uint64(l.blockBits)})
}

// Receive fills the next received block. It returns the one that was sent, until the next call.
func (l *Link) Receive(received *quant.Block) (sent bitvec.Vector) {
	if l.decide != nil {
		received.Sparse = false
		l.decide(received.Bits)
		return l.underway.pop()
	}
	sent, _ = l.ReceiveLLRs(received)
	return sent
}

// receiveErrors is Receive for a caller that wants no sent block. It lists the wrong decisions in received.Errors.
func (l *Link) receiveErrors(received *quant.Block) {
	wrong := l.Receive(received)
	wrong.Xor(wrong, received.Bits)
	received.Errors = wrong.Ones(received.Errors, l.blockBits)
}

// ReceiveLLRs is Receive, and also returns the LLRs. They are followed by padding.
func (l *Link) ReceiveLLRs(received *quant.Block) (sent bitvec.Vector, llrs []float32) {
	l.medium.Receive(l.llrs)
	l.marking.Receive(received, l.llrs)
	return l.underway.pop(), l.llrs
}
