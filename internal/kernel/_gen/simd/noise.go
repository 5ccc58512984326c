package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

const signBit = 1 << 31

func imm(n int) op { return operand.U8(n) }

func (s isa) float(x float32) vector { return s.splat(math.Float32bits(x)) }

func (s isa) rotateLeft(result, x vector, n int) vector {
	if s.wide() {
		asm.VPROLQ(imm(n), x, result)
	} else {
		asm.VORPS(s.do(asm.VPSLLQ, x, imm(n)), s.do(asm.VPSRLQ, x, imm(64-n)), result)
	}
	return result
}

// random steps all the generators in one loop, since each step has to wait for the one before.
func (s isa) random() {
	s.begin("random", "func(dst []uint64, state *[4][8]uint64)")
	state, dst, count := pointee("state"), base("dst"), length("dst")
	parts := make([][4]vector, 64/s.bytes)
	for part := range parts {
		for i := range 4 {
			parts[part][i] = s.apply(asm.VMOVUPS, state.Offset(64*i+s.bytes*part))
		}
	}
	repeat("loop", count, 8, func() {
		for part, x := range parts {
			rotated := s.rotateLeft(s.vector(), s.do(asm.VPADDQ, x[0], x[3]), 23)
			asm.VMOVUPS(s.do(asm.VPADDQ, rotated, x[0]), dst.Offset(s.bytes*part))
			shifted, last := s.do(asm.VPSLLQ, x[1], imm(17)), s.do(asm.VXORPS, x[1], x[3])
			if s.wide() {
				const xorAll = 0x96
				asm.VPTERNLOGQ(imm(xorAll), x[0], x[2], x[1])
				asm.VPTERNLOGQ(imm(xorAll), x[0], shifted, x[2])
			} else {
				asm.VXORPS(x[0], x[2], x[2])
				asm.VXORPS(x[2], x[1], x[1])
				asm.VXORPS(shifted, x[2], x[2])
			}
			asm.VXORPS(last, x[0], x[0])
			s.rotateLeft(x[3], last, 45)
		}
		advance(dst, 64)
	})
	for part, x := range parts {
		for i := range x {
			asm.VMOVUPS(x[i], state.Offset(64*i+s.bytes*part))
		}
	}
	end()
}

// polynomial returns a function that evaluates a polynomial, given from its highest coefficient down.
func (s isa) polynomial(constants ...vector) func(x vector) vector {
	return func(x vector) vector {
		y := s.do(asm.VADDPS, s.do(asm.VMULPS, x, constants[0]), constants[1])
		for _, c := range constants[2:] {
			y = s.do(asm.VADDPS, s.do(asm.VMULPS, y, x), c)
		}
		return y
	}
}

