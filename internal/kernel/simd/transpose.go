package simd

// TransposeTile transposes a 64 x 64 bit matrix in place.
func TransposeTile(tile *[64]uint64) { transposeTile(tile) }

// transposeTilePortable swaps ever smaller off-diagonal squares, three sizes for each trip to memory.
func transposeTilePortable(tile *[64]uint64) {
	for i := range 8 {
		a, b, c, d := tile[i], tile[i+8], tile[i+16], tile[i+24]
		e, f, g, h := tile[i+32], tile[i+40], tile[i+48], tile[i+56]
		const m32, m16, m8 = 0x00000000FFFFFFFF, 0x0000FFFF0000FFFF, 0x00FF00FF00FF00FF
		a, e = swap(a, e, 32, m32)
		b, f = swap(b, f, 32, m32)
		c, g = swap(c, g, 32, m32)
		d, h = swap(d, h, 32, m32)
		a, c = swap(a, c, 16, m16)
		b, d = swap(b, d, 16, m16)
		e, g = swap(e, g, 16, m16)
		f, h = swap(f, h, 16, m16)
		tile[i], tile[i+8] = swap(a, b, 8, m8)
		tile[i+16], tile[i+24] = swap(c, d, 8, m8)
		tile[i+32], tile[i+40] = swap(e, f, 8, m8)
		tile[i+48], tile[i+56] = swap(g, h, 8, m8)
	}
	for i := 0; i < 64; i += 8 {
		x := (*[8]uint64)(tile[i:])
		const m4, m2, m1 = 0x0F0F0F0F0F0F0F0F, 0x3333333333333333, 0x5555555555555555
		a, e := swap(x[0], x[4], 4, m4)
		b, f := swap(x[1], x[5], 4, m4)
		c, g := swap(x[2], x[6], 4, m4)
		d, h := swap(x[3], x[7], 4, m4)
		a, c = swap(a, c, 2, m2)
		b, d = swap(b, d, 2, m2)
		e, g = swap(e, g, 2, m2)
		f, h = swap(f, h, 2, m2)
		x[0], x[1] = swap(a, b, 1, m1)
		x[2], x[3] = swap(c, d, 1, m1)
		x[4], x[5] = swap(e, f, 1, m1)
		x[6], x[7] = swap(g, h, 1, m1)
	}
}

// swap exchanges the bits of upper under mask<<shift with those of lower under mask.
func swap(upper, lower uint64, shift uint, mask uint64) (uint64, uint64) {
	difference := (upper>>shift ^ lower) & mask
	return upper ^ difference<<shift, lower ^ difference
}
