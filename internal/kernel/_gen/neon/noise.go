package main

import "math"

const signBit = 1 << 31

func (k *kernel) rotateLeft(result, x vector, n int) vector {
	return k.into(k.into(result, left(64, n), x), insertRight(64-n), x)
}

func random() *kernel {
	k := &kernel{name: "randomNEON", parameters: "dst []uint64, state *RandomState", frameSize: 32}
	k.params("dst_base+0", "dst_len+8", "state+24")
	var state [4][4]vector // by pair of generators, and then by word
	for i := range 16 {
		state[i%4][i/4] = k.load("R2", 16*i)
	}
	next := func(s [4]vector) vector {
		output := k.do(add64, k.rotateLeft(k.vector(), k.do(add64, s[0], s[3]), 23), s[0])
		shifted, last := k.do(left(64, 17), s[1]), k.do(xor, s[3], s[1])
		k.into(s[2], xor, s[2], s[0])
		k.into(s[1], xor, s[1], s[2])
		k.into(s[0], xor, s[0], last)
		k.into(s[2], xor, s[2], shifted)
		k.rotateLeft(s[3], last, 45)
		return output
	}
	k.repeat("loop", "R1", 8, func() {
		k.storePair(next(state[0]), next(state[1]), "R0")
		k.storePair(next(state[2]), next(state[3]), "R0")
	})
	for i := range 16 {
		k.store(state[i%4][i/4], "R2", 16*i)
	}
	return k
}

// polynomial loads coefficients, given from the highest down, and returns a function that evaluates them.
func (k *kernel) polynomial(coefficients ...float32) func(x vector) vector {
	var loaded []vector
	for _, c := range coefficients {
		loaded = append(loaded, k.float(c))
	}
	return func(x vector) vector {
		y := loaded[0]
		for _, c := range loaded[1:] {
			y = k.do(fadd, k.do(fmul, y, x), c)
		}
		return y
	}
}

// gaussian makes the radii in one loop and the angles in a second, so that each loop's constants fit in registers.
func gaussian() *kernel {
	k := &kernel{name: "gaussianNEON", parameters: "dst []float32, uniform []uint64", frameSize: 48}
	sweep := func(label string, body func(a, b vector, offset int)) {
		k.params("dst_base+0", "dst_len+8", "uniform_base+24")
		k.repeat(label, "R1", 32, func() {
			for offset := 0; offset < 64; offset += 16 {
				body(k.load("R2", offset), k.load("R2", 64+offset), offset)
			}
			k.emit("ADD $128, R0")
			k.emit("ADD $128, R2")
		})
	}
	const oneBits, sqrtHalfBits = 0x3f800000, 0x3f3504f3
	odd, fineBits, fineUnit := k.splat(1), k.splat(1023), k.float(1.0/1024)
	shift, bias := k.splat(oneBits-sqrtHalfBits), k.splat(127+31)
	mantissa, sqrtHalf := k.splat(1<<23-1), k.splat(sqrtHalfBits)
	one, ln2, series := k.float(1), k.float(math.Ln2), k.polynomial(2.0/7, 2.0/5, 2.0/3, 2)
	sweep("radii", func(a, b vector, offset int) {
		fine := k.do(toFloat, k.do(or, k.do(and, b, fineBits), odd))
		shifted := k.do(add, k.do(fadd, k.do(toFloat, k.do(right(1), a)), k.do(fmul, fine, fineUnit)), shift)
		halvings := k.do(toFloat, k.do(sub, bias, k.do(right(23), shifted)))
		m := k.do(add, k.do(and, shifted, mantissa), sqrtHalf)
		ratio := k.do(fdiv, k.do(fsub, m, one), k.do(fadd, m, one))
		lnM := k.do(fmul, series(k.do(fmul, ratio, ratio)), ratio)
		k.store(k.do(fsub, k.do(fmul, halvings, ln2), lnM), "R0", offset)
	})
	sign, angleUnit := k.splat(signBit), k.float(math.Pi/4/(1<<21))
	sinOverV := k.polynomial(-1.0/5040, 1.0/120, -1.0/6, 1)
	cosine := k.polynomial(1.0/40320, -1.0/720, 1.0/24, -1.0/2, 1)
	sweep("angles", func(a, b vector, offset int) {
		radius := k.do(fsqrt, k.load("R0", offset))
		v := k.do(fmul, k.do(toFloat, k.do(or, k.do(rightSigned(10), k.do(left(32, 1), b)), odd)), angleUnit)
		vv := k.do(fmul, v, v)
		sin, cos := k.do(fmul, sinOverV(vv), v), cosine(vv)
		k.store(k.do(xor, k.do(fmul, k.do(fadd, cos, sin), radius), k.do(left(32, 31), a)), "R0", offset)
		k.store(k.do(xor, k.do(fmul, k.do(fsub, cos, sin), radius), k.do(and, b, sign)), "R0", 64+offset)
	})
	return k
}
