package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func correctWithin() {
	begin("correctWithin",
		"(group uintptr, flips, scratch, words []byte, test uintptr, decode bool) (queued, corrected int)")
	g, done := loadGroup(), newLabel("done")
	flips, corrected := spill(base("flips")), spill(zero())
	results, syndromes, states := spill(g.own("Results", 16)), spill(g.own("Syndromes", 16)), spill(g.own("States", 1))
	end := g.listDecoded(results, syndromes, states)
	asm.CMPQ(base("scratch"), end)
	asm.JE(operand.LabelRef(done))

	test, absentPrice, limit := pointer("test"), asm.AllocLocal(8), asm.XMM()
	asm.MOVL(operand.U32(0), absentPrice)
	asm.MOVL(load32(field(test, "Test_AbsentPrice")).As32(), absentPrice.Offset(4))
	asm.VMOVSS(field(test, "Test_Limit"), limit)
	prices, classifier, decoded := load(field(test, "Test_Prices")), g.loadClassifier(), base("scratch")
	until(decoded, end, 2, func() {
		own, total := classifier.price(at(decoded), results, prices, absentPrice)
		failed, word := above(total, limit), load16(at(decoded))
		state := asm.GP32()
		asm.VUCOMISS(limit, own)
		asm.SETHI(state.As8())
		asm.TESTQ(failed, failed)
		asm.CMOVLEQ(load(operand.U32(solved)).As32(), state)
		asm.MOVB(state.As8(), element(load(states), word, 1))

		index := twice(word)
		syndrome, pattern := address(element(load(syndromes), index, 8)), address(element(load(results), index, 8))
		asm.ANDQ(failed, at(syndrome))
		asm.ANDQ(failed, at(syndrome).Offset(8))
		next, count := load(flips), load16(at(pattern).Offset(countOffset))
		writeFlips(at(next), at(decoded), at(pattern))
		asm.ANDNQ(count, failed, count)
		asm.MOVQ(address(element(next, count, 4)), flips)
		asm.INCQ(failed)
		asm.ADDQ(failed, corrected)
	})
	asm.Label(done)
	returnCount(0, "flips", load(flips), 4)
	asm.Store(load(corrected), asm.ReturnIndex(1))
	asm.RET()
}

// listDecoded marks the words examined, and lists in scratch those whose BDD does not fail. It returns the list's end.
func (g group) listDecoded(results, syndromes, states memory) (end memory) {
	end, known, listed := asm.AllocLocal(8), newLabel("known"), newLabel("listed")
	list := func(countOf func(index register) register) {
		decoded := base("scratch")
		each("words", 2, func(entry memory) {
			word := load16(entry)
			asm.MOVW(word.As16(), at(decoded))
			asm.MOVB(imm(examined), element(load(states), word, 1))
			failed := countOf(twice(word))
			asm.SARQ(imm(63), failed)
			asm.LEAQ(element(decoded, failed, 2).Offset(2), decoded)
		})
		asm.MOVQ(decoded, end)
	}
	asm.CMPQ(pointer("decode"), imm(0))
	asm.JE(operand.LabelRef(known))
	list(loadPairs(load(g.inCode("Pairs"))).decoder(load(results), load(syndromes)))
	asm.JMP(operand.LabelRef(listed))
	asm.Label(known)
	patterns := load(results)
	list(func(index register) register { return by(asm.MOVWQSX, element(patterns, index, 8).Offset(countOffset)) })
	asm.Label(listed)
	return end
}

// price adds up the prices of a word's result in two ways: with the price of
// absent places and without the crossing words' states, and with those states.
func (c classifier) price(word, results memory, prices register, absentPrice memory) (own, total reg.VecVirtual) {
	own, total = asm.XMM(), asm.XMM()
	asm.VXORPS(own, own, own)
	asm.VXORPS(total, total, total)
	place := address(element(load(results), twice(load16(word)), 8))
	until(place, spill(address(element(place, load(c.inCode("T")), 2))), 2, func() {
		class, state := c.ownClass(load16(word), load16(at(place)))
		price, absent := asm.XMM(), load(class)
		asm.VMOVSS(element(prices, class, 4), price)
		asm.SHRL(imm(absentShift), absent.As32())
		asm.VADDSS(absentPrice.Idx(absent, 4), price, price)
		asm.VADDSS(price, own, own)
		asm.ORB(state, class.As8())
		asm.VADDSS(element(prices, class, 4), total, total)
	})
	return own, total
}
