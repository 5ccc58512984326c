package bch

import "scc-sim/internal/kernel/loops"

// maxTableBits keeps a decoding table within 1 MiB.
const maxTableBits = 18

// eachCorrectable visits the patterns of weight up to t <= 2, padded with Nowhere.
func (c *Code) eachCorrectable(visit func(syndrome uint64, count, a, b int)) {
	visit(0, 0, c.N, c.N)
	for a := range c.N {
		visit(c.columns[a].Low, 1, a, c.N)
		for b := a + 1; b < c.N && c.T == 2; b++ {
			visit(c.columns[a].Low^c.columns[b].Low, 2, a, b)
		}
	}
}

// tabulate lists the patterns by their syndromes.
func (c *Code) tabulate(syndromeBits int) *loops.Pairs {
	p := &loops.Pairs{Table: make([]loops.Pair, 1<<syndromeBits), Nowhere: uint64(c.N)}
	for i := range p.Table {
		p.Table[i] = loops.NewPair(Failed, int(c.Impossible()), c.N)
	}
	c.eachCorrectable(func(syndrome uint64, count, a, b int) { p.Table[syndrome] = loops.NewPair(count, a, b) })
	// Two extension checks depend on the positions themselves, which scaling changes.
	p.Small = c.Extension < 2
	if p.Small {
		c.tabulateKeys(p)
		c.tabulateRoots(p)
	}
	return p
}

// A key is log(S3) + log(S1^-3), plus these where they apply.
const (
	firstIsZero = 1 << (10 + iota)
	thirdIsZero
	oddParity
)

func (c *Code) tabulateKeys(p *loops.Pairs) {
	f := c.field
	p.Degree = uint(f.degree)
	p.ByFirst[0] = firstIsZero
	for s1 := element(1); s1 <= f.order; s1++ {
		p.ByFirst[s1] = f.log(s1)<<16 | one(c.T == 2)*uint32(f.logOfPower(s1, -3))
	}
	thirdBits := (c.T - 1) * f.degree
	for rest := range element(1) << (thirdBits + c.Extension) {
		p.ByRest[rest] = thirdIsZero
		if s3 := rest & (1<<thirdBits - 1); s3 != 0 {
			p.ByRest[rest] = f.log(s3)
		}
		p.ByRest[rest] += rest >> thirdBits * oddParity
	}
}

// A root is log(X/S1) for a locator X, or one of these. Each starts a run of equal spots, one for each log of S1.
const (
	nowhereRoot = (2 + iota) << MaxDegree
	extensionRoot
	impossibleRoot
)

func (c *Code) tabulateRoots(p *loops.Pairs) {
	const failureWeight = -4
	order := int(c.field.order)
	impossible := loops.Spot{Weight: failureWeight, Position: c.Impossible()}
	for power := range order {
		spot := impossible // in the shortened part
		if power < c.inner {
			spot = loops.Spot{Weight: 1, Position: uint16(c.inner - 1 - power)}
		}
		p.Spots[power], p.Spots[order+power] = spot, spot
		p.Spots[nowhereRoot+power] = loops.Spot{Position: c.Nowhere()}
		p.Spots[extensionRoot+power] = loops.Spot{Weight: 1, Position: uint16(c.inner)}
		p.Spots[impossibleRoot+power] = impossible
	}
	for key := range p.Roots {
		p.Roots[key] = [2]uint16{impossibleRoot, impossibleRoot}
	}
	c.eachCorrectable(func(syndrome uint64, _, a, b int) {
		lookup := p.ByFirst[syndrome&uint64(order)] + p.ByRest[syndrome>>p.Degree]
		root := func(position int) uint16 {
			switch position {
			case c.N:
				return nowhereRoot
			case c.inner:
				return extensionRoot
			}
			return uint16((c.power(position) + order - int(lookup>>16)) % order)
		}
		key := uint16(lookup)
		p.Roots[key] = [2]uint16{root(a), root(b)}
		p.Decodable[key] = 1
	})
}

// ForLoops returns the code as the window's inner loops read it.
func (c *Code) ForLoops() loops.Code {
	low := make([]uint64, len(c.columns))
	for position, column := range c.columns {
		low[position] = column.Low
	}
	return loops.Code{
		N:          c.N,
		T:          c.T,
		Columns:    c.columns,
		LowColumns: low,
		Wide:       c.T > sumsInLow,
		CheckShift: c.checkShift,
		Pairs:      c.pairs,
	}
}
