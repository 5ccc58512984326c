package simd

import (
	"math"
	"slices"
)

// LongestRow bounds the rows that Least searches.
const LongestRow = 2048

// Search describes rows of floats to which a bias is added: row r is Rows[r*Stride:][:len(Bias)].
// len(Bias) is a positive multiple of Batch, and no sum is NaN.
type Search struct {
	Rows, Bias []float32
	Stride     int

	keys   [][8]uint64 // room for the kernels
	hidden []float32
}

// Least sets places[r][:count], for each r in which, to first plus the indices of the row's sums of least magnitude.
// The least comes first, and of equals the leftmost. A row must have so many finite sums.
//
// A round finds one more index in every row, so that neighbouring searches overlap in the CPU.
// What has been found hides behind infinity until the end.
func (s *Search) Least(places [][8]uint16, which []uint16, count, first int) {
	if len(which) == 0 {
		return
	}
	s.keys, s.hidden = slices.Grow(s.keys, len(which)), slices.Grow(s.hidden[:0], count*len(which))
	rows, hidden := s.Rows, s.hidden[:(count-1)*len(which)]
	for round := range count {
		weakestOfRows(places, rows, s.Bias, s.Stride, which, round, first, s.keys[:len(which)])
		for i := 0; i < len(which) && round < count-1; i++ {
			found := &rows[int(which[i])*s.Stride+int(places[which[i]][round&7])-first]
			hidden[round*len(which)+i], *found = *found, float32(math.Inf(1))
		}
	}
	for round := range count - 1 {
		for i, r := range which {
			rows[int(r)*s.Stride+int(places[r][round&7])-first] = hidden[round*len(which)+i]
		}
	}
}

func weakestOfRowsPortable(places [][8]uint16, rows, bias []float32, stride int, which []uint16, place, first int) {
	for _, r := range which {
		places[r][place] = uint16(first + weakest(rows[int(r)*stride:][:len(bias)], bias))
	}
}

// TransposeFloats sets dst[c*stride + r] = src[r*width + c] for a square matrix.
func TransposeFloats(dst []float32, stride int, src []float32, width int) {
	dst, src = dst[:(width-1)*stride+width], src[:width*width]
	done := transposeStrips(dst, stride, src, width)
	if done < width {
		transposeFloatsPortable(dst[done*stride:], stride, src[done:], width, done, width-done)
		transposeFloatsPortable(dst[done:], stride, src[done*width:], width, width-done, width)
	}
}

// transposeFloatsPortable takes four rows at a time, so that each visit to a column's cache line does more.
func transposeFloatsPortable(dst []float32, stride int, src []float32, width, rows, columns int) {
	row := 0
	for ; row+4 <= rows; row += 4 {
		a, b := src[row*width:][:columns], src[(row+1)*width:][:columns]
		c, d := src[(row+2)*width:][:columns], src[(row+3)*width:][:columns]
		for column := range a {
			four := (*[4]float32)(dst[column*stride+row:])
			four[0], four[1], four[2], four[3] = a[column], b[column], c[column], d[column]
		}
	}
	for ; row < rows; row++ {
		for column, x := range src[row*width:][:columns] {
			dst[column*stride+row] = x
		}
	}
}
