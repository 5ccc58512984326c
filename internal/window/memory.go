package window

import (
	"unsafe"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/loops"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
)

// Bytes estimates the memory of a window whose decoder keeps so many bytes of State for each word.
// It errs on the high side.
func Bytes(shape staircase.Shape, setup Setup, statePerWord int) int64 {
	d := newDimensions(shape, setup)
	n := shape.Old + shape.Columns
	words := int64(d.slots * d.wordStride)
	bits := int64(d.slots) * int64(d.bitStride)
	const perWord = int(unsafe.Sizeof(bch.Syndrome{}) + 2*unsafe.Sizeof(bch.Pattern{}) + 1)
	total := words*int64(perWord+statePerWord) + bits/8 + 6*int64(shape.BlockBits())
	if shape.Span > 1 { // early groups have wirings of their own, which may be whole tables
		const perLink = int64(unsafe.Sizeof(link{}) + unsafe.Sizeof(loops.Link(0)) + unsafe.Sizeof(int32(0)))
		total += int64(shape.Reach+1) * int64(shape.Words*n) * perLink
	}
	switch setup.Detail {
	case quant.Marks:
		total += bits + 3*(words+int64(shape.Words))*int64(simd.Padded(n))
	case quant.Reliabilities:
		rows, stride := reliabilityRows(shape, setup)
		total += bits + 4*int64(rows)*int64(stride) + 2*words*int64(stride)/8
		if shape.Span > 1 || shape.Words != shape.Columns {
			total += int64(shape.Reach+2) * int64(shape.BlockBits()) * int64(unsafe.Sizeof(crossingPlace{}))
		}
	}
	return total
}
