package ladder

import (
	"slices"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// This file has the ways to make one block's noise from another. Each is told the block's place in the chain,
// and the probabilities of the grades. redraw and regrade keep those; thin and thicken undo each other.

// draw returns new noise.
func (s *source) draw(block int, law byGrade) *noise {
	s.drawFresh(law)
	return s.finish(block, copyOf(s.fresh), rng.Key(s.random.Uint64()))
}

func (s *source) drawFresh(law byGrade) {
	s.drawOrdinary(s.fresh)
	if law == noErrors {
		s.removeErrors(s.fresh, s.tails.real, law)
	} else {
		s.addErrors(s.fresh, s.tails.real, law)
	}
}

// redraw returns the old noise with a random share of its symbols drawn anew, in runs as long as a row.
// A failure hangs on some of a block's words, so it survives that far more often than changes that are spread over all.
func (s *source) redraw(block int, old *noise, law byGrade, share float64) *noise {
	if share >= 1 {
		return s.draw(block, law)
	}
	s.drawFresh(law)
	b := &quant.Block{Reliability: slices.Clone(old.sent.Reliability)}
	clear(s.picked)
	runBits := max(s.Code.Columns/s.symbolBits, 1) * s.symbolBits
	s.eachPicked((s.lineBits+runBits-1)/runBits, share, func(i int) {
		first, end := i*runBits, min((i+1)*runBits, s.lineBits)
		for bit := first; bit < end; bit += 64 {
			s.picked.XorWindow(bit, bitvec.LowBits(min(end-bit, 64)))
		}
		if b.Reliability != nil {
			copy(b.Reliability[first:end], s.fresh.Reliability[first:])
		}
	})
	b.Bits = s.mix(old.sent.Bits, s.fresh.Bits)
	b.HUB = s.mix(old.sent.HUB, s.fresh.HUB)
	b.HRB = s.mix(old.sent.HRB, s.fresh.HRB)
	key := old.key
	if s.random.Uniform() < share {
		key = rng.Key(s.random.Uint64())
	}
	return s.finish(block, b, key)
}

// mix takes the picked bits from fresh, and the others from old.
func (s *source) mix(old, fresh bitvec.Vector) bitvec.Vector {
	mixed := slices.Clone(old)
	for i := range mixed {
		mixed[i] ^= (old[i] ^ fresh[i]) & s.picked[i]
	}
	return mixed
}

// regrade returns the old noise with a random share of its wrong symbols drawn anew, as wrong ones. A failure
// that hangs on a few errors can change their strength in no other way, since redrawing one of them ends it.
func (s *source) regrade(block int, old *noise, law byGrade, share float64) *noise {
	b := copyOf(old.sent)
	s.eachWrong(s.wrongBits(b), func(symbol int) {
		if s.random.Uniform() < share {
			s.makeWrong(b, symbol, law)
		}
	})
	return s.finish(block, b, old.key)
}

// thin turns noise of one law into that of a law with fewer errors.
func (s *source) thin(block int, old *noise, from, to byGrade) *noise {
	b := copyOf(old.sent)
	s.removeErrors(b, from, to)
	return s.finish(block, b, old.key)
}

func (s *source) removeErrors(b *quant.Block, from, to byGrade) {
	s.eachWrong(s.wrongBits(b), func(symbol int) {
		g := s.gradeOfWrong(b, symbol)
		if s.random.Uniform()*from[g] >= to[g] {
			s.makeRight(b, symbol)
		}
	})
}

// thicken turns noise of one law into that of a law with more errors.
func (s *source) thicken(block int, old *noise, from, to byGrade) *noise {
	b := copyOf(old.sent)
	s.addErrors(b, from, to)
	return s.finish(block, b, old.key)
}

func (s *source) addErrors(b *quant.Block, from, to byGrade) {
	added := byGrade{weak: to[weak] - from[weak], strong: to[strong] - from[strong]}
	s.eachPicked(s.wholeSymbols, (added[weak]+added[strong])/from[right], func(symbol int) {
		if s.gradeOf(b, symbol) == right {
			s.makeWrong(b, symbol, added)
		}
	})
}
