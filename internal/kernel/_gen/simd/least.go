package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// leastOfLanes searches the magnitudes of x + bias. It returns 64-bit keys, each a magnitude above its index, among
// which is the least. They have the same order as floats, which AVX2 can compare. Even and odd vectors have their own
// minima, so that neither waits for the other.
func (s isa) leastOfLanes(x, bias, indices operand.Mem, count reg.Register, magnitude vector) (keys vector) {
	var least, place [2]vector
	i := asm.GP64()
	step := func(first bool) {
		for n := range 64 / s.lanes() {
			at := func(array operand.Mem) operand.Mem { return array.Idx(i, 4).Offset(n * s.bytes) }
			y := s.do(asm.VANDPS, s.do(asm.VADDPS, s.apply(asm.VMOVUPS, at(x)), at(bias)), magnitude)
			if first && n < 2 {
				least[n], place[n] = y, s.apply(asm.VMOVUPS, at(indices))
				continue
			}
			s.blend(place[n%2], at(indices), asm.VPCMPGTD, least[n%2], y)
			asm.VPMINSD(y, least[n%2], least[n%2])
		}
		asm.ADDQ(imm(64), i)
		asm.CMPQ(i, count)
	}
	asm.XORQ(i, i)
	step(true)
	asm.JAE(operand.LabelRef("searched"))
	asm.Label("search")
	step(false)
	asm.JB(operand.LabelRef("search"))
	asm.Label("searched")
	lesser := func(n int) vector {
		return s.do(asm.VMINPD, s.do(asm.VUNPCKLPS, place[n], least[n]), s.do(asm.VUNPCKHPS, place[n], least[n]))
	}
	return s.do(asm.VMINPD, lesser(0), lesser(1))
}

// leastIndex returns the index in the least of the keys in memory.
func (s isa) leastIndex(keys operand.Mem) reg.GPVirtual {
	least, other, index := asm.XMM(), asm.XMM(), asm.GP64()
	asm.VMOVUPS(keys, least)
	for offset := 16; offset < s.bytes; offset += 16 {
		asm.VMINPD(keys.Offset(offset), least, least)
	}
	asm.VUNPCKHPD(least, least, other)
	asm.VMINPD(other, least, least)
	asm.VMOVD(least, index.As32())
	return index
}

// weakestOfRows compares the lanes in a loop of its own,
// since one row's search would otherwise wait for the last one's result.
func (s isa) weakestOfRows() {
	s.begin("weakestOfRows", "func(places [][8]uint16, rows, bias []float32, stride int, which []uint16, "+
		"place, first int, keys [][8]uint64, indices []uint32)")
	bias, indices, count, magnitude := base("bias"), base("indices"), length("bias"), s.splat(signBit-1)
	eachRow := func(label string, body func(r reg.GPVirtual, keys operand.Mem)) {
		which, keys := base("which"), base("keys")
		repeat(label, length("which"), 1, func() {
			r := asm.GP64()
			asm.MOVWQZX(which, r)
			body(r, keys)
			advance(which, 2)
			advance(keys, 64)
		})
	}
	eachRow("rows", func(r reg.GPVirtual, keys operand.Mem) {
		row := base("rows")
		asm.IMULQ(param("stride"), r)
		asm.LEAQ(row.Idx(r, 4), row.Base)
		asm.VMOVUPS(s.leastOfLanes(row, bias, indices, count, magnitude), keys)
	})
	places := base("places")
	asm.LEAQ(places.Idx(load("place"), 2), places.Base)
	eachRow("lanes", func(r reg.GPVirtual, keys operand.Mem) {
		index := s.leastIndex(keys)
		asm.ADDQ(param("first"), index)
		asm.ADDQ(r, r)
		asm.MOVW(index.As16(), places.Idx(r, 8))
	})
	end()
}

func (s isa) weakest() {
	s.begin("weakest", "func(x, bias []float32, indices []uint32) int")
	keys := s.leastOfLanes(base("x"), base("bias"), base("indices"), length("x"), s.splat(signBit-1))
	other, index := s.vector(), asm.GP64()
	if s.wide() {
		asm.VSHUFF64X2(imm(0b01001110), keys, keys, other)
		keys = s.do(asm.VMINPD, keys, other)
	}
	asm.VPERMPD(imm(0b01001110), keys, other)
	keys = s.do(asm.VMINPD, keys, other)
	asm.VMOVD(s.do(asm.VMINPD, keys, s.do(asm.VUNPCKHPD, keys, keys)).AsX(), index.As32())
	asm.Store(index, asm.ReturnIndex(0))
	end()
}
