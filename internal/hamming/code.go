// Package hamming is the extended Hamming (128,119) code that 400ZR has as its inner code, and its Chase decoder.
package hamming

import (
	"math/bits"
	"slices"
)

// The code's length, and its message bits.
const N, K = 128, 119

// Word holds bit i at bit i%64 of element i/64, in the order of sending: the message, and then the parity.
type Word [2]uint64

// Message returns the word without its parity.
func (w Word) Message() Word { return Word{w[0], w[1] & (1<<(K-64) - 1)} }

// Distance counts the bits in which two words differ.
func (w Word) Distance(other Word) int {
	return bits.OnesCount64(w[0]^other[0]) + bits.OnesCount64(w[1]^other[1])
}

func (w *Word) flip(position uint8) { w[position/64%2] ^= 1 << (position % 64) }

// syndrome has the nine checks. The last is the parity of the whole word.
type syndrome uint16

const (
	checks    = N - K
	syndromes = 1 << checks
)

// oddWeight is 1 if the word has an odd number of ones, and otherwise 0.
func (s syndrome) oddWeight() int { return int(s >> (checks - 1) & 1) }

// checkColumn is i's seven bits, then 1 if i mod 8 is 0, 3, 5 or 7, and then 1.
func checkColumn(i int) syndrome {
	column := syndrome(i) | 1<<8
	if slices.Contains([]int{0, 3, 5, 7}, i%8) {
		column |= 1 << 7
	}
	return column
}

// columns has the check column of each position. The message takes, in rising order, those that the parity leaves.
var columns = func() (columns []syndrome) {
	ofParity := []int{63, 95, 111, 119, 121, 123, 125, 126, 127}
	for i := range N {
		if !slices.Contains(ofParity, i) {
			columns = append(columns, checkColumn(i))
		}
	}
	for _, i := range ofParity {
		columns = append(columns, checkColumn(i))
	}
	return columns
}()

// sumOf adds up the columns at a mask's ones.
func sumOf(columns []syndrome, mask int) (sum syndrome) {
	for ; mask != 0; mask &= mask - 1 {
		sum ^= columns[bits.TrailingZeros(uint(mask))]
	}
	return sum
}

// syndromeOfByte[j][b] is what the value b in a word's byte j adds to the syndrome.
var syndromeOfByte = func() (table [N / 8][256]syndrome) {
	for j := range table {
		for b := range table[j] {
			table[j][b] = sumOf(columns[8*j:], b)
		}
	}
	return table
}()

func (w Word) syndrome() (sum syndrome) {
	low, high := w[0], w[1]
	for j := range 8 {
		sum ^= syndromeOfByte[j][uint8(low)] ^ syndromeOfByte[8+j][uint8(high)]
		low >>= 8
		high >>= 8
	}
	return sum
}

// parityFor gives the parity bits that cancel a syndrome.
var parityFor = func() (table [syndromes]uint16) {
	for parity := range syndromes {
		table[sumOf(columns[K:], parity)] = uint16(parity)
	}
	return table
}()

// Encode keeps a word's message, and overwrites the rest with parity.
func Encode(w Word) Word {
	w = w.Message()
	w[1] |= uint64(parityFor[w.syndrome()]) << (K - 64)
	return w
}
