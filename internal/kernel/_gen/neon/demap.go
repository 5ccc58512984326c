package main

import "fmt"

// mapFloats emits a loop that stores f of each vector from R0 at R2, for R1 floats, in rounds of 32.
// f is also told which of the round's vectors it has.
func (k *kernel) mapFloats(beginRound func(), f func(x vector, i int) vector) {
	k.repeat("loop", "R1", 32, func() {
		beginRound()
		for i := 0; i < 8; i += 2 {
			a, b := k.loadPair("R0")
			k.storePair(f(a, i), f(b, i+1), "R2")
		}
	})
}

func antipodal() *kernel {
	k := &kernel{name: "antipodalNEON", parameters: "x []float32, bits []uint64, gain, mean float32", frameSize: 56}
	k.params("x_base+0", "x_len+8", "x_base+0", "bits_base+24")
	gain, mean := k.splatParam("gain+48"), k.splatParam("mean+52")
	negative := k.do(xor, mean, k.splat(signBit))
	var masks [8]vector
	for i := range masks {
		masks[i] = k.lanes(1<<(4*i), 2<<(4*i), 4<<(4*i), 8<<(4*i))
	}
	var bits vector
	k.mapFloats(func() { bits = k.set("VLD1R.P 4(R3), [V#.S4]") }, func(x vector, i int) vector {
		return k.do(fadd, k.do(fmul, x, gain), k.into(k.do(shares, bits, masks[i]), chooseByItself, mean, negative))
	})
	return k
}

func magnitudes() *kernel {
	k := &kernel{name: "magnitudesNEON", parameters: "dst, x []float32, gain float32", frameSize: 52}
	k.params("x_base+24", "x_len+32", "dst_base+0")
	gain := k.splatParam("gain+48")
	k.mapFloats(func() {}, func(x vector, _ int) vector { return k.do(fmul, k.do(fabs, x), gain) })
	return k
}

func steps() *kernel {
	k := &kernel{name: "stepsNEON", parameters: "x []float32, top, step float32", frameSize: 32}
	k.params("x_base+0", "x_len+8", "x_base+0")
	top, step := k.splatParam("top+24"), k.splatParam("step+28")
	k.mapFloats(func() {}, func(x vector, _ int) vector { return k.do(fmul, k.do(truncate, k.do(fmin, x, top)), step) })
	return k
}

// cubics puts up to maxWidth functions of one position in the lanes. Lanes past the
// width hold rubbish, which the next position's store overwrites.
func cubics(maxWidth int) *kernel {
	k := &kernel{
		name:       fmt.Sprintf("cubicsUpTo%dNEON", maxWidth),
		parameters: "dst, table, positions []float32, width, lastCell int",
		frameSize:  88,
	}
	k.params("dst_base+0", "table_base+24", "positions_base+48", "positions_len+56", "width+72", "lastCell+80")
	// R4, R6, R7, R8 and R9 are the sizes of one to five rows of a cell.
	k.emit("LSL $2, R4")
	k.emit("ADD R4, R4, R6")
	k.emit("ADD R4, R6, R7")
	k.emit("ADD R4, R7, R8")
	k.emit("ADD R4, R8, R9")
	k.repeat("loop", "R3", 1, func() {
		position := k.set("VLD1R.P 4(R2), [V#.S4]")
		k.emit("FCVTZSS F#, R11", position)
		k.emit("CMP R5, R11")
		k.emit("CSEL HI, R5, R11, R11")
		k.emit("MADD R9, R1, R11, R11")
		f := k.do(fsub, position, k.do(truncate, position))
		for offset := 0; offset < 4*maxWidth; offset += 16 {
			if offset > 0 {
				k.emit("ADD $16, R11")
			}
			row := func(register int) vector { return k.loadIndexed(11, register) }
			y := k.do(fmul, k.do(fadd, k.do(fmul, row(7), f), row(6)), f)
			y = k.do(fadd, k.do(fmul, k.do(fadd, y, row(4)), f), k.load("R11", 0))
			k.store(k.do(xor, k.do(fabs, y), row(8)), "R0", offset)
		}
		k.emit("ADD R4, R0")
	})
	return k
}

// loadIndexed loads from the sum of two general registers.
func (k *kernel) loadIndexed(base, index int) vector {
	v := k.vector()
	k.add(func(registers []int) string {
		encoding := 0x3CE06800 | index<<16 | base<<5 | registers[0]
		return fmt.Sprintf("WORD $0x%08x // ldr q%d, [x%d, x%d]", encoding, registers[0], base, index)
	}, v)
	return v
}
