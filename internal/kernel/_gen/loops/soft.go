package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func flipInSets() {
	begin("flipInSets", "(group uintptr, flips, sets []byte, perWord int)")
	loadGroup().forBothWirings(func(g group) {
		links, sets, stride := g.loadLinks(), base("sets"), pointer("perWord")
		asm.SHLQ(imm(6), stride)
		each("flips", 4, func(flip memory) {
			word, position := load16(flip), load16(flip.Offset(2))
			own := load(field(g.self, "Group_FirstWord"))
			asm.ADDQ(word, own)
			asm.IMULQ(stride, own)
			asm.ADDQ(position, own)
			flipBit(sets, own)
			g.flipInCrossingRow(links.follow(word, position), sets, stride, g.inCode("N"))
		})
		asm.RET()
	})
}

// flipInCrossingRow flips a link's bit in a matrix with a row of so many bits for each word,
// unless its position is past the columns.
func (g group) flipInCrossingRow(link, matrix, stride register, columns op) {
	bit, past := g.crossingWord(link), newLabel("past")
	asm.ANDL(operand.U32(1<<positionBits-1), link.As32())
	asm.CMPQ(link, columns)
	asm.JAE(operand.LabelRef(past))
	asm.IMULQ(stride, bit)
	asm.ADDQ(link, bit)
	flipBit(matrix, bit)
	asm.Label(past)
}
