package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	trialSize    = 16
	longestTrial = 4
	rankBits     = 21
	// These are the constants of rng.Key.Quick.
	quickStep, quickMask = 0xA0761D6478BD642F, 0xE7037ED1A0B428DB
)

// trialWriter is what draw and guess share.
type trialWriter struct {
	trial, columns register
	blank          reg.VecVirtual // the word's trial with no guess
	syndrome       register       // the word's own
}

// eachSorted emits a function that runs a body for each word in the lists 1 to longestTrial.
func eachSorted(body func(w trialWriter, size int, word register)) {
	g := loadGroup()
	w := trialWriter{trial: base("trials"), columns: load(g.inCode("LowColumns")), blank: asm.XMM()}
	nowhere, syndromes := asm.XMM(), spill(g.own("Syndromes", 16))
	asm.VPBROADCASTW(g.inCode("N"), nowhere)
	for size := 1; size <= longestTrial; size++ {
		sorted, done := pointer("s"), newLabel("done")
		bound := func(name string) register {
			return address(element(load(field(sorted, "Sorted_room")), load16(field(sorted, name).Offset(2*size)), 2))
		}
		words, end := bound("Sorted_starts"), bound("Sorted_ends")
		asm.CMPQ(words, end)
		asm.JE(operand.LabelRef(done))
		until(words, spill(end), 2, func() {
			word := load16(at(words))
			asm.VPINSRW(imm(0), at(words), nowhere, w.blank)
			w.syndrome = load(element(load(syndromes), twice(word), 8))
			body(w, size, word)
		})
		asm.Label(done)
	}
	asm.RET()
}

// write appends a trial whose guess comes from fill.
func (w trialWriter) write(fill func(take func(i int, position register))) {
	var syndrome register
	asm.VMOVDQU(w.blank, at(w.trial))
	fill(func(i int, position register) {
		asm.MOVW(position.As16(), field(w.trial, "Trial_Guess").Offset(2*i))
		if i == 0 {
			syndrome = load(w.syndrome)
		}
		asm.XORQ(element(w.columns, position, 8), syndrome)
	})
	asm.MOVL(syndrome.As32(), field(w.trial, "Trial_Located"))
	asm.ADDQ(imm(trialSize), w.trial)
}

func guess() {
	begin("guess", "(group uintptr, trials []byte, s uintptr, patterns []byte)")
	eachSorted(func(w trialWriter, size int, word register) {
		pattern := element(base("patterns"), twice(word), 8)
		w.write(func(take func(int, register)) {
			for i := range size {
				take(i, load16(pattern.Offset(2*i)))
			}
		})
	})
}

func draw() {
	begin("draw", "(group uintptr, trials []byte, s, candidates uintptr, keys []byte)")
	keysEnd := spill(address(element(base("keys"), length("keys"), 8)))
	step, mask := spill(load(operand.U64(quickStep))), spill(load(operand.U64(quickMask)))
	eachSorted(func(w trialWriter, size int, word register) {
		candidates := pointer("candidates")
		n := load16(element(load(field(candidates, "lists_Counts")), word, 2))
		items := load(field(candidates, "lists_Items"))
		start := load32(element(load(field(candidates, "lists_Starts")), word, 4))
		list := address(element(items, start, 2))
		asm.IMULQ(step, word)
		offset, key := op(word), base("keys")
		if size > 2 { // the ranks need the register
			offset = spill(word)
		}
		until(key, keysEnd, 8, func() {
			random := quick(at(key), offset, mask)
			w.write(func(take func(int, register)) {
				pick(random, n, size, func(i int, rank register) { take(i, load16(element(list, rank, 2))) })
			})
		})
	})
}
