package ladder

import (
	"math"
	"slices"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/window"
)

// noise is all that is random about one block. It never changes once it is made, so states may share it.
type noise struct {
	// sent is in the order of sending, and its Bits are the errors. received is the same after the interleaver.
	sent, received *quant.Block
	// key seeds the decoder's own random choices while this block is the newest.
	key rng.Key
	// symbols counts the symbols of each grade.
	symbols [grades]int
}

// pushInto decodes the block, and returns the one that leaves the window.
func (n *noise) pushInto(w *window.Window) bitvec.Vector {
	w.Key = n.key
	return w.Push(n.received)
}

// state is the noise of a chain, block by block. It never changes either.
type state []*noise

// with returns a state in which the blocks from first up to end are changed.
func (s state) with(first, end int, change func(block int, old *noise) *noise) state {
	other := slices.Clone(s)
	for block := first; block < end; block++ {
		other[block] = change(block, s[block])
	}
	return other
}

// source makes noise, symbol by symbol.
type source struct {
	system.System
	tails   *tails
	random  *rng.Stream
	sampler *channel.Sampler
	// A last symbol that reaches past the block is not among the whole ones. It is the real channel's on every rung.
	symbolBits, wholeSymbols int
	// orders has, for each block of the chain, the place of each bit that is sent. It is nil without an interleaver.
	orders [][]uint32
	// donor is an ordinary block, whose symbols from donated on have not been used.
	donor   *quant.Block
	donated int

	// scratch
	fresh, symbol *quant.Block
	picked        bitvec.Vector
	llrs          []float32
	positions     []uint32
}

func newSource(s system.System, snr float64, t *tails, random *rng.Stream) *source {
	symbolBits, blockBits := s.Constellation(snr).Bits, s.Code.BlockBits()
	inOrder := s.InOrder()
	return &source{
		System:       s,
		tails:        t,
		random:       random,
		sampler:      inOrder.NewSampler(snr, random),
		symbolBits:   symbolBits,
		wholeSymbols: blockBits / symbolBits,
		donor:        s.NewBlock(),
		donated:      blockBits,
		fresh:        s.NewBlock(),
		symbol:       quant.NewBlock(symbolBits, s.Detail()),
		picked:       bitvec.New(blockBits + 64),
		llrs:         quant.NewLLRs(symbolBits),
		positions:    s.NewBlock().Errors,
	}
}

// drawInterleavers draws those of a chain. A population keeps them: each is drawn
// fairly, so the estimate stays unbiased, and one fails about as often as any other.
func (s *source) drawInterleavers(blocks int) {
	for len(s.orders) < blocks && s.Interleaved() {
		order := make([]uint32, s.Code.BlockBits())
		for bit := range order {
			order[bit] = uint32(bit)
		}
		s.random.Shuffle(order, len(order))
		s.orders = append(s.orders, order)
	}
}

// drawOrdinary fills a block from the real channel.
func (s *source) drawOrdinary(b *quant.Block) {
	s.sampler.Draw(b)
	clear(b.Bits)
	for _, bit := range b.Errors {
		b.Bits.Flip(int(bit))
	}
}

// eachPicked visits each number below n with some probability.
func (s *source) eachPicked(n int, probability float64, visit func(i int)) {
	const gapsPayBelow = 0.1 // a geometric gap costs a logarithm
	if probability > gapsPayBelow {
		for i := range n {
			if s.random.Uniform() < probability {
				visit(i)
			}
		}
		return
	}
	meanGap := -1 / math.Log1p(-probability)
	for i := -1; probability > 0; {
		i += 1 + int(min(-math.Log(s.random.Uniform())*meanGap, float64(n)))
		if i >= n {
			return
		}
		visit(i)
	}
}

