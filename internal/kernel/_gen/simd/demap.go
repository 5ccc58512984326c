package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func (s isa) antipodal() {
	s.begin("antipodal", "func(x []float32, bits []uint64, gain, mean float32)")
	x, bits, count := base("x"), base("bits"), length("x")
	gain, mean, sign := s.splatParam("gain"), s.splatParam("mean"), s.splat(signBit)
	negative := s.do(asm.VXORPS, mean, sign)
	var toSign vector
	if !s.wide() {
		shifts := asm.GLOBL("shiftsToSign", asm.RODATA|asm.NOPTR)
		for lane := range 8 {
			asm.DATA(4*lane, operand.U32(31-lane))
		}
		toSign = s.apply(asm.VMOVUPS, shifts)
	}
	repeat("loop", count, s.lanes(), func() {
		level := s.vector()
		if s.wide() {
			ones := asm.K()
			asm.KMOVW(bits, ones)
			asm.VBLENDMPS(mean, negative, ones, level)
		} else {
			asm.VBLENDVPS(s.do(asm.VPSLLVD, s.apply(asm.VPBROADCASTB, bits), toSign), mean, negative, level)
		}
		asm.VMOVUPS(s.do(asm.VADDPS, s.do(asm.VMULPS, gain, x), level), x)
		advance(x, s.bytes)
		advance(bits, s.lanes()/8)
	})
	end()
}

// cubics puts the functions of one position in the lanes. Lanes past the
// width hold rubbish, which the next position's store overwrites.
func cubics() {
	s := avx2
	s.begin("cubics", "func(dst, table, positions []float32, width, lastCell int)")
	dst, table, positions, count := base("dst"), base("table"), base("positions"), length("positions")
	row, lastCell, cellSize, threeRows := load("width"), load("lastCell"), asm.GP64(), asm.GP64()
	asm.SHLQ(imm(2), row)
	asm.LEAQ(operand.Mem{Base: row, Index: row, Scale: 4}, cellSize)
	asm.LEAQ(operand.Mem{Base: row, Index: row, Scale: 2}, threeRows)
	magnitude := s.splat(signBit - 1)
	repeat("loop", count, 1, func() {
		cell := asm.GP64()
		asm.VCVTTSS2SIQ(positions, cell)
		asm.CMPQ(cell, lastCell)
		asm.CMOVQHI(lastCell, cell)
		asm.IMULQ(cellSize, cell)
		asm.ADDQ(table.Base, cell)
		position, whole := s.apply(asm.VBROADCASTSS, positions), s.vector()
		const towardZero = 0b1011
		asm.VROUNDPS(imm(towardZero), position, whole)
		f := s.do(asm.VSUBPS, position, whole)
		y := s.do(asm.VMULPS, f, operand.Mem{Base: cell, Index: threeRows, Scale: 1})
		y = s.do(asm.VMULPS, s.do(asm.VADDPS, y, operand.Mem{Base: cell, Index: row, Scale: 2}), f)
		y = s.do(asm.VMULPS, s.do(asm.VADDPS, y, operand.Mem{Base: cell, Index: row, Scale: 1}), f)
		y = s.do(asm.VANDPS, s.do(asm.VADDPS, y, operand.Mem{Base: cell}), magnitude)
		asm.VMOVUPS(s.do(asm.VXORPS, y, operand.Mem{Base: cell, Index: row, Scale: 4}), dst)
		asm.ADDQ(row, dst.Base)
		advance(positions, 4)
	})
	end()
}

func (s isa) magnitudes() {
	s.begin("magnitudes", "func(dst, x []float32, gain float32)")
	dst, x, count := base("dst"), base("x"), length("x")
	gain, magnitude := s.splatParam("gain"), s.splat(signBit-1)
	repeat("loop", count, s.lanes(), func() {
		asm.VMOVUPS(s.do(asm.VMULPS, s.do(asm.VANDPS, magnitude, x), gain), dst)
		advance(x, s.bytes)
		advance(dst, s.bytes)
	})
	end()
}

func (s isa) steps() {
	s.begin("steps", "func(x []float32, top, step float32)")
	x, count, top, step := base("x"), length("x"), s.splatParam("top"), s.splatParam("step")
	repeat("loop", count, s.lanes(), func() {
		level := s.apply(asm.VCVTTPS2DQ, s.do(asm.VMINPS, top, x))
		asm.VMOVUPS(s.do(asm.VMULPS, s.apply(asm.VCVTDQ2PS, level), step), x)
		advance(x, s.bytes)
	})
	end()
}
