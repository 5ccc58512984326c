package simd

import (
	"encoding/binary"
	"math/bits"
)

// ListSlack is how many elements the list kernels may touch past the end of a list.
const ListSlack = 32

// Lists is a table of lists: list r is the first Counts[r] of Items[r*Stride:], and has ListSlack to spare.
type Lists struct {
	Counts, Items []uint16
	Stride        int
}

// SpreadJob describes two Width x Width bit matrices, stored row by row with a spare word at the end, and where Spread puts them.
type SpreadJob struct {
	Width         int
	Listed, Other []uint64

	// Row r becomes bytes at Bytes[r*ByteStride:]: ListedByte or OtherByte for a one in either matrix, else zero.
	// Up to 63 more zeros follow. No bit may be set in both.
	Bytes                 []uint8
	ByteStride            int
	ListedByte, OtherByte uint8

	// The columns of the ones in row r of Listed, plus FirstIndex, are appended to list r.
	Lists
	FirstIndex int
}

// Spread unpacks two bit matrices into bytes, and lists the ones of the first.
func Spread(job *SpreadJob) {
	last := job.Width - 1
	_, _ = job.Listed[job.Width*job.Width/64+1], job.Other[job.Width*job.Width/64+1]
	_, _ = job.Bytes[last*job.ByteStride+Padded(job.Width)-1], job.Items[(last+1)*job.Stride-1]
	spread(job)
}

func spreadPortable(job *SpreadJob) {
	for row := range job.Width {
		list, count := job.Items[row*job.Stride:], job.Counts[row]
		for column := 0; column < job.Width; column += 64 {
			word, shift := uint(row*job.Width+column)/64, uint(row*job.Width+column)%64
			mask := ^uint64(0) >> max(64+column-job.Width, 0)
			listed := (job.Listed[word]>>shift | job.Listed[word+1]<<1<<(63-shift)) & mask
			other := (job.Other[word]>>shift | job.Other[word+1]<<1<<(63-shift)) & mask
			bytes := (*[64]uint8)(job.Bytes[row*job.ByteStride+column:])
			for i := 0; i < 64; i, other = i+8, other>>8 {
				binary.LittleEndian.PutUint64(bytes[i:], bitsAsBytes[uint8(other)]*uint64(job.OtherByte))
			}
			for ; listed != 0; listed, count = listed&(listed-1), count+1 {
				i := bits.TrailingZeros64(listed)
				list[count], bytes[i%64] = uint16(job.FirstIndex+column+i), job.ListedByte
			}
		}
		job.Counts[row] = count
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

// KeepClear sets each of the named lists of dst to the items i of that list of src
// for which flags[i]&flag is zero. The two tables have the same shape.
func KeepClear(dst, src *Lists, which []uint16, flags []uint8, flag uint8) {
	keepClear(dst, src, which, flags, flag)
}

func keepClearPortable(dst, src *Lists, which []uint16, flags []uint8, flag uint8) {
	for _, r := range which {
		kept, count := dst.Items[int(r)*src.Stride:], uint(0)
		for _, i := range src.Items[int(r)*src.Stride:][:src.Counts[r]] {
			kept[count] = i
			count += (uint(flags[i]&flag) - 1) >> (bits.UintSize - 1)
		}
		dst.Counts[r] = uint16(count)
	}
}
