package main

// below narrows 64 comparisons to bytes, gives each byte the weight of its bit, and adds them in eights.
func below() *kernel {
	k := &kernel{
		name:       "belowNEON",
		parameters: "dst []uint64, x []uint32, mask, limit uint32, invert uint64",
		frameSize:  64,
	}
	k.params("dst_base+0", "dst_len+8", "x_base+24", "invert+56")
	mask, limit := k.splatParam("mask+48"), k.splatParam("limit+52")
	weights := k.lanes(0x08040201, 0x80402010, 0x08040201, 0x80402010)
	eight := func() vector {
		a, b := k.loadPair("R2")
		return k.do(evenHalves, k.do(greater, limit, k.do(and, a, mask)), k.do(greater, limit, k.do(and, b, mask)))
	}
	sixteen := func() vector { return k.do(and, k.do(evenBytes, eight(), eight()), weights) }
	thirtyTwo := func() vector { return k.do(addBytePairs, sixteen(), sixteen()) }
	k.repeat("loop", "R1", 1, func() {
		nibbles := k.do(addBytePairs, thirtyTwo(), thirtyTwo())
		k.emit("VMOV V#.D[0], R4", k.do(addBytePairs, nibbles, nibbles))
		k.emit("EOR R3, R4")
		k.emit("MOVD.P R4, 8(R0)")
	})
	return k
}

// weakest keeps each lane's least magnitude and the first index that had it, and then compares the lanes.
func weakest() *kernel {
	k := &kernel{name: "weakestNEON", parameters: "x, bias []float32", result: "int", frameSize: 56}
	k.params("x_base+0", "x_len+8", "bias_base+24")
	indices, place, step := k.lanes(0, 1, 2, 3), k.splat(0), k.splat(4)
	smallest, none := k.splat(signBit-1), k.splat(signBit-1)
	visit := func(x, bias vector) {
		y := k.do(fabs, k.do(fadd, x, bias))
		k.into(place, choose, indices, k.do(greater, smallest, y))
		k.into(smallest, lesser, smallest, y)
		k.into(indices, add, indices, step)
	}
	k.repeat("loop", "R1", 16, func() {
		for range 2 {
			a, b := k.loadPair("R0")
			biasA, biasB := k.loadPair("R2")
			visit(a, biasA)
			visit(b, biasB)
		}
	})
	overall := k.do(least, smallest)
	k.emit("VDUP V#.S[0], V#.S4", overall, overall)
	k.into(place, choose, none, k.do(greater, smallest, overall))
	k.emit("VMOV V#.S[0], R0", k.do(least, place))
	k.emit("MOVD R0, ret+48(FP)")
	return k
}
