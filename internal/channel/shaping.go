package channel

import (
	"errors"
	"fmt"
	"math/bits"

	"scc-sim/internal/param"
)

// Shaping is the option of Shaper.
var Shaping = &param.Option{
	Name: "shaping", Max: 12,
	Help: "entropy of a PAM symbol in bits, with its sign, under probabilistic amplitude shaping; " +
		"above 1 and up to log2 of the PAM order, and half that of a QAM symbol",
}

// Shaper is probabilistic amplitude shaping with an ideal matcher. The information bits that make the amplitudes are
// drawn so that the points have their priors, and the parity travels in signs.
var Shaper = &Stage{
	Name:        "shaping",
	Defaults:    param.Settings{Shaping.At(0)},
	Bits:        newShaper,
	Check:       checkShaping,
	KnownPreBER: true,
	KnownLaw:    true,
}

func checkShaping(m Model, shape Shape) error {
	entropy, symbolBits := m.Number(Shaping), m.symbolBits()
	amplitudeBits := m.LineBits(m.FrameBlocks()*shape.BlockBits()) / symbolBits * (symbolBits - 1)
	switch {
	case m.Kind != AWGN:
		return errors.New("--shaping needs a constellation, which this channel lacks; drop it, or use --snr")
	case m.PAM == 2:
		return errors.New("--shaping needs amplitudes to choose from, and 2-PAM or 4-QAM has only one; " +
			"use --pam 4 or --qam 16, or more")
	case entropy <= 1 || entropy > float64(symbolBits):
		return fmt.Errorf("--shaping %g: a symbol of %d-PAM, which is half of one of %d-QAM, "+
			"holds more than 1 bit and at most %d; give an entropy in that range",
			entropy, m.PAM, m.PAM*m.PAM, symbolBits)
	case m.Has(Inner):
		return errors.New("--shaping does not go with --inner, whose parity would spoil the amplitudes; drop one")
	case m.Has(Precode):
		return errors.New("--shaping does not go with --precode, which makes all points equally likely; drop one")
	case amplitudeBits > m.FrameBlocks()*shape.InfoBits():
		return fmt.Errorf("--shaping sends parity in signs alone, so %d-PAM needs a code rate of %d/%d or more, and "+
			"this code has %.4g; use a code of higher rate, or fewer levels",
			m.PAM, symbolBits-1, symbolBits, float64(shape.InfoBits())/float64(shape.BlockBits()))
	}
	return nil
}

func (m Model) symbolBits() int { return bits.Len(uint(m.PAM)) - 1 }

// LineBits is the length of an Order of so many bits. Under shaping, it has the filling of the last symbol.
func (m Model) LineBits(frameBits int) int {
	if !m.Has(Shaping) {
		return frameBits
	}
	symbols := (frameBits + m.symbolBits() - 1) / m.symbolBits()
	return symbols * m.symbolBits()
}

func newShaper(s Setup, newLine NewLine) Medium {
	pam := s.Constellation()
	weights := make([]float64, pam.Order/2)
	for point := range pam.Order {
		weights[pam.Label(point)>>1] += pam.Prior(point)
	}
	amplitudes := newAliasTable(weights)

	return newReorderer(s, newLine, func(r *reorderer) []uint32 {
		s.Random.Fill(r.frame)
		places := r.drawPlaces()
		for first := 0; first < len(places); first += pam.Bits {
			label := uint8(amplitudes.draw(s.Random.Uint64()))
			for i, place := range places[first+1 : first+pam.Bits] {
				r.frame.Set(int(place), label>>i)
			}
		}
		for i := range s.FrameBlocks() {
			s.encode(r.block(i))
		}
		fillAtRandom(r.block(s.FrameBlocks()-1), s.BlockBits, s.Random)
		return places
	})
}
