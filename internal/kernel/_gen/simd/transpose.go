package main

import (
	"fmt"
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// transposeTileAVX512 holds 8 rows in each register.
// Rows 8 or more apart swap squares between registers, nearer ones within.
func transposeTileAVX512() {
	s := avx512
	s.begin("transposeTile", "func(tile *[64]uint64)")
	tile := pointee("tile")
	var rows [8]vector
	for i := range rows {
		rows[i] = s.apply(asm.VMOVUPS, tile.Offset(64*i))
	}
	// choose sets x to y where mask has ones.
	choose := func(x, y, mask vector) { asm.VPTERNLOGQ(imm(0xD8), mask, y, x) }
	for size, low := 32, uint64(0x00000000FFFFFFFF); size > 0; size, low = size/2, low^low<<(size/2) {
		bits, mask := asm.GP64(), s.vector()
		asm.MOVQ(operand.U64(low), bits)
		asm.VPBROADCASTQ(bits, mask)
		high := s.do(asm.VPSLLQ, mask, imm(size))
		if size >= 8 {
			for i := range rows {
				if j := i + size/8; i&(size/8) == 0 {
					up, down := s.do(asm.VPSLLQ, rows[j], imm(size)), s.do(asm.VPSRLQ, rows[i], imm(size))
					choose(rows[i], up, high)
					choose(rows[j], down, mask)
				}
			}
			continue
		}
		later := asm.K() // the lanes that hold the later row of a pair
		asm.MOVL(operand.U32(map[int]int{4: 0xF0, 2: 0xCC, 1: 0xAA}[size]), bits.As32())
		asm.KMOVB(bits.As32(), later)
		asm.VMOVDQA64(mask, later, high)
		for _, row := range rows {
			partner := s.vector()
			switch size {
			case 4:
				asm.VSHUFI64X2(imm(0b01001110), row, row, partner)
			case 2:
				asm.VSHUFI64X2(imm(0b10110001), row, row, partner)
			default:
				asm.VPSHUFD(imm(0b01001110), row, partner)
			}
			moved := s.do(asm.VPSLLQ, partner, imm(size))
			asm.VPSRLQ(imm(size), partner, later, moved)
			choose(row, moved, high)
		}
	}
	for i, row := range rows {
		asm.VMOVUPS(row, tile.Offset(64*i))
	}
	end()
}

// transposeTileAVX2 swaps squares between rows 8 or more apart in one sweep, and between nearer ones in another.
func transposeTileAVX2() {
	s := avx2
	s.begin("transposeTile", "func(tile *[64]uint64)")
	tile := pointee("tile")
	masks := map[int]vector{}
	loadMask := func(size int) {
		low := math.MaxUint64 / (uint64(1)<<size + 1)
		masks[size] = quads(fmt.Sprint("lowSquares", size), low, low, low, low)
	}
	swap := func(upper, lower vector, size int) {
		difference := s.do(asm.VANDPS, s.do(asm.VXORPS, s.do(asm.VPSRLQ, upper, imm(size)), lower), masks[size])
		asm.VXORPS(difference, lower, lower)
		asm.VXORPS(s.do(asm.VPSLLQ, difference, imm(size)), upper, upper)
	}
	for _, size := range []int{32, 16, 8} {
		loadMask(size)
	}
	for half := range 2 {
		var rows [8]vector
		for i := range rows {
			rows[i] = s.apply(asm.VMOVUPS, tile.Offset(64*i+32*half))
		}
		for apart := 4; apart > 0; apart /= 2 {
			for i := range rows {
				if i&apart == 0 {
					swap(rows[i], rows[i+apart], 8*apart)
				}
			}
		}
		for i, row := range rows {
			asm.VMOVUPS(row, tile.Offset(64*i+32*half))
		}
	}
	for _, size := range []int{4, 2, 1} {
		loadMask(size)
	}
	crossHalves := func(a, b vector) (vector, vector) {
		low, high := s.vector(), s.vector()
		asm.VPERM2I128(imm(0x20), b, a, low)
		asm.VPERM2I128(imm(0x31), b, a, high)
		return low, high
	}
	crossWords := func(a, b vector) (vector, vector) { return s.do(asm.VUNPCKLPD, a, b), s.do(asm.VUNPCKHPD, a, b) }
	for i := range 8 {
		a, b := s.apply(asm.VMOVUPS, tile.Offset(64*i)), s.apply(asm.VMOVUPS, tile.Offset(64*i+32))
		swap(a, b, 4)
		a, b = crossHalves(a, b)
		swap(a, b, 2)
		a, b = crossWords(a, b)
		swap(a, b, 1)
		a, b = crossHalves(crossWords(a, b))
		asm.VMOVUPS(a, tile.Offset(64*i))
		asm.VMOVUPS(b, tile.Offset(64*i+32))
	}
	end()
}

// transposeFloats takes strips of 16 rows, so that it writes whole cache lines, and four columns of a strip at a time.
func transposeFloats() {
	s := avx2
	s.begin("transposeFloats", "func(dst []float32, stride int, src []float32, width, corner int)")
	bytesOf := func(name string) reg.Register {
		r := load(name)
		asm.SHLQ(imm(2), r)
		return r
	}
	copyOf := func(pointer operand.Mem) operand.Mem {
		r := asm.GP64()
		asm.LEAQ(pointer, r)
		return operand.Mem{Base: r}
	}
	dstStrip, srcStrip, dstRow, srcRow := base("dst"), base("src"), bytesOf("stride"), bytesOf("width")
	repeat("strip", load("corner"), 16, func() {
		dst, src := copyOf(dstStrip), copyOf(srcStrip)
		repeat("columns", load("corner"), 4, func() {
			from := copyOf(src)
			var columns [2][4]vector
			for half := range columns {
				var rows [4]vector // row i, with row i+4 above it
				for i := range rows {
					rows[i] = s.vector()
					// A load of one half would keep the register for the whole function.
					asm.VBROADCASTF128(from, rows[i])
					asm.VINSERTF128(imm(1), from.Idx(srcRow, 4), rows[i], rows[i])
					asm.ADDQ(srcRow, from.Base)
				}
				asm.LEAQ(from.Idx(srcRow, 4), from.Base)
				for i, unpack := range []instruction{asm.VUNPCKLPS, asm.VUNPCKHPS} {
					upper, lower := s.do(unpack, rows[0], rows[1]), s.do(unpack, rows[2], rows[3])
					columns[half][2*i] = s.do(asm.VUNPCKLPD, upper, lower)
					columns[half][2*i+1] = s.do(asm.VUNPCKHPD, upper, lower)
				}
			}
			for i := range 4 {
				asm.VMOVUPS(columns[0][i], dst)
				asm.VMOVUPS(columns[1][i], dst.Offset(32))
				asm.ADDQ(dstRow, dst.Base)
			}
			advance(src, 16)
		})
		advance(dstStrip, 64)
		asm.LEAQ(srcStrip.Idx(srcRow, 8), srcStrip.Base)
		asm.LEAQ(srcStrip.Idx(srcRow, 8), srcStrip.Base)
	})
	end()
}
