package bitvec

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMatrixOperationsMatchBitLoops(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, width := range []int{5, 63, 64, 65, 114, 127, 128, 511} {
		n := width * width
		matrix, transposed, mask := New(n), New(n), New(n)
		for i := range matrix {
			matrix[i], transposed[i] = r.Uint64()&r.Uint64(), r.Uint64()
		}
		images := make([]Wide, width-r.IntN(4))
		for i := range images {
			images[i] = Wide{r.Uint64(), r.Uint64() * uint64(width%2)}
		}
		Transpose(transposed, matrix, width)
		sums, wantSums := make([]Wide, width), make([]Wide, width)
		NewLinearMap(width, images).AddRows(sums, matrix)

		var ones []uint32
		within := 0
		for i := range n {
			row, column := NewSplitter(width).Split(uint32(i))
			if row != i/width || column != i%width || transposed.Bit(column*width+row) != matrix.Bit(i) {
				t.Fatalf("width %d: bit %d splits into %d, %d or is not transposed", width, i, row, column)
			}
			mask.Set(i, uint8(i))
			if matrix.Bit(i) == 1 {
				ones, within = append(ones, uint32(i)), within+i%2
				if column < len(images) {
					wantSums[row] = wantSums[row].Xor(images[column])
				}
			}
		}
		if !slices.Equal(sums, wantSums) {
			t.Errorf("width %d: AddRows is wrong", width)
		}
		if !slices.Equal(matrix.Ones(make([]uint32, n+OnesSlack), n), ones) {
			t.Errorf("width %d: Ones is wrong", width)
		}
		if matrix.Weight(n) != len(ones) || matrix.WeightWithin(mask) != within {
			t.Errorf("width %d: a weight is wrong", width)
		}
	}
}
