package channel

import (
	"math/bits"
	"slices"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// Sampler draws what a decoder would receive, relative to what was sent: the errors, with marks or
// reliabilities. Symbols are independent, and the bits of a symbol keep their joint distribution.
type Sampler struct {
	marking quant.Config
	random  *rng.Stream
	// lineBits is blockBits, and any filling that the order has.
	blockBits, lineBits int

	// One of these four draws the block.
	law      *law
	clusters *Clusters
	frames   *frameErrors
	link     *Link // for what has no law in a table: reliabilities, a trace, and most stages
	// order then moves its bits from the line to their places. It is nil if they are there.
	order *Order

	uniform *[chunk]uint64
	indices []uint32
	// onLine is a block before it is reordered, and moving has the bits of it that need a new place.
	onLine *quant.Block
	moving bitvec.Vector
}

func (c *Channel) newSampler(random *rng.Stream) *Sampler {
	n := c.model.LineBits(c.code.BlockBits())
	return &Sampler{
		marking:   c.marking,
		random:    random,
		blockBits: c.code.BlockBits(),
		lineBits:  n,
		indices:   make([]uint32, n+bitvec.OnesSlack),
		onLine:    quant.NewBlock(n, quant.Marks),
		moving:    bitvec.New(n),
	}
}

// NewSampler returns a sampler that draws from random.
func (c *Channel) NewSampler(random *rng.Stream) *Sampler {
	s, m := c.newSampler(random), c.model
	switch {
	case m.HasLaw() && c.marking.Detail < quant.Reliabilities:
		s.law = c.law()
		s.uniform = new([chunk]uint64)
		if c.reorders {
			s.order = m.NewOrder(c.code, 1)
		}
	case c.marking.Detail == quant.HardDecisions && m.Has(Interleave) && !m.Has(Shaping) && m.Kind != Measured:
		s.frames = c.newFrameErrors(random)
	default:
		s.link = c.NewLink(random, nil)
	}
	return s
}

// NewClusterSampler is NewSampler for an inner code whose errors have been measured.
func (c *Channel) NewClusterSampler(clusters *Clusters, random *rng.Stream) *Sampler {
	s := c.newSampler(random)
	s.clusters = clusters
	if c.reorders {
		s.order = c.model.NewOrder(c.code, 1)
	}
	return s
}

// Restart begins a chain, as Link.Restart does.
func (s *Sampler) Restart(run rng.Key, blocksBefore uint64) {
	if s.order != nil {
		s.order.Reset()
	}
	if s.frames != nil {
		s.frames.restart(run)
	}
	if s.link != nil {
		s.link.Restart(run, blocksBefore)
	}
}

// Line is that of a Link.
func (s *Sampler) Line() LineCount {
	switch {
	case s.frames != nil:
		return s.frames.link.Line
	case s.link != nil:
		return s.link.Line
	}
	return LineCount{}
}

// Draw fills a sparse block.
func (s *Sampler) Draw(b *quant.Block) {
	switch {
	case s.order == nil:
		s.drawInOrder(b)
	case s.marking.Detail == quant.HardDecisions:
		s.drawInOrder(b)
		copy(b.Errors, s.order.drawSome(b.Errors, s.random))
	default:
		s.drawInOrder(s.onLine)
		s.reorderMarks(b, s.onLine)
	}
	if s.lineBits > s.blockBits {
		isFilling := func(bit uint32) bool { return int(bit) >= s.blockBits }
		b.Errors = slices.DeleteFunc(b.Errors, isFilling)
	}
	b.Sparse = true
}

func (s *Sampler) drawInOrder(b *quant.Block) {
	switch {
	case s.link != nil:
		s.link.receiveErrors(b)
	case s.frames != nil:
		b.Errors = s.frames.draw(b.Errors[:0])
	case s.clusters != nil:
		b.Errors = s.clusters.draw(b.Errors[:0], s.indices, s.blockBits, s.random)
	case s.law.symbolBits == 1 && s.marking.Detail == quant.HardDecisions:
		b.Errors = s.law.wrongSymbols(b.Errors, s.blockBits, s.random)
	case s.law.symbolBits == 1:
		s.drawBits(b)
	default:
		s.drawSymbols(b)
	}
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
		l.markAsRight(b.HUB, b.HRB, s.lineBits, s.uniform, s.random)
	}
	errors := b.Errors[:0]
	mask := bitvec.LowBits(l.symbolBits)
	symbols := (s.lineBits + l.symbolBits - 1) / l.symbolBits
	for _, symbol := range l.wrongSymbols(s.indices, symbols, s.random) {
		first := int(symbol) * l.symbolBits
		outcome := &l.wrong[l.wrongTable.draw(s.random.Uint64())]
		if marked {
			b.HUB.XorWindow(first, b.HUB.Window(first)&mask^uint64(outcome.HUB))
			b.HRB.XorWindow(first, b.HRB.Window(first)&mask^uint64(outcome.HRB))
		}
		for wrong := outcome.Wrong; wrong != 0; wrong &= wrong - 1 {
			if i := first + bits.TrailingZeros8(wrong); i < s.lineBits {
				errors = append(errors, uint32(i))
			}
		}
	}
	b.Errors = errors
}

// reorderMarks moves the bits from the line to their places in a block.
// Right HRBs are all alike, so only the other bits need a new place.
func (s *Sampler) reorderMarks(b, onLine *quant.Block) {
	wrong, hub, hrb := onLine.Bits, onLine.HUB, onLine.HRB
	clear(wrong)
	for _, i := range onLine.Errors {
		wrong.Flip(int(i))
	}
	for i := range s.moving {
		s.moving[i] = wrong[i] | ^hrb[i]
	}
	for i := range b.HRB {
		b.HUB[i], b.HRB[i] = 0, ^uint64(0)
	}
	moving := s.moving.Ones(s.indices, s.lineBits)
	places := s.order.drawSome(moving, s.random)
	errors := b.Errors[:len(onLine.Errors)+1]
	count := 0
	for i, from := range moving {
		to := places[i]
		b.HUB.Set(int(to), hub.Bit(int(from)))
		b.HRB.Set(int(to), hrb.Bit(int(from)))
		errors[count] = to
		count += int(wrong.Bit(int(from)))
	}
	b.Errors = errors[:count]
}