// gaussian takes several loops, since short dependency chains overlap better than one long one.
// Between the loops, the places of a pair's two results hold what is known of it.
func (s isa) gaussian() {
	s.begin("gaussian", "func(dst []float32, uniform []uint64)")
	sweep := func(label string, body func(a, b, first, second operand.Mem)) {
		dst, uniform, count := base("dst"), base("uniform"), length("dst")
		repeat(label, count, 32, func() {
			for offset := 0; offset < 64; offset += s.bytes {
				body(uniform.Offset(offset), uniform.Offset(64+offset), dst.Offset(offset), dst.Offset(64+offset))
			}
			advance(dst, 128)
			advance(uniform, 128)
		})
	}
	load := func(x op) vector { return s.apply(asm.VMOVUPS, x) }

	const oneBits, sqrtHalfBits = 0x3f800000, 0x3f3504f3
	odd, fineBits, fineUnit, one := s.splat(1), s.splat(1023), s.float(1.0/1024), s.float(1)
	shift, bias := s.splat(oneBits-sqrtHalfBits), s.splat(127+31)
	mantissa, sqrtHalf := s.splat(1<<23-1), s.splat(sqrtHalfBits)
	sweep("ratios", func(a, b, first, second operand.Mem) {
		fine := s.apply(asm.VCVTDQ2PS, s.do(asm.VORPS, s.do(asm.VANDPS, fineBits, b), odd))
		coarse := s.apply(asm.VCVTDQ2PS, s.do(asm.VPSRLD, load(a), imm(1)))
		scaled := s.do(asm.VADDPS, coarse, s.do(asm.VMULPS, fine, fineUnit))
		shifted := s.do(asm.VPADDD, scaled, shift)
		asm.VMOVUPS(s.do(asm.VPSUBD, bias, s.do(asm.VPSRLD, shifted, imm(23))), second)
		m := s.do(asm.VPADDD, s.do(asm.VANDPS, shifted, mantissa), sqrtHalf)
		asm.VMOVUPS(s.do(asm.VDIVPS, s.do(asm.VSUBPS, m, one), s.do(asm.VADDPS, m, one)), first)
	})
	ln2, series := s.float(math.Ln2), s.polynomial(s.float(2.0/7), s.float(2.0/5), s.float(2.0/3), s.float(2))
	sweep("radii", func(_, _, first, second operand.Mem) {
		ratio := load(first)
		lnM := s.do(asm.VMULPS, series(s.do(asm.VMULPS, ratio, ratio)), ratio)
		asm.VMOVUPS(s.do(asm.VSUBPS, s.do(asm.VMULPS, s.apply(asm.VCVTDQ2PS, second), ln2), lnM), first)
	})
	sign, angleUnit := s.splat(signBit), s.float(math.Pi/4/(1<<21))
	sinOverV := s.polynomial(s.float(-1.0/5040), s.float(1.0/120), s.float(-1.0/6), one)
	cosine := s.polynomial(s.float(1.0/40320), s.float(-1.0/720), s.float(1.0/24), s.float(-1.0/2), one)
	sweep("angles", func(a, b, first, second operand.Mem) {
		radius := s.apply(asm.VSQRTPS, first)
		turn := s.do(asm.VORPS, s.do(asm.VPSRAD, s.do(asm.VPSLLD, load(b), imm(1)), imm(10)), odd)
		v := s.do(asm.VMULPS, s.apply(asm.VCVTDQ2PS, turn), angleUnit)
		vv := s.do(asm.VMULPS, v, v)
		sin, cos := s.do(asm.VMULPS, sinOverV(vv), v), cosine(vv)
		sum := s.do(asm.VMULPS, s.do(asm.VADDPS, cos, sin), radius)
		asm.VMOVUPS(s.do(asm.VXORPS, sum, s.do(asm.VPSLLD, load(a), imm(31))), first)
		difference := s.do(asm.VMULPS, s.do(asm.VSUBPS, cos, sin), radius)
		asm.VMOVUPS(s.do(asm.VXORPS, difference, s.do(asm.VANDPS, sign, b)), second)
	})
	end()
}

func widePairs() {
	s := avx2
	s.begin("widePairs", "func(dst []uint16, uniform []uint64, limit uint32, table *[256][8]uint16) int")
	dst, uniform := base("dst").Idx(asm.GP64(), 2), base("uniform")
	table, limit := pointee("table"), s.splatParam("limit")
	first, steps := s.splat(0).AsX(), []vector{s.splat(8<<16 | 8), s.splat(24<<16 | 24)}
	asm.XORQ(dst.Index, dst.Index)
	repeat("loop", length("uniform"), 16, func() {
		for i, step := range steps {
			numbers := s.do(asm.VPSRLD, s.apply(asm.VMOVUPS, uniform.Offset(32*i)), imm(1))
			appendByte(dst, table, s.compare(asm.VPCMPGTD, limit, numbers), first)
			asm.VPADDW(step.AsX(), first, first)
		}
		advance(uniform, 128)
	})
	asm.Store(dst.Index, asm.ReturnIndex(0))
	end()
}
