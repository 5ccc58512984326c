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
		put := func(j uint) {
			eight := bitsAsBytes[uint8(a>>j)]*uint64(firstByte) | bitsAsBytes[uint8(b>>j)]*uint64(secondByte)
			binary.LittleEndian.PutUint64(bytes[j:j+8], eight)
		}
		put(0)
		put(8)
		put(16)
		put(24)
		put(32)
		put(40)
		put(48)
		put(56)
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
	end := 0
	for row := range counts {
		start := end
		end = listRow(items, end, left, row*leftColumns, leftColumns, 0)
		end = listRow(items, end, right, row*rightColumns, rightColumns, leftColumns)
		starts[row], counts[row] = uint32(start), uint16(end-start)
	}
}

// listRow lists, from items[end] on, the ones among some bits of a matrix. It returns the new end.
func listRow(items []uint16, end int, matrix []uint64, firstBit, columns, firstIndex int) int {
	matrix, shift := matrix[firstBit/64:], uint(firstBit)%64
	for word := 0; columns > 0; word, columns, firstIndex = word+1, columns-64, firstIndex+64 {
		ones := matrix[word]>>shift | matrix[word+1]<<1<<(^shift%64)
		if columns < 64 {
			ones &= 1<<uint(columns%64) - 1
		}
		// Four at a time, used or not: a loop on each would mispredict at every word.
		for {
			four := (*[4]uint16)(items[end : end+4])
			take := func(i int) {
				four[i] = uint16(firstIndex + bits.TrailingZeros64(ones|1<<63))
				end += int((ones | -ones) >> 63)
				ones &= ones - 1
			}
			take(0)
			take(1)
			take(2)
			take(3)
			if ones == 0 {
				break
			}
		}
	}
	return end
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
	return bits.OnesCount8(ones)
}

// PackingShuffles[b] moves to the front those of eight 16-bit numbers whose bit in b is set.
var PackingShuffles = func() (table [256][16]uint8) {
	for b, ones := range onesOfByte {
		for i, position := range ones {
			table[b][2*i], table[b][2*i+1] = uint8(2*position), uint8(2*position+1)
		}
	}
	return table
}()
