package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func judge() {
	begin("judge", "(group uintptr, trials []byte, test uintptr) int")
	g := loadGroup()
	p, some := loadPairs(load(g.inCode("Pairs"))), newLabel("some")
	all := length("trials")
	asm.IMUL3Q(imm(trialSize), all, all)
	asm.ADDQ(base("trials"), all)
	decodable := keepTrials(spill(all), func(trial, mask register) {
		lookup := p.lookup(load32(field(trial, "Trial_Located")))
		asm.MOVL(lookup.As32(), field(trial, "Trial_Located"))
		asm.LEAQ(element(load8(p.table("Decodable", load16(lookup.As16()), 1)), mask, 2), mask)
	}, func(from, to register) {
		lookup := field(from, "Trial_Located")
		key, scaled := load16(lookup), address(p.table("Spots+Spot_Position", load16(lookup.Offset(2)), 4))
		for i := range 2 {
			position := load16(element(scaled, load16(p.table("Roots", key, 4).Offset(2*i)), 4))
			asm.MOVW(position.As16(), field(to, "Trial_Located").Offset(2*i))
		}
	})
	asm.CMPQ(base("trials"), decodable)
	asm.JNE(operand.LabelRef(some))
	asm.Store(zero(), asm.ReturnIndex(0))
	asm.RET()

	asm.Label(some)
	g.forBothWirings(func(g group) {
		classifier, trial := g.loadClassifier(), base("trials")
		until(trial, decodable, trialSize, func() {
			for i := range 2 {
				class := classifier.class(load16(at(trial)), load16(field(trial, "Trial_Located").Offset(2*i)))
				asm.MOVB(class.As8(), field(trial, "Trial_classes").Offset(i))
			}
		})
		test, limit := pointer("test"), asm.XMM()
		asm.VMOVSS(field(test, "Test_Limit"), limit)
		prices := load(field(test, "Test_Prices"))
		passed := keepTrials(decodable, func(trial, mask register) {
			price := func(i int) memory { return element(prices, load8(field(trial, "Trial_classes").Offset(i)), 4) }
			cost := asm.XMM()
			asm.VMOVSS(price(0), cost)
			asm.VADDSS(price(1), cost, cost)
			asm.VUCOMISS(cost, limit)
			asm.CMC()
			asm.ADCQ(mask, mask)
		}, func(_, _ register) {})
		returnCount(0, "trials", load(passed), trialSize)
		asm.RET()
	})
}

// keepTrials keeps, in place, the trials for which test shifts a one into the mask. It returns their end.
//
// It tests up to 64 trials, the last first, and only then moves those that pass, with a call of finish for each. In one
// loop, the address of each store would wait for the test before it, and the loads that follow would wait for that.
func keepTrials(end memory, test func(trial, mask register), finish func(from, to register)) (keptEnd memory) {
	const batchBytes = 64 * trialSize
	first, kept := base("trials"), base("trials")
	batch, tests, moves, moved := newLabel("batch"), newLabel("test"), newLabel("move"), newLabel("moved")
	asm.Label(batch)
	trial, mask := bounded(address(at(first).Offset(batchBytes)), end, asm.CMOVQHI), zero()
	asm.Label(tests)
	asm.SUBQ(imm(trialSize), trial)
	test(trial, mask)
	asm.CMPQ(trial, first)
	asm.JA(operand.LabelRef(tests))

	asm.TESTQ(mask, mask)
	asm.JE(operand.LabelRef(moved))
	asm.Label(moves)
	from, copied := by(asm.TZCNTQ, mask), asm.XMM()
	asm.LEAQ(element(first, twice(from), trialSize/2), from)
	asm.VMOVDQU(at(from), copied)
	asm.VMOVDQU(copied, at(kept))
	finish(from, kept)
	asm.ADDQ(imm(trialSize), kept)
	asm.BLSRQ(mask, mask)
	asm.JNE(operand.LabelRef(moves))

	asm.Label(moved)
	asm.ADDQ(operand.U32(batchBytes), first)
	asm.CMPQ(first, end)
	asm.JB(operand.LabelRef(batch))
	return spill(kept)
}
