package main

import (
	"fmt"
	"math"
)

// operation is a vector instruction, with its encoding in the Arm Architecture Reference Manual.
// The destination's number goes at bit 0, and the operands' at bits 5 and 16.
type operation struct {
	name string
	bits uint32
}

var (
	fadd, fsub        = operation{"fadd.4s", 0x4E20D400}, operation{"fsub.4s", 0x4EA0D400}
	fmul, fdiv        = operation{"fmul.4s", 0x6E20DC00}, operation{"fdiv.4s", 0x6E20FC00}
	fmin, fabs        = operation{"fmin.4s", 0x4EA0F400}, operation{"fabs.4s", 0x4EA0F800}
	fsqrt             = operation{"fsqrt.4s", 0x6EA1F800}
	toFloat, truncate = operation{"scvtf.4s", 0x4E21D800}, operation{"frintz.4s", 0x4EA19800}

	add, sub        = operation{"add.4s", 0x4EA08400}, operation{"sub.4s", 0x6EA08400}
	add64           = operation{"add.2d", 0x4EE08400}
	and, or         = operation{"and.16b", 0x4E201C00}, operation{"orr.16b", 0x4EA01C00}
	xor             = operation{"eor.16b", 0x6E201C00}
	greater, shares = operation{"cmgt.4s", 0x4EA03400}, operation{"cmtst.4s", 0x4EA08C00}
	lesser, least   = operation{"smin.4s", 0x4EA06C00}, operation{"sminv.4s", 0x4EB1A800}
	evenHalves      = operation{"uzp1.8h", 0x4E401800}
	evenBytes       = operation{"uzp1.16b", 0x4E001800}
	addBytePairs    = operation{"addp.16b", 0x4E20BC00}

	// choose sets the destination to the first operand where the second has ones.
	choose = operation{"bit.16b", 0x6EA01C00}
	// chooseByItself replaces the destination's ones by the first operand, and its zeros by the second.
	chooseByItself = operation{"bsl.16b", 0x6E601C00}
)

func left(laneBits, n int) operation {
	return operation{fmt.Sprintf("shl.%d $%d", laneBits, n), 0x4F005400 | uint32(laneBits+n)<<16}
}

func right(n int) operation {
	return operation{fmt.Sprintf("ushr.32 $%d", n), 0x6F000400 | uint32(64-n)<<16}
}

func rightSigned(n int) operation {
	return operation{fmt.Sprintf("sshr.32 $%d", n), 0x4F000400 | uint32(64-n)<<16}
}

// insertRight shifts 64-bit lanes to the right, and keeps the destination's top n bits.
func insertRight(n int) operation {
	return operation{fmt.Sprintf("sri.64 $%d", n), 0x6F004400 | uint32(128-n)<<16}
}

// into puts the result of an operation in a vector that exists.
func (k *kernel) into(result vector, o operation, operands ...vector) vector {
	k.add(func(registers []int) string {
		word, text := o.bits, o.name
		for i, register := range registers {
			word |= uint32(register) << [...]int{0, 5, 16}[i]
			text += fmt.Sprintf(" v%d", register)
		}
		return fmt.Sprintf("WORD $0x%08x // %s", word, text)
	}, append([]vector{result}, operands...)...)
	return result
}

func (k *kernel) do(o operation, operands ...vector) vector {
	return k.into(k.vector(), o, operands...)
}

// set emits a line in Go's syntax whose only vector is a new one.
func (k *kernel) set(text string) vector {
	v := k.vector()
	k.emit(text, v)
	return v
}

func (k *kernel) splat(bits uint32) vector {
	k.emit(fmt.Sprintf("MOVW $0x%08x, R10", bits))
	return k.set("VDUP R10, V#.S4")
}

func (k *kernel) float(x float32) vector { return k.splat(math.Float32bits(x)) }

// splatParam returns a vector with a 32-bit parameter, such as "gain+48", in every lane.
func (k *kernel) splatParam(parameter string) vector {
	k.emit("MOVWU " + parameter + "(FP), R10")
	return k.set("VDUP R10, V#.S4")
}

// lanes returns a vector of four given numbers.
func (k *kernel) lanes(a, b, c, d uint64) vector {
	return k.set(fmt.Sprintf("VMOVQ $%#x, $%#x, V#", a|b<<32, c|d<<32))
}

// params loads 64-bit parameters into R0, R1 and so on.
func (k *kernel) params(parameters ...string) {
	for i, parameter := range parameters {
		k.emit(fmt.Sprintf("MOVD %s(FP), R%d", parameter, i))
	}
}

func (k *kernel) load(base string, offset int) vector {
	return k.set(fmt.Sprintf("FMOVQ %d(%s), F#", offset, base))
}

func (k *kernel) store(v vector, base string, offset int) {
	k.emit(fmt.Sprintf("FMOVQ F#, %d(%s)", offset, base), v)
}

// loadPair loads 32 bytes, and advances the base past them.
func (k *kernel) loadPair(base string) (vector, vector) {
	a, b := k.vector(), k.vector()
	k.emit("FLDPQ.P 32("+base+"), (F#, F#)", a, b)
	return a, b
}

// storePair stores 32 bytes, and advances the base past them.
func (k *kernel) storePair(a, b vector, base string) { k.emit("FSTPQ.P (F#, F#), 32("+base+")", a, b) }
