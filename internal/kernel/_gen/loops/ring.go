package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// These mirror package loops, whose tests fail if they differ.
const (
	examined, solved = 1, 2
	positionBits     = 12
	pairCountShift   = 28
	absentShift      = 6
	countOffset      = 14 // of a Pattern's Count
)

// group holds the addresses of the parameter group and of its ring.
type group struct {
	self, ring register
	regular    bool // Stride is 0
}

func loadGroup() group {
	self := pointer("group")
	return group{self: self, ring: load(field(self, "Group_Ring"))}
}

func (g group) inRing(name string) memory   { return field(g.ring, "Ring_"+name) }
func (g group) inCode(name string) memory   { return field(g.ring, "Ring_Code+Code_"+name) }
func (g group) inWiring(name string) memory { return field(g.self, "Group_Wiring+Wiring_"+name) }

// own returns the address of the group's part of an array by word.
func (g group) own(array string, elementSize int) register {
	r := asm.GP64()
	asm.IMUL3Q(imm(elementSize), field(g.self, "Group_FirstWord"), r)
	asm.ADDQ(g.inRing(array), r)
	return r
}

// forBothWirings emits the rest of a function twice, since a regular wiring saves a multiplication for each link.
func (g group) forBothWirings(rest func(g group)) {
	unlessZero(g.inWiring("Stride"), func() { rest(g) })
	g.regular = true
	rest(g)
}

// links holds the addresses of a wiring's tables.
type links struct {
	group
	byPosition, byWord register
}

func (g group) loadLinks() links {
	return links{g, load(g.inWiring("ByPosition")), load(g.inWiring("ByWord"))}
}

// follow returns the link of a position of a word. It overwrites word.
func (l links) follow(word, position register) register {
	index := position
	if !l.regular {
		index = load(word)
		asm.IMULQ(l.inWiring("Stride"), index)
		asm.ADDQ(position, index)
	}
	link, side := load(element(l.byPosition, index, 8)), word
	asm.CMPQ(position, l.inWiring("Older"))
	asm.ADCQ(side, side)
	asm.ADDQ(field(l.self, "Group_Base"), link)
	asm.ADDQ(element(l.byWord, side, 8), link)
	return link
}

func (g group) crossingWord(link register) register {
	word := asm.GP64()
	asm.RORXQ(imm(positionBits), link, word)
	asm.ANDQ(g.inRing("WordMask"), word)
	return word
}

func (g group) bit(link register) register { return shiftedRight(link, load(g.inRing("BitShift"))) }

// addToCrossing adds a link's bit to the syndrome of its crossing word, which it returns.
// The zero flag says whether that is solved.
func (g group) addToCrossing(link, syndromes, columns register) register {
	word, column := g.crossingWord(link), load(link)
	asm.ANDL(operand.U32(1<<positionBits-1), column.As32())
	asm.XORQ(load(element(columns, column, 8)), element(syndromes, twice(word), 8))
	return word
}

// flipBit leaves the bit's old value in the carry flag.
func flipBit(bits, bit register) {
	index := load(bit)
	asm.SHRQ(imm(6), index)
	word := element(bits, index, 8)
	value := load(word)
	asm.BTCQ(bit, value)
	asm.MOVQ(value, word)
}

// classifier holds the addresses of the arrays from which a class comes.
type classifier struct {
	links
	ofBit, ofPosition, states register
}

func (g group) loadClassifier() classifier {
	return classifier{g.loadLinks(), load(g.inRing("Classes")), load(g.inWiring("Classes")), load(g.inRing("States"))}
}

// ownClass returns the class of a position without the state of its crossing word, and that state. It overwrites word.
func (c classifier) ownClass(word, position register) (class register, state memory) {
	link := c.follow(word, position)
	class = load8(element(c.ofBit, c.bit(link), 1))
	asm.ORB(element(c.ofPosition, position, 1), class.As8())
	return class, element(c.states, c.crossingWord(link), 1)
}

func (c classifier) class(word, position register) register {
	class, state := c.ownClass(word, position)
	asm.ORB(state, class.As8())
	return class
}
