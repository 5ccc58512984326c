package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const signBit = 1 << 31

func imm(n int) op { return operand.U8(n) }

func (s isa) float(x float32) vector { return s.splat(math.Float32bits(x)) }

func (s isa) rotateLeft(x vector, n int) vector {
	if s.wide() {
		return s.do(asm.VPROLQ, x, imm(n))
	}
	return s.do(asm.VORPS, s.do(asm.VPSLLQ, x, imm(n)), s.do(asm.VPSRLQ, x, imm(64-n)))
}

// horner evaluates a polynomial, given from its highest coefficient down.
func (s isa) horner(x vector, coefficients ...float32) vector {
	y := s.float(coefficients[0])
	for _, c := range coefficients[1:] {
		y = s.do(asm.VADDPS, s.do(asm.VMULPS, y, x), s.float(c))
	}
	return y
}

func (s isa) random() {
	s.begin("random", "func(dst []uint64, state *[4][8]uint64)")
	state := operand.Mem{Base: asm.Load(asm.Param("state"), asm.GP64())}
	for offset := 0; offset < 64; offset += s.bytes {
		dst, count := base("dst"), length("dst")
		var x [4]vector
		for i := range x {
			x[i] = s.apply(asm.VMOVUPS, state.Offset(64*i+offset))
		}
		repeat([]string{"first", "second"}[offset/32], count, 8, func() {
			asm.VMOVUPS(s.do(asm.VPADDQ, s.rotateLeft(s.do(asm.VPADDQ, x[0], x[3]), 23), x[0]), dst.Offset(offset))
			shifted := s.do(asm.VPSLLQ, x[1], imm(17))
			asm.VXORPS(x[0], x[2], x[2])
			asm.VXORPS(x[1], x[3], x[3])
			asm.VXORPS(x[2], x[1], x[1])
			asm.VXORPS(x[3], x[0], x[0])
			asm.VXORPS(shifted, x[2], x[2])
			asm.VMOVAPS(s.rotateLeft(x[3], 45), x[3])
			advance(dst, 64)
		})
		for i := range x {
			asm.VMOVUPS(x[i], state.Offset(64*i+offset))
		}
	}
	end()
}

// gaussian makes the radii in one loop and the angles in a second: two short
// dependency chains overlap better than one long one.
func (s isa) gaussian() {
	s.begin("gaussian", "func(dst []float32, uniform []uint64)")
	sweep := func(label string, body func(a, b vector, first, second operand.Mem)) {
		dst, uniform, count := base("dst"), base("uniform"), length("dst")
		repeat(label, count, 32, func() {
			for offset := 0; offset < 64; offset += s.bytes {
				a, b := s.apply(asm.VMOVUPS, uniform.Offset(offset)), s.apply(asm.VMOVUPS, uniform.Offset(64+offset))
				body(a, b, dst.Offset(offset), dst.Offset(64+offset))
			}
			advance(dst, 128)
			advance(uniform, 128)
		})
	}
	sweep("radii", func(a, b vector, first, _ operand.Mem) {
		const one, sqrtHalf = 0x3f800000, 0x3f3504f3
		fine := s.apply(asm.VCVTDQ2PS, s.do(asm.VORPS, s.do(asm.VANDPS, b, s.splat(1023)), s.splat(1)))
		scaled := s.do(asm.VADDPS, s.apply(asm.VCVTDQ2PS, s.do(asm.VPSRLD, a, imm(1))), s.do(asm.VMULPS, fine, s.float(1.0/1024)))
		shifted := s.do(asm.VPADDD, scaled, s.splat(one-sqrtHalf))
		halvings := s.apply(asm.VCVTDQ2PS, s.do(asm.VPSUBD, s.splat(127+31), s.do(asm.VPSRLD, shifted, imm(23))))
		m := s.do(asm.VPADDD, s.do(asm.VANDPS, shifted, s.splat(1<<23-1)), s.splat(sqrtHalf))
		unit := s.float(1)
		ratio := s.do(asm.VDIVPS, s.do(asm.VSUBPS, m, unit), s.do(asm.VADDPS, m, unit))
		lnM := s.do(asm.VMULPS, s.horner(s.do(asm.VMULPS, ratio, ratio), 2.0/7, 2.0/5, 2.0/3, 2), ratio)
		asm.VMOVUPS(s.do(asm.VSUBPS, s.do(asm.VMULPS, halvings, s.float(math.Ln2)), lnM), first)
	})
	sweep("angles", func(a, b vector, first, second operand.Mem) {
		radius := s.apply(asm.VSQRTPS, first)
		turn := s.do(asm.VORPS, s.do(asm.VPSRAD, s.do(asm.VPSLLD, b, imm(1)), imm(10)), s.splat(1))
		v := s.do(asm.VMULPS, s.apply(asm.VCVTDQ2PS, turn), s.float(math.Pi/4/(1<<21)))
		vv := s.do(asm.VMULPS, v, v)
		sin := s.do(asm.VMULPS, s.horner(vv, -1.0/5040, 1.0/120, -1.0/6, 1), v)
		cos := s.horner(vv, 1.0/40320, -1.0/720, 1.0/24, -1.0/2, 1)
		asm.VMOVUPS(s.do(asm.VXORPS, s.do(asm.VMULPS, s.do(asm.VADDPS, cos, sin), radius), s.do(asm.VPSLLD, a, imm(31))), first)
		asm.VMOVUPS(s.do(asm.VXORPS, s.do(asm.VMULPS, s.do(asm.VSUBPS, cos, sin), radius), s.do(asm.VANDPS, b, s.splat(signBit))), second)
	})
	end()
}
