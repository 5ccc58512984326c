package datafile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"slices"
)

// hexSample is the first words of a hex file without our first line. They often show how wide the words are,
// and whether their digits are hexadecimal at all.
type hexSample struct {
	words []hexDigits
	// Each word has so many digits. isBinary says that all are 0 or 1, and ones counts the latter.
	digits, ones int
	isBinary     bool
	// usedBits is the width up to the highest bit that is ever set.
	usedBits int
}

// sampleHex reads up to any fault, which the reader will meet too. The last word may be cut short.
func sampleHex(head []byte) hexSample {
	s := hexSource{text: bufio.NewReader(bytes.NewReader(head))}
	h := hexSample{digits: 1, isBinary: true}
	for s.readWord() == nil && len(s.word) > 0 && (h.words == nil || len(s.word) == h.digits) {
		h.digits = len(s.word)
		h.words = append(h.words, slices.Clone(s.word))
		h.isBinary = h.isBinary && s.word.areBinary()
		h.ones += bytes.Count(s.word, []byte{1})
		h.usedBits = max(h.usedBits, s.word.usedBits(4))
	}
	return h
}

func (h hexSample) share(holds func(word hexDigits) bool) float64 {
	return float64(countOf(h.words, holds)) / float64(len(h.words))
}

func (h hexSample) shareOfOnes(bit int) float64 {
	return h.share(func(word hexDigits) bool { return word.bit(4, bit) == 1 })
}

// isDense reports whether the used bits are all often set, as those of data are.
func (h hexSample) isDense() bool {
	const often = 0.1
	for bit := range h.usedBits {
		if h.shareOfOnes(bit) < often {
			return false
		}
	}
	return h.usedBits > 0
}

// looksSigned reports whether the two highest bits nearly always agree, as in small numbers of both signs.
func (h hexSample) looksSigned() bool {
	const narrowest, widest, rarestSign, nearlyAlways = 5, 32, 0.2, 0.9
	if h.usedBits < narrowest || h.usedBits > widest || len(h.words) < 2*fewestRowsToJudge {
		return false
	}
	top := h.usedBits - 1
	negative := h.shareOfOnes(top)
	agreeing := h.share(func(word hexDigits) bool { return word.bit(4, top) == word.bit(4, top-1) })
	return negative > rarestSign && negative < 1-rarestSign && agreeing > nearlyAlways
}

// settleWidth finds how the words hold their values, for blocks with rows of some length.
func (s *hexSource) settleWidth(h hexSample, options Options, columns int) error {
	const provingOnes = 16 // among hexadecimal digits, one in eight is below 2
	surelyBinary := h.isBinary && h.ones >= provingOnes
	declaredBinary := h.isBinary && h.digits > 1 && h.digits == options.HexBits
	canJudge := len(h.words) >= fewestRowsToJudge
	s.Bits = 4 * h.digits
	s.wordDigits = h.digits
	unused := s.Bits - h.usedBits
	mayBeCounter := options.Content == Information && unused >= 4 // which leaves whole digits at zero
	switch {
	case declaredBinary, options.HexBits == 0 && surelyBinary && h.usedBits > 1:
		s.Bits, s.digitBits = h.digits, 1
	case options.HexBits > 0:
		s.Bits = options.HexBits
		s.wordDigits = 0
	case s.Content == LLRs && canJudge && unused > 0:
		return fmt.Errorf("has no negative LLR if its words have %d bits, and uses only %d of them; "+
			"give their width with --hex-bits", s.Bits, h.usedBits)
	case s.Content.isSoft():
	case surelyBinary:
		s.Bits = 1
	case options.Content == Detect && h.looksSigned():
		return errors.New("looks like signed numbers; say --input llrs, or --input bits if it is not")
	case h.digits == (columns+3)/4:
		s.Bits = columns // a row, with zeros in front
	case canJudge && h.isBinary && (h.digits == 1 || h.digits == columns):
		return fmt.Errorf("has only the digits 0 and 1, which may be binary or hexadecimal; "+
			"say --hex-bits %d or --hex-bits %d", h.digits, s.Bits)
	case canJudge && unused > 0 && h.isDense() && !mayBeCounter:
		advice := "give the width with --hex-bits"
		if options.Content == Detect {
			advice += ", and say with --input if a word is an LLR or a mark"
		}
		return fmt.Errorf("has room for %d bits in a word, and uses only %d; %s", s.Bits, h.usedBits, advice)
	}
	return nil
}
