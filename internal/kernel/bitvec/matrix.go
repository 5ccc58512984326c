package bitvec

import "scc-sim/internal/kernel/simd"

// Transpose sets dst to the transpose of the width x width matrix src.
func Transpose(dst, src Vector, width int) {
	if width%64 == 0 {
		transposeAligned(dst, src, width/64)
		return
	}
	clear(dst)
	var tile [64]uint64
	for row := 0; row < width; row += 64 {
		rows := min(64, width-row)
		for column := 0; column < width; column += 64 {
			for i := range rows {
				tile[i] = src.Window((row+i)*width + column)
			}
			clear(tile[rows:])
			simd.TransposeTile(&tile)
			for i, word := range tile[:min(64, width-column)] {
				dst.XorWindow((column+i)*width+row, word)
			}
		}
	}
}

// transposeAligned is Transpose for rows of whole words.
func transposeAligned(dst, src Vector, words int) {
	var tile [64]uint64
	for down := range words {
		for across := range words {
			for i, from := 0, 64*down*words+across; i < 64; i, from = i+2, from+2*words {
				tile[i], tile[i+1] = src[from], src[from+words]
			}
			simd.TransposeTile(&tile)
			for i, to := 0, 64*across*words+down; i < 64; i, to = i+2, to+2*words {
				dst[to], dst[to+words] = tile[i], tile[i+1]
			}
		}
	}
}

// TransposeBytes transposes an 8 x 8 matrix, whose rows are the bytes of a word.
func TransposeBytes(x uint64) uint64 {
	// Exchange the off-diagonal bits of each 2 x 2 square, and then ever larger squares.
	exchange := func(shift uint, mask uint64) {
		difference := (x>>shift ^ x) & mask
		x ^= difference | difference<<shift
	}
	exchange(7, 0x00AA00AA00AA00AA)
	exchange(14, 0x0000CCCC0000CCCC)
	exchange(28, 0x00000000F0F0F0F0)
	return x
}

// Splitter turns an index into a matrix's row and column, without a division.
type Splitter struct{ width, reciprocal uint64 }

// NewSplitter returns the Splitter of a square matrix at most 4096 wide.
func NewSplitter(width int) Splitter {
	return Splitter{uint64(width), 1<<40/uint64(width) + 1}
}

// Split returns index/width and index%width.
func (s Splitter) Split(index uint32) (row, column int) {
	quotient := uint64(index) * s.reciprocal >> 40
	return int(quotient), int(uint64(index) - quotient*s.width)
}
