//go:build !amd64

package simd

// Only amd64 has vector forms of these kernels.

// These are functions, not variables, so that their arguments stay off the heap.

func keepClear(dst, src *Lists, which []uint16, flags []uint8, flag uint8) {
	keepClearPortable(dst, src, which, flags, flag)
}

func leastEight(keys *[8]key, x []float32) { leastEightPortable(keys, x) }

func transposeTile(tile *[64]uint64) { transposeTilePortable(tile) }

var (
	indicesBelow = indicesBelowPortable
	widePairs    = widePairsPortable
	selectValue  = selectValuePortable
	spread       = spreadPortable
	listRows     = listRowsPortable
)

func weakestOfRows(
	places [][8]uint16, rows, bias []float32, stride int, which []uint16, place, first int, _ [][8]uint64,
) {
	weakestOfRowsPortable(places, rows, bias, stride, which, place, first)
}

func transposeStrips([]float32, int, []float32, int) int { return 0 }
