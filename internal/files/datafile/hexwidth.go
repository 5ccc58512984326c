package datafile

import (
	"errors"
	"fmt"
	"slices"
)

// A hex file without our first line does not say how wide its words are, or even that its digits are hexadecimal.
// Its first words often show it.

// hexSample is the digits of a file's first words, which all have as many.
type hexSample [][]byte

func (h hexSample) digits() int {
	if len(h) == 0 {
		return 1
	}
	return max(len(h[0]), 1)
}

// share is that of the words in which a test of the bits holds.
func (h hexSample) share(holds func(word []byte) bool) float64 {
	count := 0
	for _, word := range h {
		if holds(word) {
			count++
		}
	}
	return float64(count) / float64(len(h))
}

func (h hexSample) shareOfOnes(bit int) float64 {
	return h.share(func(word []byte) bool { return bitOf(word, 4, bit) == 1 })
}

// usedBits is the width up to the highest bit that is ever set.
func (h hexSample) usedBits() int {
	width := 4 * h.digits()
	for width > 0 && !(h.shareOfOnes(width-1) > 0) {
		width--
	}
	return width
}

// isDense reports whether the lowest bits are all often set, as those of data are.
func (h hexSample) isDense(bits int) bool {
	for bit := range bits {
		if h.shareOfOnes(bit) < 0.1 {
			return false
		}
	}
	return bits > 0
}

// binaryOnes counts the digits that are 1. It is -1 if any is higher.
func (h hexSample) binaryOnes() (ones int) {
	for _, digit := range slices.Concat(h...) {
		if digit > 1 {
			return -1
		}
		ones += int(digit)
	}
	return ones
}

// looksSigned reports whether the two highest bits nearly always agree, as in small numbers of both signs.
func (h hexSample) looksSigned() bool {
	top := h.usedBits() - 1
	if top < 4 || top >= 32 {
		return false
	}
	negative := h.shareOfOnes(top)
	return negative > 0.2 && negative < 0.8 && h.share(func(word []byte) bool { return bitOf(word, 4, top) == bitOf(word, 4, top-1) }) > 0.9
}

// settleWidth finds how the words hold their values, for blocks with rows of some length.
func (s *hexSource) settleWidth(h hexSample, options Options, columns int) error {
	const provingOnes = 16 // among hexadecimal digits, one in eight is below 2
	digits, ones, used := h.digits(), h.binaryOnes(), h.usedBits()
	canJudge := len(h) >= fewestRowsToJudge
	s.Bits = 4 * digits
	switch {
	case options.HexBits > 0 && digits == options.HexBits && digits > 1 && ones >= 0, options.HexBits == 0 && ones >= provingOnes && used > 1:
		s.Bits, s.digitBits = digits, 1
	case options.HexBits > 0:
		s.Bits, s.sameLength = options.HexBits, false
	case s.Content == Marks:
	case s.Content == LLRs && canJudge && used < s.Bits:
		return fmt.Errorf("has no negative LLR if its words have %d bits, and uses only %d of them; give their width with --hex-bits", s.Bits, used)
	case s.Content == LLRs:
	case ones >= provingOnes:
		s.Bits = 1
	case options.Content == Detect && len(h) >= 2*fewestRowsToJudge && h.looksSigned():
		return errors.New("looks like signed numbers; say --input llrs, or --input bits if it is not")
	case digits == (columns+3)/4:
		s.Bits = columns // a row, with zeros in front
	case canJudge && ones >= 0 && (digits == 1 || digits == columns):
		return fmt.Errorf("has only the digits 0 and 1, which may be binary or hexadecimal; say --hex-bits %d or --hex-bits %d", digits, s.Bits)
	// An encoder's input may be a counter, which leaves whole digits at zero.
	case canJudge && used < s.Bits && h.isDense(used) && (options.Content != Information || s.Bits-used < 4):
		return fmt.Errorf("has room for %d bits in a word, and uses only %d; give the width with --hex-bits%s",
			s.Bits, used, map[Content]string{Detect: ", and say with --input if a word is an LLR or a mark"}[options.Content])
	}
	return nil
}
