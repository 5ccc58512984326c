package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// quick returns key.Quick(r), for an offset of r times quickStep.
func quick(key, offset, mask op) register {
	asm.MOVQ(key, reg.RDX)
	asm.ADDQ(offset, reg.RDX)
	random := load(mask)
	asm.XORQ(reg.RDX, random)
	asm.MULXQ(random, random, reg.RDX)
	asm.XORQ(reg.RDX, random)
	return random
}

// pick hands over the ranks that loops.Pick draws.
func pick(random, n register, size int, take func(i int, rank register)) {
	first := rank(random, 0, n)
	take(0, first)
	if size == 1 {
		return
	}
	second := rank(random, 1, address(at(n).Offset(-1)))
	skip(first, second)
	take(1, second)
	if size == 2 {
		return
	}
	sortTwo(first, second)
	third := rank(random, 2, address(at(n).Offset(-2)))
	skip(first, third)
	skip(second, third)
	if size == 3 {
		take(2, third)
		return
	}
	lower, higher, last := spill(first), spill(second), spill(third)
	take(2, third)
	fourth := rank(splitMix(random, 3), 0, address(at(n).Offset(-3)))
	// The three ranks in order are the least, the third held between the other two, and the greatest.
	skip(bounded(load(last), lower, asm.CMOVQHI), fourth)
	skip(bounded(bounded(load(last), lower, asm.CMOVQCS), higher, asm.CMOVQHI), fourth)
	skip(bounded(load(last), higher, asm.CMOVQCS), fourth)
	take(3, fourth)
}

// bounded sets x to the bound if a conditional move, after comparing the two, says so.
func bounded(x register, bound memory, move func(op, op)) register {
	asm.CMPQ(x, bound)
	move(bound, x)
	return x
}

// splitMix returns rng.Key(z).At(n), in z.
func splitMix(z register, n uint64) register {
	asm.ADDQ(load(operand.U64((n+1)*0x9E3779B97F4A7C15)), z)
	for _, step := range []struct {
		shift  int
		factor uint64
	}{{30, 0xBF58476D1CE4E5B9}, {27, 0x94D049BB133111EB}, {31, 1}} {
		shifted := load(z)
		asm.SHRQ(imm(step.shift), shifted)
		asm.XORQ(shifted, z)
		asm.IMULQ(load(operand.U64(step.factor)), z)
	}
	return z
}

// rank returns a number below n, from the i-th part of a random word.
func rank(random register, i int, n register) register {
	r := asm.GP64()
	asm.RORXQ(imm(rankBits*i), random, r)
	asm.ANDL(operand.U32(1<<rankBits-1), r.As32())
	asm.IMULQ(n, r)
	asm.SHRQ(imm(rankBits), r)
	return r
}

// skip adds 1 to a rank that is not below one that is taken.
func skip(taken op, rank register) {
	asm.CMPQ(rank, taken)
	asm.SBBQ(operand.I8(-1), rank)
}
