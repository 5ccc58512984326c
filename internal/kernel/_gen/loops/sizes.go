package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// sort finds each word's list in one loop, and deals out eight words at a time in another.
func sort() {
	begin("sort", "(group, s uintptr, words []byte, rule uintptr, candidates []byte) (tried int)")
	g, sorted, rule, candidates := loadGroup(), pointer("s"), pointer("rule"), base("candidates")
	results, syndromes, shift := g.own("Results", 16), g.own("Syndromes", 16), load(g.inCode("CheckShift"))
	copies := load(field(sorted, "Sorted_words"))
	lists := load(field(sorted, "Sorted_lists"))
	count := zero()
	tried := length("words")
	each("words", 2, func(entry memory) {
		word := load16(entry)
		asm.MOVW(word.As16(), element(copies, count, 2))
		index := twice(word)
		checks := shiftedRight(element(syndromes, index, 8), shift)
		asm.ANDL(imm(3), checks.As32())
		asm.LEAQ(element(checks, by(asm.MOVWQSX, element(results, index, 8).Offset(countOffset)), 4).Offset(4), checks)
		sizing := field(rule, "SizeRule_Table").Idx(checks, 2)
		tooFew := load8(sizing)
		asm.CMPW(element(candidates, word, 2), tooFew.As16())
		asm.SBBQ(tooFew, tooFew)
		asm.ADDQ(tooFew, tried)
		asm.ANDNQ(load8(sizing.Offset(1)), tooFew, tooFew)
		asm.MOVB(tooFew.As8(), element(lists, count, 1))
		asm.INCQ(count)
	})
	asm.Store(tried, asm.ReturnIndex(0))
	asm.MOVQ(operand.U32(0), element(lists, count, 1))

	room := load(field(sorted, "Sorted_room"))
	shuffles := load(field(sorted, "Sorted_shuffles"))
	largest := load(field(rule, "SizeRule_Largest"))
	i := zero()
	minusOne := asm.XMM()
	asm.VPCMPEQB(minusOne, minusOne, minusOne)
	until(i, count, 8, func() {
		words, left, size := asm.XMM(), asm.XMM(), zero()
		asm.VMOVDQU(element(copies, i, 2), words)
		asm.VMOVQ(element(lists, i, 1), left)
		asm.VPADDB(minusOne, left, left)
		until(size, largest, 1, func() {
			chosen, bits, end := asm.XMM(), asm.GP64(), field(sorted, "Sorted_ends").Idx(size, 2).Offset(2)
			asm.VPADDB(minusOne, left, left)
			asm.VPCMPEQB(minusOne, left, chosen)
			asm.VPMOVMSKB(chosen, bits.As32())
			asm.SHLL(imm(4), bits.As32())
			asm.VPSHUFB(element(shuffles, bits, 1), words, chosen)
			next := load16(end)
			asm.VMOVDQU(chosen, element(room, next, 2))
			asm.POPCNTL(bits.As32(), bits.As32())
			asm.ADDL(bits.As32(), next.As32())
			asm.MOVW(next.As16(), end)
		})
	})
	asm.RET()
}
