package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func (s isa) splatByte(name string) vector {
	x := asm.XMM()
	asm.VMOVD(asm.Load(asm.Param(name), asm.GP32()), x)
	return s.apply(asm.VPBROADCASTB, x)
}

// quads returns a register with four given 64-bit numbers.
func quads(name string, values ...uint64) vector {
	memory := asm.GLOBL(name, asm.RODATA|asm.NOPTR)
	for i, value := range values {
		asm.DATA(8*i, operand.U64(value))
	}
	return avx2.apply(asm.VMOVUPS, memory)
}

const (
	eachByte   = 0x0101010101010101
	bitsInTurn = 0x8040201008040201
)

func (s isa) spread() {
	s.begin("spread", "func(dst []uint8, first, second []uint64, firstByte, secondByte uint8)")
	dst, count, vectors := base("dst"), length("dst"), []operand.Mem{base("first"), base("second")}
	values := []vector{s.splatByte("firstByte"), s.splatByte("secondByte")}
	bytesOf := func(i int) vector {
		mask, out := asm.K(), s.vector()
		asm.KMOVQ(vectors[i], mask)
		asm.VMOVDQU8_Z(values[i], mask, out)
		return out
	}
	if !s.wide() {
		byteOfBit := quads("byteOfBit", 0, eachByte, 2*eachByte, 3*eachByte)
		bit := quads("bitOfByte", bitsInTurn, bitsInTurn, bitsInTurn, bitsInTurn)
		bytesOf = func(i int) vector {
			bits := s.do(asm.VANDPS, s.do(asm.VPSHUFB, s.apply(asm.VBROADCASTSS, vectors[i]), byteOfBit), bit)
			return s.do(asm.VANDPS, s.do(asm.VPCMPEQB, bits, bit), values[i])
		}
	}
	repeat("loop", count, s.bytes, func() {
		asm.VMOVUPS(s.do(asm.VORPS, bytesOf(0), bytesOf(1)), dst)
		advance(dst, s.bytes)
		advance(vectors[0], s.bytes/8)
		advance(vectors[1], s.bytes/8)
	})
	end()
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

// closeList stores a list's start and count. It overwrites start.
func closeList(starts, counts operand.Mem, start reg.GPVirtual, end reg.Register) {
	asm.MOVL(start.As32(), starts)
	asm.NEGQ(start)
	asm.ADDQ(end, start)
	asm.MOVW(start.As16(), counts)
}

func (s isa) listRows() {
	s.begin("listRows", "func(starts []uint32, counts, items []uint16, left, right []uint64, "+
		"leftColumns, rightColumns int, table *[32]uint16)")
	list, row := base("items").Idx(asm.GP64(), 2), asm.GP64()
	asm.XORQ(list.Index, list.Index)
	asm.XORQ(row, row)
	appendWord := func(side string, bits, column reg.GPVirtual) { appendOnes(side, list, bits, column) }
	if s.wide() {
		first, step := s.apply(asm.VMOVUPS, pointee("table")), s.splat(32<<16|32)
		appendWord = func(_ string, bits, column reg.GPVirtual) {
			indices, mask := s.do(asm.VPADDW, s.apply(asm.VPBROADCASTW, column.As32()), first), asm.K()
			asm.KMOVQ(bits, mask)
			appendMasked(list, indices, mask)
			asm.KSHIFTRQ(imm(32), mask, mask)
			appendMasked(list, s.do(asm.VPADDW, indices, step), mask)
		}
	}
	appendRow := func(side string, column reg.GPVirtual) {
		matrix, left := base(side), load(side+"Columns")
		asm.MOVQ(left, reg.RCX)
		asm.IMULQ(row, reg.RCX)
		skipped := asm.GP64()
		asm.MOVQ(reg.RCX, skipped)
		asm.SHRQ(imm(6), skipped)
		asm.LEAQ(matrix.Idx(skipped, 8), matrix.Base)
		repeat(side, left, 64, func() {
			bits, other := asm.GP64(), asm.GP64()
			asm.MOVQ(matrix, bits)
			asm.MOVQ(matrix.Offset(8), other)
			asm.SHRQ(reg.CL, other, bits)
			asm.BZHIQ(left, bits, other)
			asm.CMPQ(left, imm(64))
			asm.CMOVQLT(other, bits)
			appendWord(side, bits, column)
			advance(matrix, 8)
			asm.ADDQ(imm(64), column)
		})
	}
	repeat("row", length("counts"), 1, func() {
		start, column := asm.GP64(), asm.GP64()
		asm.MOVQ(list.Index, start)
		asm.XORQ(column, column)
		appendRow("left", column) // with no columns, it masks all of one word
		asm.MOVQ(param("leftColumns"), column)
		appendRow("right", column)
		closeList(base("starts").Idx(row, 4), base("counts").Idx(row, 2), start, list.Index)
		asm.INCQ(row)
	})
	end()
}

// appendOnes appends the places of a word's ones, plus its first column.
// It writes several at a time, used or not, since a loop on each would mispredict at every word.
func appendOnes(label string, list operand.Mem, bits, column reg.GPVirtual) {
	const atATime = 6
	next, index := operand.Mem{Base: asm.GP64()}, asm.GP64()
	asm.LEAQ(list, next.Base)
	asm.POPCNTQ(bits, index)
	asm.ADDQ(index, list.Index)
	asm.Label(label + "Ones")
	for i := range atATime {
		asm.TZCNTQ(bits, index)
		asm.ADDQ(column, index)
		asm.MOVW(index.As16(), next.Offset(2*i))
		asm.BLSRQ(bits, bits)
	}
	asm.LEAQ(next.Offset(2*atATime), next.Base)
	asm.JNE(operand.LabelRef(label + "Ones"))
}