// eachWrong visits a block's wrong symbols, as they are at the start.
func (s *source) eachWrong(b *quant.Block, visit func(symbol int)) {
	splitter := bitvec.NewSplitter(s.symbolBits)
	last := -1
	for _, bit := range b.Bits.Ones(s.positions, s.wholeSymbols*s.symbolBits) {
		symbol, _ := splitter.Split(bit)
		if int(symbol) != last {
			last = int(symbol)
			visit(last)
		}
	}
}

func (s *source) gradeOf(b *quant.Block, symbol int) grade {
	found := right
	for bit := symbol * s.symbolBits; bit < (symbol+1)*s.symbolBits; bit++ {
		switch {
		case b.Bits.Bit(bit) == 0:
		case s.tails.reachesCut(b, bit):
			return strong
		default:
			found = weak
		}
	}
	return found
}

// makeRight draws a symbol anew, as a right one.
func (s *source) makeRight(b *quant.Block, symbol int) {
	for {
		s.donated++
		if s.donated >= s.wholeSymbols {
			s.drawOrdinary(s.donor)
			s.donated = 0
		}
		if s.gradeOf(s.donor, s.donated) == right {
			s.copySymbol(b, symbol, s.donor, s.donated)
			return
		}
	}
}

// makeWrong draws a symbol anew, as an error that is weak or strong with the given odds.
func (s *source) makeWrong(b *quant.Block, symbol int, odds byGrade) {
	g := weak
	if s.random.Uniform()*(odds[weak]+odds[strong]) < odds[strong] {
		g = strong
	}
	if s.Detail() == quant.HardDecisions {
		s.symbol.Bits[0] = uint64(s.tails.draw(g, nil, s.random))
	} else {
		wrong := s.tails.draw(g, s.llrs[:s.symbolBits], s.random)
		s.tails.marking.Receive(s.symbol, s.llrs)
		s.symbol.Bits[0] = uint64(wrong)
	}
	s.copySymbol(b, symbol, s.symbol, 0)
}

func (s *source) copySymbol(to *quant.Block, place int, from *quant.Block, symbol int) {
	for i := range s.symbolBits {
		target, bit := place*s.symbolBits+i, symbol*s.symbolBits+i
		to.Bits.Set(target, from.Bits.Bit(bit))
		to.CopySoft(target, from, bit)
	}
}

func copyOf(b *quant.Block) *quant.Block {
	return &quant.Block{
		Bits:        slices.Clone(b.Bits),
		HUB:         slices.Clone(b.HUB),
		HRB:         slices.Clone(b.HRB),
		Reliability: slices.Clone(b.Reliability),
	}
}

// finish counts the grades of a block of the chain, lists its errors, and interleaves it.
func (s *source) finish(block int, sent *quant.Block, key rng.Key) *noise {
	n := &noise{sent: sent, received: sent, key: key}
	s.eachWrong(sent, func(symbol int) { n.symbols[s.gradeOf(sent, symbol)]++ })
	n.symbols[right] = s.wholeSymbols - n.symbols[weak] - n.symbols[strong]

	errors := slices.Clone(sent.Bits.Ones(s.positions, s.Code.BlockBits()))
	if s.orders != nil {
		order := s.orders[block]
		n.received = s.interleaved(sent, order)
		for i, bit := range errors {
			errors[i] = order[bit]
		}
	}
	n.received.Errors = errors
	n.received.Sparse = true
	return n
}

// interleaved returns a block with the soft information of another in its places.
func (s *source) interleaved(sent *quant.Block, order []uint32) *quant.Block {
	b := new(quant.Block)
	if sent.HUB != nil {
		b.HUB, b.HRB = s.Code.NewBlock(), s.Code.NewBlock()
		for bit, place := range order {
			b.HUB[place/64] |= uint64(sent.HUB.Bit(bit)) << (place % 64)
			b.HRB[place/64] |= uint64(sent.HRB.Bit(bit)) << (place % 64)
		}
	}
	if sent.Reliability != nil {
		b.Reliability = make([]float32, len(sent.Reliability))
		for bit, place := range order {
			b.Reliability[place] = sent.Reliability[bit]
		}
	}
	return b
}
