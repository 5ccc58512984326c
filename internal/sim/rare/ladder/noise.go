package ladder

import (
	"math"
	"slices"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/window"
)

// noise is all that is random about one block. It never changes once it is made, so states may share it.
type noise struct {
	// sent is in the order of sending, and its Bits are the errors. received has the same bits in their places.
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

// source makes noise, symbol by symbol. Behind an inner code, a symbol is one of its units.
type source struct {
	system.System
	tails   *tails
	random  *rng.Stream
	sampler *channel.Sampler
	// A last symbol that reaches past the block is not among the whole ones. It is the real channel's on every rung.
	symbolBits, wholeSymbols int
	// lineBits is the length of a block that is sent.
	lineBits int
	// orders has, for each block of the chain, the place of each bit that is sent. It is nil if they stay put.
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
	symbolBits, lineBits := s.Constellation(snr).Bits, s.LineBits()
	if s.Clusters != nil {
		symbolBits = channel.UnitBits
	}
	return &source{
		System:       s,
		tails:        t,
		random:       random,
		sampler:      s.NewLineSampler(snr, random),
		symbolBits:   symbolBits,
		wholeSymbols: lineBits / symbolBits,
		lineBits:     lineBits,
		donor:        quant.NewBlock(lineBits, s.Detail()),
		donated:      lineBits,
		fresh:        quant.NewBlock(lineBits, s.Detail()),
		symbol:       quant.NewBlock(symbolBits, s.Detail()),
		picked:       bitvec.New(lineBits + 64),
		llrs:         quant.NewLLRs(symbolBits),
		positions:    make([]uint32, lineBits+bitvec.OnesSlack),
	}
}

// drawOrders draws those of a chain. A population keeps them: each interleaver is drawn
// fairly, so the estimate stays unbiased, and one fails about as often as any other.
func (s *source) drawOrders(blocks int) {
	for len(s.orders) < blocks && s.Line.Reorders() {
		places := make([]uint32, s.lineBits)
		s.Line.NewOrder(s.Code, 1).Draw(places, s.random)
		s.orders = append(s.orders, places)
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

// eachWrong visits the whole symbols that hold some wrong bits, which are in rising order.
func (s *source) eachWrong(wrongBits []uint32, visit func(symbol int)) {
	splitter := bitvec.NewSplitter(s.symbolBits)
	last := -1
	for _, bit := range wrongBits {
		symbol, _ := splitter.Split(bit)
		if int(symbol) != last && int(symbol) < s.wholeSymbols {
			last = int(symbol)
			visit(last)
		}
	}
}

// wrongBits lists the errors of a block that is sent. The list lasts until the next call.
func (s *source) wrongBits(b *quant.Block) []uint32 { return b.Bits.Ones(s.positions, s.lineBits) }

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

// gradeOfWrong is gradeOf for a symbol that is known to be wrong.
func (s *source) gradeOfWrong(b *quant.Block, symbol int) grade {
	if s.tails.cut == 0 {
		return strong
	}
	return s.gradeOf(b, symbol)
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
	switch {
	case s.Clusters != nil:
		s.Clusters.DrawWrong(s.symbol.Bits, s.random)
	case s.Detail() == quant.HardDecisions:
		s.symbol.Bits[0] = uint64(s.tails.draw(g, nil, s.random))
	default:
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

// finish counts the grades of a block of the chain, lists its errors, and puts its bits in their places.
func (s *source) finish(block int, sent *quant.Block, key rng.Key) *noise {
	n := &noise{sent: sent, received: sent, key: key}
	errors := slices.Clone(s.wrongBits(sent))
	s.eachWrong(errors, func(symbol int) { n.symbols[s.gradeOfWrong(sent, symbol)]++ })
	n.symbols[right] = s.wholeSymbols - n.symbols[weak] - n.symbols[strong]

	if s.orders != nil {
		order := s.orders[block]
		n.received = s.inPlaces(sent, order)
		for i, bit := range errors {
			errors[i] = order[bit]
		}
		isFilling := func(place uint32) bool { return int(place) >= s.Code.BlockBits() }
		errors = slices.DeleteFunc(errors, isFilling)
	}
	n.received.Errors = errors
	n.received.Sparse = true
	return n
}

// inPlaces returns a block with the soft information of another in its places.
func (s *source) inPlaces(sent *quant.Block, order []uint32) *quant.Block {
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
		b.Reliability = b.Reliability[:simd.Padded(s.Code.BlockBits())]
	}
	return b
}
