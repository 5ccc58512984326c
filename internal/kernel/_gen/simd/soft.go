package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func (s isa) addMessages() {
	s.begin("addMessages", "func(dst, x, usual, own []float32)")
	dst, x, usual, own, count := base("dst"), base("x"), base("usual"), base("own"), length("dst")
	magnitude, zero := s.splat(signBit-1), s.splat(0)
	repeat("loop", count, s.lanes(), func() {
		message := s.apply(asm.VMOVUPS, own)
		s.blend(message, s.apply(asm.VMOVUPS, usual), asm.VPCMPEQD, message, zero)
		asm.VMOVUPS(s.do(asm.VADDPS, s.do(asm.VANDPS, magnitude, x), message), dst)
		for _, pointer := range []operand.Mem{dst, x, usual, own} {
			advance(pointer, s.bytes)
		}
	})
	end()
}

func (s isa) sumDecays() {
	s.begin("sumDecays", "func(sums *[16]float32, x []float32)")
	sums := pointee("sums")
	magnitude, largest, ln2, half, one := s.splat(signBit-1), s.float(60), s.float(math.Ln2), s.float(0.5), s.float(1)
	rounded := s.polynomial(s.float(math.Log2E), half)
	exp := s.polynomial(s.float(1.0/120), s.float(1.0/24), s.float(1.0/6), half, one, one)
	for offset := 0; offset < 64; offset += s.bytes {
		x, count, sum := base("x"), length("x"), s.splat(0)
		repeat([]string{"first", "second"}[offset/32], count, 16, func() {
			a := s.do(asm.VMINPS, s.do(asm.VANDPS, magnitude, x.Offset(offset)), largest)
			halvings := s.apply(asm.VCVTTPS2DQ, rounded(a))
			rest := s.do(asm.VSUBPS, s.do(asm.VMULPS, s.apply(asm.VCVTDQ2PS, halvings), ln2), a)
			decay := s.do(asm.VPSUBD, exp(rest), s.do(asm.VPSLLD, halvings, imm(23)))
			asm.VADDPS(decay, sum, sum)
			advance(x, 64)
		})
		asm.VMOVUPS(sum, sums.Offset(offset))
	}
	end()
}
