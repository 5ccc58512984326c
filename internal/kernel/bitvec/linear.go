package bitvec

import (
	"math"
	"math/bits"
	"slices"
)

// Wide is a vector of up to 128 bits.
type Wide struct{ Low, High uint64 }

// Xor returns the sum of a and b.
func (a Wide) Xor(b Wide) Wide { return Wide{a.Low ^ b.Low, a.High ^ b.High} }

// Byte returns the 8 bits from bit i on.
func (a Wide) Byte(i uint) uint8 {
	if i >= 64 {
		return uint8(a.High >> (i % 64))
	}
	return uint8(a.Low>>i | a.High<<1<<(63-i))
}

// IsZero reports whether no bit is set.
func (a Wide) IsZero() bool { return a.Low|a.High == 0 }

// LinearMap multiplies the rows of a square matrix by a fixed binary matrix, a byte at a time.
type LinearMap struct {
	width int
	// These hold the image of each value of each byte of a row, for whole words.
	low, high [][256]uint64 // high is nil if every image fits in 64 bits
	// narrow is low in half the cache, or nil if an image does not fit.
	narrow [][256]uint32
}

// byteTables are the tables of one word.
type byteTables[T uint32 | uint64] [8][256]T

// NewLinearMap returns the map that sends bit i of a row to images[i], and the later bits to zero.
func NewLinearMap(width int, images []Wide) *LinearMap {
	low, high := make([]uint64, len(images)), make([]uint64, len(images))
	var anyHigh uint64
	for i, image := range images {
		low[i], high[i] = image.Low, image.High
		anyHigh |= image.High
	}
	m := &LinearMap{width: width, low: tabulate[uint64](low)}
	if slices.Max(low) <= math.MaxUint32 {
		m.narrow = tabulate[uint32](low)
	}
	if anyHigh != 0 {
		m.high = tabulate[uint64](high)
	}
	return m
}

func tabulate[T uint32 | uint64](images []uint64) [][256]T {
	tables := make([][256]T, (len(images)+63)/64*8)
	for first := 0; first < len(images); first += 8 {
		table := &tables[first/8]
		for value := 1; value < 256; value++ {
			table[value] = table[value&(value-1)]
			if i := first + bits.TrailingZeros(uint(value)); i < len(images) {
				table[value] ^= T(images[i])
			}
		}
	}
	return tables
}

// AddRows adds the image of each row of matrix to its element of sums.
func (m *LinearMap) AddRows(sums []Wide, matrix Vector) {
	sums = sums[:m.width]
	if m.narrow != nil {
		addLow(sums, m.narrow, matrix)
	} else {
		addLow(sums, m.low, matrix)
	}
	for word := range len(m.high) / 8 {
		tables := (*byteTables[uint64])(m.high[8*word:])
		for row := range sums {
			x := matrix.Window(row*m.width + 64*word)
			sums[row].High ^= tables.lowHalf(x) ^ tables.highHalf(x)
		}
	}
}

func addLow[T uint32 | uint64](sums []Wide, all [][256]T, matrix Vector) {
	width := len(sums)
	for word := range len(all) / 8 {
		tables := (*byteTables[T])(all[8*word:])
		if width%64 == 0 {
			tables.addAligned(sums, matrix[word:], width/64)
			continue
		}
		for row := range sums {
			x := matrix.Window(row*width + 64*word)
			sums[row].Low ^= uint64(tables.lowHalf(x) ^ tables.highHalf(x))
		}
	}
}

// addAligned is the inner loop of AddRows for rows of whole words.
func (t *byteTables[T]) addAligned(sums []Wide, words Vector, stride int) {
	for row := range sums {
		x := words[row*stride]
		sums[row].Low ^= uint64(t.lowHalf(x) ^ t.highHalf(x))
	}
}

// The image of a word comes in halves, so that each is small enough to be inlined.
func (t *byteTables[T]) lowHalf(x uint64) T {
	return t[0][uint8(x)] ^ t[1][uint8(x>>8)] ^ t[2][uint8(x>>16)] ^ t[3][uint8(x>>24)]
}

func (t *byteTables[T]) highHalf(x uint64) T {
	return t[4][uint8(x>>32)] ^ t[5][uint8(x>>40)] ^ t[6][uint8(x>>48)] ^ t[7][x>>56]
}
