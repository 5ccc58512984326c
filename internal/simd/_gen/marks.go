package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The kernels in this file need AVX-512; other CPUs run their twins.

func splatByte(name string) vector {
	return avx512.apply(asm.VPBROADCASTB, asm.Load(asm.Param(name), asm.GP32()))
}

// appendMasked appends to a list those of 32 16-bit values whose bit is set.
func appendMasked(list operand.Mem, values vector, mask reg.OpmaskVirtual) {
	packed, count := avx512.apply(asm.VMOVAPS, values), asm.GP64()
	asm.VPCOMPRESSW(values, mask, packed)
	asm.VMOVUPS(packed, list)
	asm.KMOVD(mask, count.As32())
	asm.POPCNTQ(count, count)
	asm.ADDQ(count, list.Index)
}

func spread() {
	s := avx512
	s.begin("spread", "func(listed, other []uint64, bytes []uint8, lists, counts []uint16, "+
		"byteStride, listStride, firstIndex int, listedByte, otherByte uint8, table *[32]uint16)")
	matrices := []operand.Mem{base("listed"), base("other")}
	values := []vector{splatByte("listedByte"), splatByte("otherByte")}
	first := s.do(asm.VPADDW, s.apply(asm.VPBROADCASTW, asm.Load(asm.Param("firstIndex"), asm.GP64()).(reg.GPVirtual).As32()), operand.Mem{Base: asm.Load(asm.Param("table"), asm.GP64())})
	step := s.splat(32<<16 | 32)
	bytes, list, counts, rows, rowStart := base("bytes"), base("lists"), base("counts"), length("counts"), asm.GP64()
	list = list.Idx(asm.GP64(), 2)
	asm.XORQ(rowStart, rowStart)
	repeat("row", rows, 1, func() {
		indices, column, left := s.apply(asm.VMOVAPS, first), asm.GP64(), length("counts")
		asm.MOVWQZX(counts, list.Index)
		asm.XORQ(column, column)
		repeat("word", left, 64, func() {
			word, masks := asm.GP64(), []reg.OpmaskVirtual{asm.K(), asm.K()}
			asm.LEAQ(operand.Mem{Base: rowStart, Index: column, Scale: 1}, reg.RCX)
			asm.MOVQ(reg.RCX, word)
			asm.SHRQ(imm(6), word)
			for i, matrix := range matrices {
				low, high := asm.GP64(), asm.GP64()
				asm.MOVQ(matrix.Idx(word, 8), low)
				asm.MOVQ(matrix.Idx(word, 8).Offset(8), high)
				asm.SHRQ(reg.CL, high, low)
				asm.BZHIQ(left, low, high)
				asm.CMPQ(left, imm(64))
				asm.CMOVQLT(high, low)
				asm.KMOVQ(low, masks[i])
			}
			out := s.vector()
			asm.VMOVDQU8_Z(values[0], masks[0], out)
			asm.VMOVDQU8(values[1], masks[1], out)
			asm.VMOVUPS(out, bytes.Idx(column, 1))
			for range 2 {
				appendMasked(list, indices, masks[0])
				asm.VPADDW(step, indices, indices)
				asm.KSHIFTRQ(imm(32), masks[0], masks[0])
			}
			asm.ADDQ(imm(64), column)
		})
		asm.MOVW(list.Index.(reg.GPVirtual).As16(), counts)
		advance(counts, 2)
		asm.ADDQ(length("counts"), rowStart)
		asm.ADDQ(param("byteStride"), bytes.Base)
		asm.ADDQ(param("listStride"), list.Base)
		asm.ADDQ(param("listStride"), list.Base)
	})
	end()
}

// keepClear looks up 32 indices at a time in 256 flags that it holds in registers.
func keepClear() {
	s := avx512
	s.begin("keepClear", "func(dstCounts, dstItems, counts, items []uint16, stride int, which []uint16, flags []uint8, flag uint8)")
	var flags [4]vector
	for i := range flags {
		flags[i] = s.apply(asm.VMOVUPS, base("flags").Offset(64*i))
	}
	flag, all := s.do(asm.VANDPS, splatByte("flag"), s.splat(0x00FF00FF)), asm.GP64()
	asm.MOVQ(operand.I32(-1), all)
	which, lists := base("which"), length("which")
	repeat("list", lists, 1, func() {
		r, start, left := asm.GP64(), asm.GP64(), asm.GP64()
		asm.MOVWQZX(which, r)
		asm.MOVWQZX(base("counts").Idx(r, 2), left)
		asm.LEAQ(operand.Mem{Base: r, Index: r, Scale: 1}, start)
		asm.IMULQ(param("stride"), start)
		dst, items := base("dstItems").Idx(asm.GP64(), 2), base("items")
		asm.ADDQ(start, dst.Base)
		asm.ADDQ(start, items.Base)
		asm.XORQ(dst.Index, dst.Index)
		repeat("items", left, 32, func() {
			values, upper, keep, live := s.apply(asm.VMOVUPS, items), asm.K(), asm.K(), asm.GP64()
			low, high := s.apply(asm.VMOVAPS, values), s.apply(asm.VMOVAPS, values)
			asm.VPERMI2B(flags[1], flags[0], low)
			asm.VPERMI2B(flags[3], flags[2], high)
			asm.VPMOVB2M(values, upper)
			asm.VMOVDQU8(high, upper, low)
			asm.BZHIQ(left, all, live)
			asm.CMPQ(left, imm(32))
			asm.CMOVQGE(all, live)
			asm.KMOVD(live.As32(), keep)
			asm.VPTESTNMW(flag, low, keep, keep)
			appendMasked(dst, values, keep)
			advance(items, 64)
		})
		asm.MOVW(dst.Index.(reg.GPVirtual).As16(), base("dstCounts").Idx(r, 2))
		advance(which, 2)
	})
	end()
}

// transposeTile holds 8 rows in each register. Rows 8 or more apart swap squares between registers, nearer ones within.
func transposeTile() {
	s := avx512
	s.begin("transposeTile", "func(tile *[64]uint64)")
	tile := operand.Mem{Base: asm.Load(asm.Param("tile"), asm.GP64())}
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
