package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// pairs holds the address of a Pairs, and its Degree.
type pairs struct{ self, degree register }

func loadPairs(self register) pairs { return pairs{self, load(field(self, "Pairs_Degree"))} }

func (p pairs) table(name string, index register, size uint8) memory {
	return field(p.self, "Pairs_"+name).Idx(index, size)
}

// lookup returns a syndrome's key, with the log of S1 above it.
func (p pairs) lookup(syndrome register) register {
	first := asm.GP64()
	asm.BZHIQ(p.degree, syndrome, first)
	sum := load32(p.table("ByFirst", first, 4))
	asm.ADDL(p.table("ByRest", shiftedRight(syndrome, p.degree), 4), sum.As32())
	return sum
}

// spots returns the two Spots for a key and a log.
func (p pairs) spots(key, log register) (first, second register) {
	scaled := address(p.table("Spots", log, 4))
	first = load32(element(scaled, load16(p.table("Roots", key, 4)), 4))
	second = load32(element(scaled, load16(p.table("Roots", key, 4).Offset(2)), 4))
	return first, second
}

func sortTwo(first, second register) {
	other := load(first)
	asm.CMPQ(first, second)
	asm.CMOVQHI(second, first)
	asm.CMOVQHI(other, second)
}

// decode returns a syndrome's Spots in order, and the sum of their weights.
func (p pairs) decode(syndrome register) (first, second, count register) {
	log := p.lookup(syndrome)
	key := load16(log.As16())
	asm.SHRL(imm(16), log.As32())
	first, second = p.spots(key, log)
	count = by(asm.MOVWQSX, address(element(first, second, 1)).As16())
	sortTwo(first, second)
	return first, second, count
}

// decoder prepares Pairs.DecodeAll, and returns a function that does it for one word. The index is twice the word.
func (p pairs) decoder(results, syndromes register) func(index register) (count register) {
	failure := load(field(p.self, "Pairs_Nowhere"))
	asm.IMUL3Q(operand.U32(1<<16+1), failure, failure)
	asm.INCQ(failure) // Impossible, and then Nowhere
	failedPlaces, failed := spill(failure), spill(load(operand.I32(-1)))
	return func(index register) register {
		first, places, count := p.decode(load(element(syndromes, index, 8)))
		asm.SHRL(imm(16), first.As32())
		asm.MOVW(first.As16(), places.As16())
		asm.TESTQ(count, count)
		asm.CMOVQMI(failedPlaces, places)
		asm.CMOVQMI(failed, count)
		asm.MOVL(places.As32(), element(results, index, 8))
		asm.MOVW(count.As16(), element(results, index, 8).Offset(countOffset))
		return count
	}
}

func decodePairs() {
	begin("decodePairs", "(p uintptr, results, syndromes, words []byte)")
	decode := loadPairs(pointer("p")).decoder(base("results"), base("syndromes"))
	each("words", 2, func(word memory) { decode(twice(load16(word))) })
	asm.RET()
}
