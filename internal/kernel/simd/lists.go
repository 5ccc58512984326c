package simd

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// ListSlack is how many elements the list kernels may touch past the end of a list.
const ListSlack = 32

// Lists holds lists side by side, so that they take few cache lines.
// List r is the first Counts[r] of Items[Starts[r]:]. Items has ListSlack to spare.
type Lists struct {
	Starts        []uint32
	Counts, Items []uint16
}

// NewLists returns room for so many lists, of up to so many items each.
func NewLists(lists, longest int) Lists {
	return Lists{make([]uint32, lists), make([]uint16, lists), make([]uint16, lists*Padded(longest)+ListSlack)}
}

// List returns list r.
func (l *Lists) List(r int) []uint16 { return l.Items[l.Starts[r]:][:l.Counts[r]] }

// Spread sets dst[i] to firstByte if bit i of first is set, ORed with secondByte if bit i of second is.
// len(dst) is a positive multiple of Batch.
func Spread(dst []uint8, first, second []uint64, firstByte, secondByte uint8) {
	spread(dst, first[:len(dst)/64], second[:len(dst)/64], firstByte, secondByte)
}

func spreadPortable(dst []uint8, first, second []uint64, firstByte, secondByte uint8) {
	for i, a := range first {
		b, bytes := second[i], (*[64]uint8)(dst[64*i:])
		for j := 0; j < 64; j, a, b = j+8, a>>8, b>>8 {
			eight := bitsAsBytes[uint8(a)]*uint64(firstByte) | bitsAsBytes[uint8(b)]*uint64(secondByte)
			binary.LittleEndian.PutUint64(bytes[j:], eight)
		}
	}
}

// Matrix is a bit matrix, stored row by row, with a spare word at the end.
type Matrix struct {
	Bits    []uint64
	Columns int
}

// ListRows makes list r the columns of the ones in row r of two matrices that stand side by side.
// The left one may have no columns.
func ListRows(lists *Lists, left, right Matrix) {
	rows := len(lists.Counts)
	listRows(lists.Starts[:rows], lists.Counts, lists.Items[:rows*(left.Columns+right.Columns)+ListSlack],
		left.Bits[:rows*left.Columns/64+2], right.Bits[:rows*right.Columns/64+2], left.Columns, right.Columns)
}

func listRowsPortable(starts []uint32, counts, items []uint16, left, right []uint64, leftColumns, rightColumns int) {
	items = items[:0]
	appendRow := func(matrix []uint64, row, columns, firstIndex int) {
		for column := 0; column < columns; column += 64 {
			word, shift := uint(row*columns+column)/64, uint(row*columns+column)%64
			ones := (matrix[word]>>shift | matrix[word+1]<<1<<(63-shift)) & (^uint64(0) >> max(64+column-columns, 0))
			for ; ones != 0; ones &= ones - 1 {
				items = append(items, uint16(firstIndex+column+bits.TrailingZeros64(ones)))
			}
		}
	}
	for row := range counts {
		start := len(items)
		appendRow(left, row, leftColumns, 0)
		appendRow(right, row, rightColumns, leftColumns)
		starts[row], counts[row] = uint32(start), uint16(len(items)-start)
	}
}

// bitsAsBytes[b] has bit i of b as its byte i.
var bitsAsBytes = func() (table [256]uint64) {
	for b := range table {
		for i := range 8 {
			table[b] |= uint64(b>>i&1) << (8 * i)
		}
	}
	return table
}()

// KeepClear sets each of the named lists of dst to the items i of that list of src for which flags[i]&flag is zero.
// The names are distinct, and the other lists of dst are lost. Both tables come from NewLists, with the same sizes.
func KeepClear(dst, src *Lists, which []uint16, flags []uint8, flag uint8) {
	keepClear(dst, src, which, flags, flag)
}

func keepClearPortable(dst, src *Lists, which []uint16, flags []uint8, flag uint8) {
	kept, end := dst.Items, uint(0)
	for _, r := range which {
		start := end
		for _, i := range src.List(int(r)) {
			kept[end] = i
			end += (uint(flags[i]&flag) - 1) >> (bits.UintSize - 1)
		}
		dst.Starts[r], dst.Counts[r] = uint32(start), uint16(end-start)
	}
}

// onesOfByte[b] lists the positions of the ones in b.
var onesOfByte = func() (table [256][8]uint16) {
	for b := range table {
		for i, rest := 0, uint8(b); rest != 0; i, rest = i+1, rest&(rest-1) {
			table[b][i] = uint16(bits.TrailingZeros8(rest))
		}
	}
	return table
}()

// listOnes lists the places of a byte's ones, plus first, and counts them. It writes eight places, used or not,
// four in each addition.
func listOnes(dst []uint16, ones uint8, first int) int {
	const eachPlace = 0x0001000100010001
	from, to := (*[2]uint64)(unsafe.Pointer(&onesOfByte[ones])), (*[2]uint64)(unsafe.Pointer((*[8]uint16)(dst)))
	to[0], to[1] = from[0]+uint64(first)*eachPlace, from[1]+uint64(first)*eachPlace
	return int(onesInByte[ones])
}

var onesInByte = func() (table [256]uint8) {
	for b := range table {
		table[b] = uint8(bits.OnesCount8(uint8(b)))
	}
	return table
}()

// PackingShuffles[b] moves to the front those of eight 16-bit numbers whose bit in b is set.
var PackingShuffles = func() (table [256][16]uint8) {
	for b, ones := range onesOfByte {
		for i, position := range ones {
			table[b][2*i], table[b][2*i+1] = uint8(2*position), uint8(2*position+1)
		}
	}
	return table
}()
