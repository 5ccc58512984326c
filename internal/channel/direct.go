package channel

import (
	"math/bits"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// Sampler draws what a decoder would receive, relative to what was sent: the errors, with marks or
// reliabilities. Symbols are equiprobable, and the bits of a symbol keep their joint distribution.
type Sampler struct {
	*Channel
	law     *law
	random  *rng.Stream
	uniform *[chunk]uint64
	indices []uint32
	scratch *quant.Block
	order   permutation // nil if interleaving changes nothing
	link    *Link       // for what has no law in a table: reliabilities, a trace, and most stages
}

// NewSampler returns a sampler that draws from random.
func (c *Channel) NewSampler(random *rng.Stream) *Sampler {
	s := &Sampler{Channel: c, random: random, scratch: quant.NewBlock(c.blockBits, quant.Marks)}
	s.indices = make([]uint32, c.blockBits+bitvec.OnesSlack)
	if c.marking.Detail == quant.Reliabilities || c.model.Kind == Measured || c.model.UnknownLaw() != nil {
		s.link = c.NewLink(random)
		return s
	}
	s.law = c.law()
	s.uniform = new([chunk]uint64)
	if c.model.Has(Interleave) && c.model.PAM > 2 {
		s.order = make(permutation, c.blockBits)
	}
	return s
}

// Restart begins a chain, as Link.Restart does.
func (s *Sampler) Restart(run rng.Key, blocksBefore uint64) {
	s.order.reset()
	if s.link != nil {
		s.link.Restart(run, blocksBefore)
	}
}

// Draw fills a sparse block.
func (s *Sampler) Draw(b *quant.Block) {
	switch {
	case s.link != nil:
		sent := s.scratch.Bits
		s.random.Fill(sent)
		s.link.Send(b, sent)
		sent.Xor(sent, b.Bits)
		b.Errors = sent.Ones(b.Errors, s.blockBits)
	case s.law.symbolBits == 1 && s.marking.Detail == quant.HardDecisions:
		b.Errors = s.law.wrongSymbols(b.Errors, s.blockBits, s.random)
	case s.law.symbolBits == 1:
		s.drawBits(b)
	default:
		s.drawSymbols(b)
	}
	if s.order != nil {
		s.interleave(b)
	}
	b.Sparse = true
}

// drawBits is drawSymbols for marked 1-bit symbols.
func (s *Sampler) drawBits(b *quant.Block) {
	l, hub, hrb := s.law, b.HUB, b.HRB
	l.markAsRight(hub, hrb, s.blockBits, s.uniform, s.random)
	b.Errors = l.wrongSymbols(b.Errors, s.blockBits, s.random)
	for errors := b.Errors; len(errors) > 0; {
		uniform := s.random.Unread()
		count := min(len(uniform), len(errors))
		l.markAsWrong(hub, hrb, errors[:count], uniform)
		s.random.Skip(count)
		errors = errors[count:]
	}
}

func (s *Sampler) drawSymbols(b *quant.Block) {
	l := s.law
	marked := s.marking.Detail >= quant.Marks
	if marked {
		l.markAsRight(b.HUB, b.HRB, s.blockBits, s.uniform, s.random)
	}
	errors := b.Errors[:0]
	mask := bitvec.LowBits(l.symbolBits)
	symbols := (s.blockBits + l.symbolBits - 1) / l.symbolBits
	for _, symbol := range l.wrongSymbols(s.indices, symbols, s.random) {
		first := int(symbol) * l.symbolBits
		outcome := &l.wrong[l.wrongTable.draw(s.random.Uint64())]
		if marked {
			b.HUB.XorWindow(first, b.HUB.Window(first)&mask^uint64(outcome.HUB))
			b.HRB.XorWindow(first, b.HRB.Window(first)&mask^uint64(outcome.HRB))
		}
		for wrong := outcome.Wrong; wrong != 0; wrong &= wrong - 1 {
			if i := first + bits.TrailingZeros8(wrong); i < s.blockBits {
				errors = append(errors, uint32(i))
			}
		}
	}
	b.Errors = errors
}

// interleave permutes the block at random. Right HRBs are all alike, so only the other bits need a new place.
func (s *Sampler) interleave(b *quant.Block) {
	if s.marking.Detail == quant.HardDecisions {
		s.random.Shuffle(s.order, len(b.Errors))
		copy(b.Errors, s.order)
		return
	}
	wrong, hub, hrb := s.scratch.Bits, s.scratch.HUB, s.scratch.HRB
	clear(wrong)
	for _, i := range b.Errors {
		wrong.Flip(int(i))
	}
	for i := range hrb {
		hub[i], hrb[i] = b.HUB[i], b.HRB[i]
		b.Bits[i] = wrong[i] | ^hrb[i] // the bits that move
		b.HUB[i], b.HRB[i] = 0, ^uint64(0)
	}
	moving := b.Bits.Ones(s.indices, s.blockBits)
	s.random.Shuffle(s.order, len(moving))
	errors := b.Errors[:len(b.Errors)+1]
	count := 0
	for i, from := range moving {
		to := s.order[i]
		b.HUB.Set(int(to), hub.Bit(int(from)))
		b.HRB.Set(int(to), hrb.Bit(int(from)))
		errors[count] = to
		count += int(wrong.Bit(int(from)))
	}
}
