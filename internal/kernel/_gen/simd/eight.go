package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// These are pairs of vectors to put in order. The first list sorts any eight. The second sorts eight that rise and then
// fall (Batcher, 1968).
var (
	sortingNetwork = [][2]int{
		{0, 1}, {2, 3}, {4, 5}, {6, 7}, {0, 2}, {1, 3}, {4, 6}, {5, 7}, {1, 2}, {5, 6},
		{0, 4}, {1, 5}, {2, 6}, {3, 7}, {2, 4}, {3, 5}, {1, 2}, {3, 4}, {5, 6},
	}
	bitonicNetwork = [][2]int{
		{0, 4}, {1, 5}, {2, 6}, {3, 7}, {0, 2}, {1, 3}, {4, 6}, {5, 7}, {0, 1}, {2, 3}, {4, 5}, {6, 7},
	}
)

// eightLists are eight vectors. Each lane has a list of its own, which runs across them.
type eightLists [8]vector

func (l *eightLists) order(network [][2]int) {
	for _, pair := range network {
		a, b := l[pair[0]], l[pair[1]]
		l[pair[0]], l[pair[1]] = avx2.do(asm.VPMINSD, a, b), avx2.do(asm.VPMAXSD, a, b)
	}
}

// mergeWith keeps the least eight of two sorted lists, sorted.
func (l *eightLists) mergeWith(other func(i int) op) {
	for i := range l {
		l[i] = avx2.do(asm.VPMINSD, l[i], other(7-i))
	}
	l.order(bitonicNetwork)
}

// leastEight keeps the least eight keys of each lane, and then merges the lanes.
func leastEight() {
	const indexBits = 11
	s := avx2
	s.begin("leastEight", "func(keys *[8]uint32, x []float32, indices []uint32)")
	x, indices, count, kept := base("x"), base("indices"), length("x"), asm.AllocLocal(8*s.bytes)
	keptList := func(i int) op { return kept.Offset(s.bytes * i) }
	leading := s.splat(signBit - 1<<indexBits)

	var lists eightLists
	sortNext := func() {
		for i := range lists {
			lists[i] = s.do(asm.VORPS, s.do(asm.VANDPS, leading, x.Offset(s.bytes*i)), indices.Offset(s.bytes*i))
		}
		lists.order(sortingNetwork)
		advance(x, 8*s.bytes)
		advance(indices, 8*s.bytes)
	}
	keep := func() {
		for i, list := range lists {
			asm.VMOVUPS(list, keptList(i))
		}
	}
	sortNext()
	keep()
	asm.SUBQ(imm(64), count)
	asm.JE(operand.LabelRef("lanes"))
	repeat("loop", count, 64, func() {
		sortNext()
		lists.mergeWith(keptList)
		keep()
	})

	asm.Label("lanes")
	for i := range lists {
		lists[i] = s.apply(asm.VMOVUPS, keptList(i))
	}
	for _, swapLanes := range []func(list, swapped vector){
		func(list, swapped vector) { asm.VPERMQ(imm(0b01001110), list, swapped) },
		func(list, swapped vector) { asm.VPSHUFD(imm(0b01001110), list, swapped) },
		func(list, swapped vector) { asm.VPSHUFD(imm(0b10110001), list, swapped) },
	} {
		before := lists
		for i := range 4 { // in this order, few vectors are in use at once
			for _, j := range []int{i, 7 - i} {
				swapped := s.vector()
				swapLanes(before[7-j], swapped)
				lists[j] = s.do(asm.VPMINSD, before[j], swapped)
			}
		}
		lists.order(bitonicNetwork)
	}
	keys := pointee("keys")
	for i, list := range lists {
		asm.VMOVD(list.AsX(), keys.Offset(4*i))
	}
	end()
}
