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
	mask, limit, invert := s.splatParam("mask"), s.splatParam("limit"), load("invert")
	// Each returns the results for so many lanes from an offset on.
	lanes, results := s.lanes(), func(offset int) reg.GPVirtual {
		return s.compare(asm.VPCMPGTD, limit, s.do(asm.VANDPS, mask, x.Offset(offset)))
	}
	if !s.wide() { // moving bits out of a vector is slow, so four comparisons are first narrowed to bytes
		inOrder := quads("packedInOrder", 4<<32, 5<<32|1, 6<<32|2, 7<<32|3)
		lanes, results = 32, func(offset int) reg.GPVirtual {
			test := func(i int) vector {
				return s.do(asm.VPCMPGTD, limit, s.do(asm.VANDPS, mask, x.Offset(offset+32*i)))
			}
			low := s.do(asm.VPACKSSDW, test(0), test(1))
			high := s.do(asm.VPACKSSDW, test(2), test(3))
			bytes, bits := s.do(asm.VPACKSSWB, low, high), asm.GP64()
			asm.VPERMD(bytes, inOrder, bytes)
			asm.VPMOVMSKB(bytes, bits.As32())
			return bits
		}
	}
	repeat("loop", count, 1, func() {
		word := asm.GP64()
		asm.MOVQ(invert, word)
		for lane := 0; lane < 64; lane += lanes {
			bits := results(4 * lane)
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
func (s isa) blend(x vector, y op, comparison instruction, a, b vector) {
	if s.wide() {
		mask := asm.K()
		comparison(b, a, mask)
		asm.VMOVDQU32(y, mask, x)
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

// indicesBelow emits what both widths share. They take 32 bytes at a time, and
// list(mask bits) stores the indices of the bytes below the limit.
func (s isa) indicesBelow(
	tableType string, prepare func(table operand.Mem) (list func(bits reg.GPVirtual, dst operand.Mem)),
) {
	s.begin("indicesBelow", "func(dst []uint16, x []uint8, limit uint8, table *"+tableType+") (listed, atMost int)")
	dst, x, count := base("dst"), base("x"), length("x")
	listed, atMost, limit := asm.GP64(), asm.GP64(), asm.YMM()
	asm.VMOVD(asm.Load(asm.Param("limit"), asm.GP32()), limit.AsX())
	asm.VPBROADCASTB(limit.AsX(), limit)
	asm.XORQ(listed, listed)
	asm.MOVQ(count, atMost)
	dst.Index, dst.Scale = listed, 2
	list := prepare(pointee("table"))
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
				eight := asm.GP64()
				asm.MOVBQZX(bits.As8(), eight)
				asm.SHRQ(imm(8), bits)
				appendByte(dst, table, eight, first)
				asm.VPADDW(step.AsX(), first, first)
			}
		}
	})
}

// appendByte appends to a list the places of the ones among eight bits, plus first. It overwrites the bits.
func appendByte(list, table operand.Mem, eight reg.GPVirtual, first op) {
	packed := asm.XMM()
	asm.SHLQ(imm(4), eight)
	asm.VPADDW(table.Idx(eight, 1), first, packed)
	asm.VMOVDQU(packed, list)
	asm.POPCNTQ(eight, eight)
	asm.ADDQ(eight, list.Index)
}
