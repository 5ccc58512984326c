package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// compare returns one bit for each 32-bit lane: whether x op y holds.
func (s isa) compare(comparison instruction, x, y op) reg.GPVirtual {
	bits := asm.GP64()
	if s.wide() {
		mask := asm.K()
		comparison(y, x, mask)
		asm.KMOVW(mask, bits.As32())
	} else {
		asm.VMOVMSKPS(s.do(comparison, x, y), bits.As32())
	}
	return bits
}

func (s isa) below() {
	s.begin("below", "func(dst []uint64, x []uint32, mask, limit uint32, invert uint64)")
	dst, x, count := base("dst"), base("x"), length("dst")
	mask, limit, invert := s.splatParam("mask"), s.splatParam("limit"), asm.Load(asm.Param("invert"), asm.GP64())
	repeat("loop", count, 1, func() {
		word := asm.GP64()
		asm.MOVQ(invert, word)
		for lane := 0; lane < 64; lane += s.lanes() {
			bits := s.compare(asm.VPCMPGTD, limit, s.do(asm.VANDPS, mask, x.Offset(4*lane)))
			asm.SHLQ(imm(lane), bits)
			asm.XORQ(bits, word)
		}
		asm.MOVQ(word, dst)
		advance(x, 256)
		advance(dst, 8)
	})
	end()
}

// weakest finds the least magnitude in one sweep, and its first place in a second, backward one.
func (s isa) weakest() {
	s.begin("weakest", "func(x, bias []float32) int")
	x, bias, count, magnitude := base("x"), base("bias"), length("x"), s.splat(signBit-1)
	at := func(lane int) vector {
		return s.do(asm.VANDPS, s.do(asm.VADDPS, s.apply(asm.VMOVUPS, x.Offset(4*lane)), bias.Offset(4*lane)), magnitude)
	}
	least := s.apply(asm.VMOVAPS, magnitude)
	repeat("minimum", count, 64, func() {
		run := at(0)
		for lane := s.lanes(); lane < 64; lane += s.lanes() {
			asm.VPMINSD(at(lane), run, run)
		}
		asm.VPMINSD(run, least, least)
		advance(x, 256)
		advance(bias, 256)
	})
	other := s.vector()
	if s.wide() {
		asm.VSHUFI32X4(imm(0b01001110), least, least, other)
		asm.VPMINSD(other, least, least)
		asm.VSHUFI32X4(imm(0b10110001), least, least, other)
	} else {
		asm.VPERM2I128(imm(1), least, least, other)
	}
	asm.VPMINSD(other, least, least)
	asm.VPMINSD(s.do(asm.VPSHUFD, least, imm(0b01001110)), least, least)
	asm.VPMINSD(s.do(asm.VPSHUFD, least, imm(0b10110001)), least, least)

	result, count := asm.GP64(), length("x")
	asm.XORQ(result, result)
	repeat("place", count, 64, func() {
		advance(x, -256)
		advance(bias, -256)
		word, first := asm.GP64(), asm.GP64()
		asm.XORQ(word, word)
		for lane := 0; lane < 64; lane += s.lanes() {
			bits := s.compare(asm.VPCMPEQD, least, at(lane))
			asm.SHLQ(imm(lane), bits)
			asm.ORQ(bits, word)
		}
		asm.TZCNTQ(word, first)
		asm.LEAQ(operand.Mem{Base: first, Index: count, Scale: 1, Disp: -64}, first)
		asm.CMOVQCC(first, result)
	})
	asm.Store(result, asm.ReturnIndex(0))
	end()
}

// indicesBelow emits what both widths share. They take 32 bytes at a time, and
// list(mask bits) stores the indices of the bytes below the limit.
func (s isa) indicesBelow(tableType string, prepare func(table operand.Mem) (list func(bits reg.GPVirtual, dst operand.Mem))) {
	s.begin("indicesBelow", "func(dst []uint16, x []uint8, limit uint8, table *"+tableType+") (listed, atMost int)")
	dst, x, count := base("dst"), base("x"), length("x")
	listed, atMost, limit := asm.GP64(), asm.GP64(), asm.YMM()
	asm.VMOVD(asm.Load(asm.Param("limit"), asm.GP32()), limit.AsX())
	asm.VPBROADCASTB(limit.AsX(), limit)
	asm.XORQ(listed, listed)
	asm.MOVQ(count, atMost)
	dst.Index, dst.Scale = listed, 2
	list := prepare(operand.Mem{Base: asm.Load(asm.Param("table"), asm.GP64())})
	repeat("loop", count, 32, func() {
		bytes, greater, bits := asm.YMM(), asm.YMM(), asm.GP64()
		asm.VMOVDQU(x, bytes)
		asm.VPCMPGTB(limit, bytes, greater)
		asm.VPMOVMSKB(greater, bits.As32())
		asm.POPCNTQ(bits, bits)
		asm.SUBQ(bits, atMost)
		asm.VPCMPGTB(bytes, limit, greater)
		asm.VPMOVMSKB(greater, bits.As32())
		list(bits, dst)
		advance(x, 32)
	})
	asm.Store(listed, asm.ReturnIndex(0))
	asm.Store(atMost, asm.ReturnIndex(1))
	end()
}

func indicesBelowAVX512() {
	s := avx512
	s.indicesBelow("[32]uint16", func(table operand.Mem) func(reg.GPVirtual, operand.Mem) {
		indices, step := s.apply(asm.VMOVUPS, table), s.splat(32<<16|32)
		return func(bits reg.GPVirtual, dst operand.Mem) {
			mask, packed := asm.K(), s.vector()
			asm.KMOVD(bits.As32(), mask)
			asm.VMOVAPS(indices, packed)
			asm.VPCOMPRESSW(indices, mask, packed)
			asm.VMOVUPS(packed, dst)
			asm.POPCNTQ(bits, bits)
			asm.ADDQ(bits, dst.Index)
			asm.VPADDW(step, indices, indices)
		}
	})
}

func indicesBelowAVX2() {
	s := avx2
	s.indicesBelow("[256][8]uint16", func(table operand.Mem) func(reg.GPVirtual, operand.Mem) {
		first, step := asm.XMM(), s.splat(8<<16|8)
		asm.VPXOR(first, first, first)
		return func(bits reg.GPVirtual, dst operand.Mem) {
			for range 4 {
				eight, packed := asm.GP64(), asm.XMM()
				asm.MOVBQZX(bits.As8(), eight)
				asm.SHRQ(imm(8), bits)
				asm.SHLQ(imm(4), eight)
				asm.VPADDW(table.Idx(eight, 1), first, packed)
				asm.VMOVDQU(packed, dst)
				asm.POPCNTQ(eight, eight)
				asm.ADDQ(eight, dst.Index)
				asm.VPADDW(step.AsX(), first, first)
			}
		}
	})
}
