package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// keeper emits code that appends to dst those of the items whose flag is clear and whose bit in live is set.
type keeper = func(dst, items operand.Mem, live reg.GPVirtual)

// keepClear emits what both widths share. They hold 256 flags in registers, and take 32 items of a list at a time.
func (s isa) keepClear(moreParameters string, prepare func(flags operand.Mem, flag vector) keeper) {
	s.begin("keepClear", "func(dstStarts []uint32, dstCounts, dstItems []uint16, "+
		"starts []uint32, counts, items, which []uint16, flags []uint8, flag uint8"+moreParameters+")")
	keep, all := prepare(base("flags"), s.splatByte("flag")), asm.GP64()
	asm.MOVQ(operand.I32(-1), all)
	which, lists, dst := base("which"), length("which"), base("dstItems").Idx(asm.GP64(), 2)
	next := asm.GP64() // a list starts on a cache line of its own, which does not depend on what the others keep
	asm.XORQ(next, next)
	repeat("list", lists, 1, func() {
		r, start, left, items := asm.GP64(), asm.GP64(), asm.GP64(), base("items")
		asm.MOVWQZX(which, r)
		asm.MOVWQZX(base("counts").Idx(r, 2), left)
		asm.MOVLQZX(base("starts").Idx(r, 4), start)
		asm.LEAQ(items.Idx(start, 2), items.Base)
		asm.MOVQ(next, start)
		asm.MOVQ(next, dst.Index)
		repeat("items", left, 32, func() {
			live := asm.GP64()
			asm.BZHIQ(left, all, live)
			asm.CMPQ(left, imm(32))
			asm.CMOVQGE(all, live)
			keep(dst, items, live)
			advance(items, 64)
			asm.ADDQ(imm(32), next)
		})
		closeList(base("dstStarts").Idx(r, 4), base("dstCounts").Idx(r, 2), start, dst.Index)
		advance(which, 2)
	})
	end()
}

func keepClearAVX512() {
	s := avx512
	s.keepClear("", func(memory operand.Mem, flagBytes vector) func(dst, items operand.Mem, live reg.GPVirtual) {
		var flags [4]vector
		for i := range flags {
			flags[i] = s.apply(asm.VMOVUPS, memory.Offset(64*i))
		}
		flag := s.do(asm.VANDPS, flagBytes, s.splat(0x00FF00FF))
		return func(dst, items operand.Mem, live reg.GPVirtual) {
			values, upper, keep := s.apply(asm.VMOVUPS, items), asm.K(), asm.K()
			low, high := s.apply(asm.VMOVAPS, values), s.apply(asm.VMOVAPS, values)
			asm.VPERMI2B(flags[1], flags[0], low)
			asm.VPERMI2B(flags[3], flags[2], high)
			asm.VPMOVB2M(values, upper)
			asm.VMOVDQU8(high, upper, low)
			asm.KMOVD(live.As32(), keep)
			asm.VPTESTNMW(flag, low, keep, keep)
			appendMasked(dst, values, keep)
		}
	})
}

// keepClearAVX2 packs the flags into 32 bytes, which two shuffles can index.
func keepClearAVX2() {
	s := avx2
	s.keepClear(", shuffles *[256][16]uint8", func(flags operand.Mem, flag vector) keeper {
		var halves [2]vector
		for half := range halves {
			packed := asm.XMM()
			asm.VPXOR(packed, packed, packed)
			for i := range 4 {
				bits := asm.GP32()
				asm.VPMOVMSKB(s.do(asm.VPCMPEQB, s.do(asm.VANDPS, flag, flags.Offset(128*half+32*i)), s.splat(0)), bits)
				asm.VPINSRD(imm(i), bits, packed, packed)
			}
			halves[half] = s.vector()
			asm.VINSERTI128(imm(1), packed, packed.AsY(), halves[half])
		}
		nibble, bitOfByte := s.splat(0x0F0F0F0F), quads("bitOfNibble", bitsInTurn, bitsInTurn, bitsInTurn, bitsInTurn)
		shuffles := pointee("shuffles")
		return func(dst, items operand.Mem, live reg.GPVirtual) {
			values := s.do(asm.VPACKUSWB, s.apply(asm.VMOVUPS, items), items.Offset(32))
			found, kept := s.vector(), asm.GP64()
			asm.VPERMQ(imm(0b11011000), values, values)
			index := s.do(asm.VANDPS, s.do(asm.VPSRLW, values, imm(3)), nibble)
			bit := s.do(asm.VPSHUFB, bitOfByte, s.do(asm.VANDPS, values, nibble))
			asm.VPBLENDVB(values, s.do(asm.VPSHUFB, halves[1], index), s.do(asm.VPSHUFB, halves[0], index), found)
			asm.VPMOVMSKB(s.do(asm.VPCMPEQB, s.do(asm.VANDPS, found, bit), bit), kept.As32())
			asm.ANDQ(live, kept)
			for i := range 4 {
				eight, packed := asm.GP64(), asm.XMM()
				asm.MOVBQZX(kept.As8(), eight)
				asm.SHRQ(imm(8), kept)
				asm.ADDQ(eight, eight)
				asm.VMOVDQU(items.Offset(16*i), packed)
				asm.VPSHUFB(shuffles.Idx(eight, 8), packed, packed)
				asm.VMOVDQU(packed, dst)
				asm.POPCNTQ(eight, eight)
				asm.ADDQ(eight, dst.Index)
			}
		}
	})
}
