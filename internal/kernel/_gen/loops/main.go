// Command loops writes the amd64 forms of package loops. It reaches the fields of Go's types
// by the names in go_asm.h, so a pointer is declared here as a uintptr and a slice as a []byte.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	for _, write := range []func(){
		decodePairs, addOnes, addSquareOnes, scatter, complete, correct, correctPairs, correctWithin, commit,
		sort, draw, guess, judge, flipInSets,
	} {
		write()
	}
	asm.Generate()
	if err := includeFieldNames(flag.Lookup("out").Value.String()); err != nil {
		log.Fatal(err)
	}
}

func includeFieldNames(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text = bytes.Replace(text, []byte("#include"), []byte("#include \"go_asm.h\"\n#include"), 1)
	return os.WriteFile(path, text, 0o666)
}

type (
	op       = operand.Op
	memory   = operand.Mem
	register = reg.GPVirtual
)

func begin(name, signature string) { asm.TEXT(name+"Asm", asm.NOSPLIT, "func"+signature) }

func imm(n int) op { return operand.U8(n) }

func at(base reg.Register) memory { return memory{Base: base} }

func element(base, index reg.Register, size uint8) memory {
	return memory{Base: base, Index: index, Scale: size}
}

// field is a field of the struct at base, by a name such as Ring_States. That of a slice holds its address.
func field(base reg.Register, name string) memory {
	return memory{Base: base, Symbol: operand.Symbol{Name: name}}
}

// by returns a new register that an instruction fills from some operands.
func by(instruction func(op, op), source op) register {
	r := asm.GP64()
	instruction(source, r)
	return r
}

func load(source op) register   { return by(asm.MOVQ, source) }
func load16(source op) register { return by(asm.MOVWQZX, source) }
func load32(source op) register { return by(asm.MOVLQZX, source) }
func load8(source op) register  { return by(asm.MOVBQZX, source) }
func address(m memory) register { return by(asm.LEAQ, m) }

func zero() register {
	r := asm.GP64()
	asm.XORL(r.As32(), r.As32())
	return r
}

func shiftedRight(x op, count register) register {
	r := asm.GP64()
	asm.SHRXQ(count, x, r)
	return r
}

// twice serves to index arrays of 16-byte elements, with a scale of 8.
func twice(r register) register { return address(element(r, r, 1)) }

// spill keeps a value on the stack, to spare a register.
func spill(r register) memory {
	m := asm.AllocLocal(8)
	asm.MOVQ(r, m)
	return m
}

func pointer(name string) register { return asm.Load(asm.Param(name), asm.GP64()).(register) }
func base(slice string) register   { return asm.Load(asm.Param(slice).Base(), asm.GP64()).(register) }
func length(slice string) register { return asm.Load(asm.Param(slice).Len(), asm.GP64()).(register) }

var labels int

func newLabel(name string) string {
	labels++
	return fmt.Sprint(name, labels)
}

// until repeats a body, with the cursor advancing by so many bytes, until that reaches the end. It runs at least once.
func until(cursor register, end op, step int, body func()) {
	label := newLabel("loop")
	asm.Label(label)
	body()
	asm.ADDQ(imm(step), cursor)
	asm.CMPQ(cursor, end)
	asm.JB(operand.LabelRef(label))
}

// each runs a body for each element of a slice parameter that is not empty.
func each(slice string, size int, body func(element memory)) {
	cursor, end := base(slice), length(slice)
	asm.IMUL3Q(imm(size), end, end)
	asm.ADDQ(cursor, end)
	until(cursor, spill(end), size, func() { body(at(cursor)) })
}

// unlessZero emits code that is skipped if a 64-bit value in memory is zero.
func unlessZero(value memory, body func()) {
	label := newLabel("skip")
	asm.CMPQ(value, imm(0))
	asm.JE(operand.LabelRef(label))
	body()
	asm.Label(label)
}

// returnCount returns, as result i, how many elements of a size lie between a slice's start and a cursor.
func returnCount(i int, slice string, cursor register, size uint64) {
	asm.SUBQ(base(slice), cursor)
	asm.IMULQ(load(operand.U64((1<<32+size-1)/size)), cursor) // exact for a multiple of the size
	asm.SHRQ(imm(32), cursor)
	asm.Store(cursor, asm.ReturnIndex(i))
}
