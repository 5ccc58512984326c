package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func (s isa) addMagnitudes() {
	s.begin("addMagnitudes", "func(dst, x, y []float32)")
	dst, x, y, magnitude := base("dst"), base("x"), base("y"), s.splat(signBit-1)
	repeat("loop", length("dst"), 64, func() {
		for offset := 0; offset < 256; offset += s.bytes {
			size := s.do(asm.VANDPS, magnitude, x.Offset(offset))
			asm.VMOVUPS(s.do(asm.VADDPS, size, y.Offset(offset)), dst.Offset(offset))
		}
		for _, pointer := range []operand.Mem{dst, x, y} {
			advance(pointer, 256)
		}
	})
	end()
}

func gatherOctets() {
	s := avx2
	s.begin("gatherOctets", "func(dst, ring []float32, offsets []int32, first int)")
	dst, ring, offsets, first, mask := base("dst"), base("ring"), base("offsets"), load("first"), length("ring")
	asm.SUBQ(imm(8), mask)
	repeat("loop", length("offsets"), 8, func() {
		octet, gathered := asm.GP64(), s.vector()
		asm.MOVLQSX(offsets, octet)
		asm.ADDQ(first, octet)
		asm.ANDQ(mask, octet)
		asm.VPERMPS(ring.Idx(octet, 4), s.apply(asm.VMOVUPS, offsets), gathered)
		asm.VMOVUPS(gathered, dst)
		advance(dst, s.bytes)
		advance(offsets, s.bytes)
	})
	end()
}

// sumDecays takes each step for four vectors in turn, since one vector's steps all wait for each other.
func (s isa) sumDecays() {
	s.begin("sumDecays", "func(sums *[16]float32, x []float32)")
	x, sums := base("x"), make([]vector, 64/s.bytes)
	for i := range sums {
		sums[i] = s.splat(0)
	}
	type four [4]vector
	each := func(operation instruction, a four, b func(i int) op) (results four) {
		for i := range results {
			results[i] = s.do(operation, a[i], b(i))
		}
		return results
	}
	converted := func(conversion instruction, a four) (results four) {
		for i := range results {
			results[i] = s.apply(conversion, a[i])
		}
		return results
	}
	all := func(constant op) func(int) op { return func(int) op { return constant } }
	own := func(a four) func(int) op { return func(i int) op { return a[i] } }

	repeat("loop", length("x"), 4*s.lanes(), func() {
		magnitude := s.splat(signBit - 1)
		inMemory := func(i int) op { return x.Offset(i * s.bytes) }
		a := each(asm.VANDPS, four{magnitude, magnitude, magnitude, magnitude}, inMemory)
		a = each(asm.VMINPS, a, all(s.float(60)))
		scaled := each(asm.VMULPS, a, all(s.float(math.Log2E)))
		halvings := converted(asm.VCVTTPS2DQ, each(asm.VADDPS, scaled, all(s.float(0.5))))
		rest := each(asm.VSUBPS, each(asm.VMULPS, converted(asm.VCVTDQ2PS, halvings), all(s.float(math.Ln2))), own(a))
		y := each(asm.VADDPS, each(asm.VMULPS, rest, all(s.float(1.0/120))), all(s.float(1.0/24)))
		for _, coefficient := range []float32{1.0 / 6, 1.0 / 2, 1, 1} {
			y = each(asm.VADDPS, each(asm.VMULPS, y, own(rest)), all(s.float(coefficient)))
		}
		for i, decay := range each(asm.VPSUBD, y, own(each(asm.VPSLLD, halvings, all(imm(23))))) {
			asm.VADDPS(decay, sums[i%len(sums)], sums[i%len(sums)])
		}
		advance(x, 4*s.bytes)
	})
	for i, sum := range sums {
		asm.VMOVUPS(sum, pointee("sums").Offset(i*s.bytes))
	}
	end()
}
