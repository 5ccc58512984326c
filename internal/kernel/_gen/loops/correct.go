package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// corrector is what correct and correctPairs share.
type corrector struct{ flips, corrected, syndromes, states, results register }

func newCorrector(g group) corrector {
	return corrector{base("flips"), length("words"), g.own("Syndromes", 16), g.own("States", 1), g.own("Results", 16)}
}

// settle keeps so many flips and solves the word, unless the count is negative.
// It returns all ones if so, and else zero.
func (c corrector) settle(word, index, count register) (failed register) {
	failed = load(count)
	asm.SARQ(imm(63), failed)
	asm.ANDQ(failed, element(c.syndromes, index, 8))
	asm.MOVB(address(at(failed).Offset(solved)).As8(), element(c.states, word, 1))
	asm.ADDQ(failed, c.corrected)
	asm.ANDNQ(count, failed, count)
	asm.LEAQ(element(c.flips, count, 4), c.flips)
	return failed
}

func (c corrector) end() {
	returnCount(0, "flips", c.flips, 4)
	asm.Store(c.corrected, asm.ReturnIndex(1))
	asm.RET()
}

func correct() {
	begin("correct", "(group uintptr, flips, words []byte) (queued, corrected int)")
	c := newCorrector(loadGroup())
	each("words", 2, func(entry memory) {
		word := load16(entry)
		index := twice(word)
		writeFlips(at(c.flips), entry, element(c.results, index, 8))
		failed := c.settle(word, index, by(asm.MOVWQSX, element(c.results, index, 8).Offset(countOffset)))
		asm.ANDQ(failed, element(c.syndromes, index, 8).Offset(8))
	})
	c.end()
}

// writeFlips pairs a word with each place of a pattern.
func writeFlips(flips, word, pattern memory) {
	words, places, pairs := asm.XMM(), asm.XMM(), asm.XMM()
	asm.VPBROADCASTW(word, words)
	asm.VMOVDQU(pattern, places)
	asm.VPUNPCKLWD(places, words, pairs)
	asm.VMOVDQU(pairs, flips)
	asm.VPUNPCKHWD(places, words, pairs)
	asm.VMOVDQU(pairs, flips.Offset(16))
}

func correctPairs() {
	begin("correctPairs", "(group uintptr, flips, words []byte) (queued, corrected int)")
	g := loadGroup()
	c, p, two := newCorrector(g), loadPairs(load(g.inCode("Pairs"))), newLabel("two")
	asm.CMPQ(g.inCode("T"), imm(1))
	asm.JNE(operand.LabelRef(two))
	c.correctSingles(load(field(p.self, "Pairs_Table")))
	asm.Label(two)
	each("words", 2, func(entry memory) {
		word := load16(entry)
		index := twice(word)
		first, second, count := p.decode(load(element(c.syndromes, index, 8)))
		for i, spot := range []register{first, second} {
			asm.MOVW(word.As16(), spot.As16()) // in place of the weight, which makes it a Flip
			asm.MOVL(spot.As32(), at(c.flips).Offset(4*i))
		}
		asm.MOVW(operand.I16(-1), element(c.results, index, 8).Offset(countOffset))
		c.settle(word, index, count)
	})
	c.end()
}

// correctSingles is the rest of correctPairs for t = 1, whose whole table is small.
func (c corrector) correctSingles(table register) {
	each("words", 2, func(entry memory) {
		word := load16(entry)
		index := twice(word)
		pair := by(asm.MOVLQSX, element(table, load(element(c.syndromes, index, 8)), 4))
		asm.MOVW(word.As16(), at(c.flips))
		asm.MOVW(pair.As16(), at(c.flips).Offset(2))
		asm.MOVW(operand.I16(-1), element(c.results, index, 8).Offset(countOffset))
		asm.SARQ(imm(pairCountShift), pair)
		c.settle(word, index, pair)
	})
	c.end()
}

// above returns all ones if x > limit, and else zero.
func above(x, limit op) register {
	mask := zero()
	asm.VUCOMISS(x, limit)
	asm.SBBQ(imm(0), mask)
	return mask
}

func commit() {
	begin("commit", "(group uintptr, flips []byte, toggle uint8) int")
	loadGroup().forBothWirings(func(g group) {
		toggle := spill(asm.Load(asm.Param("toggle"), asm.GP64()).(register))
		links, syndromes, columns := g.loadLinks(), load(g.inRing("Syndromes")), load(g.inCode("LowColumns"))
		counted, miscorrected := load(operand.I32(-1)), zero()
		each("flips", 4, func(flip memory) {
			link := links.follow(load16(flip), load16(flip.Offset(2)))
			crossing, state := g.addToCrossing(link, syndromes, columns), asm.GP8()
			asm.SETEQ(state)
			asm.ADDB(state, state)
			asm.MOVB(state, element(load(g.inRing("States")), crossing, 1))
			slot := shiftedRight(crossing, load(g.inRing("WordShift")))
			asm.ADDQ(g.inRing("Awake"), slot)
			asm.MOVB(imm(1), at(slot))
			bit := g.bit(link)
			unlessZero(toggle, func() { asm.XORB(load(toggle).As8(), element(load(g.inRing("Classes")), bit, 1)) })
			flipBit(load(g.inRing("Bits")), bit)
			word := load16(flip)
			asm.CMOVQCS(counted, word)
			asm.SUBQ(word, counted)
			asm.NEGQ(counted) // sets the carry flag if this is the word's first wrong flip
			asm.ADCQ(imm(0), miscorrected)
			asm.MOVQ(word, counted)
		})
		asm.Store(miscorrected, asm.ReturnIndex(0))
		asm.RET()
	})
}
