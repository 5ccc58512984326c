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

// blend sets x to y in the lanes where a op b holds.
func (s isa) blend(x, y vector, comparison instruction, a, b vector) {
	if s.wide() {
		mask := asm.K()
		comparison(b, a, mask)
		asm.VMOVDQA32(y, mask, x)
	} else {
		asm.VBLENDVPS(s.do(comparison, a, b), y, x, x)
	}
}

func (s isa) selectValue() {
	s.begin("selectValue", "func(dst []float32, flags []uint8, flag uint32, value float32)")
	dst, flags, count := base("dst"), base("flags"), length("dst")
	flag, value, zero := s.splatParam("flag"), s.splatParam("value"), s.splat(0)
	repeat("loop", count, s.lanes(), func() {
		chosen := s.apply(asm.VMOVAPS, zero)
		s.blend(chosen, value, asm.VPCMPGTD, s.do(asm.VANDPS, s.apply(asm.VPMOVZXBD, flags), flag), zero)
		asm.VMOVUPS(chosen, dst)
		advance(dst, s.bytes)
		advance(flags, s.lanes())
	})
	end()
}

// least returns a register with the least of x's 32-bit numbers in every lane.
func (s isa) least(x vector) vector {
	other := s.vector()
	if s.wide() {
		asm.VSHUFI32X4(imm(0b01001110), x, x, other)
		x = s.do(asm.VPMINSD, x, other)
		asm.VSHUFI32X4(imm(0b10110001), x, x, other)
	} else {
		asm.VPERM2I128(imm(1), x, x, other)
	}
	x = s.do(asm.VPMINSD, x, other)
	x = s.do(asm.VPMINSD, x, s.do(asm.VPSHUFD, x, imm(0b01001110)))
	return s.do(asm.VPMINSD, x, s.do(asm.VPSHUFD, x, imm(0b10110001)))
}

// weakest keeps each lane's least magnitude and the first index that had it, and then compares the lanes.
func (s isa) weakest() {
	s.begin("weakest", "func(x, bias []float32, table *[32]uint16) int")
	x, bias, count, magnitude := base("x"), base("bias"), length("x"), s.splat(signBit-1)
	indices := s.apply(asm.VPMOVZXWD, operand.Mem{Base: asm.Load(asm.Param("table"), asm.GP64())})
	least, place, step := s.apply(asm.VMOVAPS, magnitude), s.apply(asm.VMOVAPS, indices), s.splat(uint32(s.lanes()))
	repeat("loop", count, 64, func() {
		for lane := 0; lane < 64; lane += s.lanes() {
			y := s.do(asm.VANDPS, s.do(asm.VADDPS, s.apply(asm.VMOVUPS, x.Offset(4*lane)), bias.Offset(4*lane)), magnitude)
			s.blend(place, indices, asm.VPCMPGTD, least, y)
			asm.VPMINSD(y, least, least)
			asm.VPADDD(step, indices, indices)
		}
		advance(x, 256)
		advance(bias, 256)
	})
	s.blend(place, magnitude, asm.VPCMPGTD, least, s.least(least))
	result := asm.GP64()
	asm.VMOVD(s.least(place).AsX(), result.As32())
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
