package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func addOnes() {
	begin("addOnes", "(group, cells uintptr, ones []byte)")
	loadGroup().forBothWirings(func(g group) {
		cells, links := pointer("cells"), g.loadLinks()
		rows, syndromes, columns := g.own("Syndromes", 16), load(g.inRing("Syndromes")), load(g.inCode("LowColumns"))
		each("ones", 4, func(one memory) {
			position := rowByRow(cells, one)
			row := split(cells, position)
			asm.ADDQ(field(cells, "Cells_FirstPosition"), position)
			asm.XORQ(load(element(columns, position, 8)), element(rows, twice(row), 8))
			link := links.follow(row, position)
			g.addToCrossing(link, syndromes, columns)
			flipBit(load(g.inRing("Bits")), g.bit(link))
		})
		asm.RET()
	})
}

func scatter() {
	begin("scatter", "(group, cells uintptr, ones, rows, old []byte, oldColumns int)")
	loadGroup().forBothWirings(func(g group) {
		cells, links, oldColumns := pointer("cells"), g.loadLinks(), pointer("oldColumns")
		each("ones", 4, func(one memory) {
			position := rowByRow(cells, one)
			flipBit(base("rows"), position)
			row := split(cells, position)
			asm.ADDQ(field(cells, "Cells_FirstPosition"), position)
			g.flipInCrossingRow(links.follow(row, position), base("old"), oldColumns, oldColumns)
		})
		asm.RET()
	})
}

// rowByRow returns a bit's index in its block read row by row.
func rowByRow(cells register, bit memory) register {
	index := load32(bit)
	unlessZero(field(cells, "Cells_Order"), func() {
		order := load(field(cells, "Cells_Order"))
		asm.MOVLQZX(element(order, index, 4), index)
	})
	return index
}

// split returns the row of an index, which it turns into the column.
func split(cells, index register) (row register) {
	row = load(index)
	asm.IMULQ(field(cells, "Cells_Splitter+splitter_reciprocal"), row)
	asm.SHRQ(imm(40), row)
	before := load(row)
	asm.IMULQ(field(cells, "Cells_Splitter+splitter_width"), before)
	asm.SUBQ(before, index)
	return row
}

func addSquareOnes() {
	begin("addSquareOnes", "(group, cells uintptr, ones []byte)")
	g, cells, next := loadGroup(), pointer("cells"), load(operand.U32(1))
	asm.SHLXQ(load(g.inRing("WordShift")), next, next)
	asm.ADDQ(field(g.self, "Group_FirstWord"), next)
	asm.ANDQ(g.inRing("WordMask"), next)
	columnWords, rowWords := address(element(load(g.inRing("Syndromes")), twice(next), 8)), g.own("Syndromes", 16)
	byRow := load(g.inCode("LowColumns"))
	byColumn := address(element(byRow, load(field(cells, "Cells_FirstPosition")), 8))
	block := g.bit(load(field(g.self, "Group_Base")))
	asm.SHRQ(imm(3), block)
	asm.ADDQ(g.inRing("Bits"), block)
	each("ones", 4, func(one memory) {
		column := load32(one)
		flipBit(block, column)
		row := split(cells, column)
		asm.XORQ(load(element(byColumn, column, 8)), element(rowWords, twice(row), 8))
		asm.XORQ(load(element(byRow, row, 8)), element(columnWords, twice(column), 8))
	})
	asm.RET()
}

// complete narrows the comparisons of eight syndromes to 32 bits each:
// the even words' in the low half, and the odd words' above.
func complete() {
	begin("complete", "(syndromes, states []byte)")
	syndromes, states, end := base("syndromes"), base("states"), length("states")
	asm.ADDQ(states, end)
	do := func(instruction func(...op), x, y op) reg.VecVirtual {
		result := asm.YMM()
		instruction(y, x, result)
		return result
	}
	keep, zeros, ones, solvedStates := asm.YMM(), asm.YMM(), asm.YMM(), asm.XMM()
	table := asm.GLOBL("completeConstants", asm.RODATA|asm.NOPTR)
	for i, value := range []uint64{1<<63 - 1, 1<<64 - 1, solved * 0x0001000100010001} {
		asm.DATA(8*i, operand.U64(value))
	}
	asm.VBROADCASTI128(table, keep)
	asm.VPBROADCASTQ(table.Offset(16), solvedStates)
	asm.VPXOR(zeros, zeros, zeros)
	asm.VPCMPEQD(zeros, zeros, ones)
	until(states, end, 8, func() {
		two := func(i int) reg.VecVirtual {
			cleared := do(asm.VANDPS, keep, at(syndromes).Offset(32*i))
			asm.VMOVDQU(cleared, at(syndromes).Offset(32*i))
			return do(asm.VPCMPEQQ, cleared, zeros)
		}
		halves := do(asm.VPACKSSDW, do(asm.VPACKSSDW, two(0), two(1)), do(asm.VPACKSSDW, two(2), two(3)))
		even, odd := do(asm.VPCMPEQD, halves, ones), asm.XMM()
		asm.VEXTRACTI128(imm(1), even, odd)
		asm.VPBLENDW(imm(0b10101010), odd, even.AsX(), odd)
		asm.VPAND(solvedStates, odd, odd)
		asm.VPACKUSWB(odd, odd, odd)
		asm.VMOVQ(odd, at(states))
		asm.ADDQ(operand.U32(128), syndromes)
	})
	asm.VZEROUPPER()
	asm.RET()
}
