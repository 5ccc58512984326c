// Command simd writes the amd64 kernels of package simd, each from one description for both vector widths.
package main

import (
	"fmt"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	for _, set := range []isa{avx2, avx512} {
		set.random()
		set.gaussian()
		set.antipodal()
		set.magnitudes()
		set.steps()
		set.below()
		set.selectValue()
		set.weakest()
		set.weakestOfRows()
		set.spread()
		set.listRows()
		set.addMagnitudes()
		set.sumDecays()
	}
	cubics()
	leastEight()
	gatherOctets()
	widePairs()
	indicesBelowAVX2()
	indicesBelowAVX512()
	keepClearAVX2()
	keepClearAVX512()
	transposeTileAVX2()
	transposeTileAVX512()
	transposeFloats()
	asm.Generate()
}

// isa is an instruction set, with the size of its vectors in bytes.
type isa struct {
	name  string
	bytes int
}

var avx2, avx512 = isa{"AVX2", 32}, isa{"AVX512", 64}

type (
	op     = operand.Op
	vector = reg.VecVirtual
	// instruction has Go's operand order: y, x, result for result = x op y.
	instruction func(...op)
)

func (s isa) wide() bool { return s.bytes == 64 }
func (s isa) lanes() int { return s.bytes / 4 }

func (s isa) vector() vector {
	if s.wide() {
		return asm.ZMM()
	}
	return asm.YMM()
}

func (s isa) begin(kernel, signature string) {
	asm.TEXT(kernel+s.name, asm.NOSPLIT, signature)
	asm.Doc(fmt.Sprintf("%s%s equals %sPortable.", kernel, s.name, kernel))
	asm.Pragma("noescape")
}

func end() {
	asm.VZEROUPPER()
	asm.RET()
}

// do returns x op y in a new register.
func (s isa) do(operation instruction, x, y op) vector {
	result := s.vector()
	operation(y, x, result)
	return result
}

func (s isa) apply(operation instruction, x op) vector {
	result := s.vector()
	operation(x, result)
	return result
}

// splat returns a register with the same bits in every 32-bit lane.
func (s isa) splat(bits uint32) vector {
	memory, known := constants[bits]
	if !known {
		memory = asm.ConstData(fmt.Sprintf("x%08x", bits), operand.U32(bits))
		constants[bits] = memory
	}
	return s.apply(asm.VBROADCASTSS, memory)
}

var constants = map[uint32]operand.Mem{}

func param(name string) operand.Mem {
	parameter, err := asm.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return parameter.Addr
}

// splatParam returns a register with a 32-bit parameter in every lane.
func (s isa) splatParam(name string) vector { return s.apply(asm.VBROADCASTSS, param(name)) }

func load(name string) reg.Register { return asm.Load(asm.Param(name), asm.GP64()) }

func pointee(name string) operand.Mem { return operand.Mem{Base: load(name)} }

func base(slice string) operand.Mem {
	return operand.Mem{Base: asm.Load(asm.Param(slice).Base(), asm.GP64())}
}

func length(slice string) reg.Register { return asm.Load(asm.Param(slice).Len(), asm.GP64()) }

func advance(pointer operand.Mem, bytes int) { asm.ADDQ(operand.I32(bytes), pointer.Base) }

// repeat emits: do { body; count -= step } while count > 0.
func repeat(label string, count reg.Register, step int, body func()) {
	asm.Label(label)
	body()
	asm.SUBQ(operand.U32(step), count)
	asm.JG(operand.LabelRef(label))
}
