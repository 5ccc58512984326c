package bch

func (a *algebra) decodeThree(results []Pattern, syndromes []Syndrome, which []uint16) {
	var kept [batchSize]uint16
	a.code.fail(results, which)
	a.solveThree(results, syndromes, a.screenThree(kept[:], syndromes, which))
}

// solveThree solves y^3 + (E/D) y + D = 0 for y = X + S1, with D = S3 + S1^3 and E = S5 + S1^5.
// The cubic's entry in the table is D^5/E^3. The results hold failures before.
func (a *algebra) solveThree(results []Pattern, syndromes []Syndrome, which []uint16) {
	var roots [batchSize][2]uint16
	for len(which) > 0 {
		batch := which[:min(len(which), batchSize)]
		which = which[len(batch):]
		a.rootsOfCubics(&roots, syndromes, batch)
		a.placeRoots(results, &roots, syndromes, batch)
	}
}

// rootsOfCubics gives two y of each word. They are zero if D or E is.
func (a *algebra) rootsOfCubics(roots *[batchSize][2]uint16, syndromes []Syndrome, which []uint16) {
	for word, i := range which {
		_, d, e := a.shiftedSums(syndromes[i])
		logs := &a.rootLogs[(a.logFifth[d]+a.logInverseCube[e])&expMask]
		logScale := uint32(a.powers[e].logRoot) + uint32(a.powers[d].logInverseRoot)
		y := &roots[word%batchSize]
		y[0], y[1] = uint16(a.exp(uint32(logs[0])+logScale)), uint16(a.exp(uint32(logs[1])+logScale))
	}
}

func (a *algebra) placeRoots(results []Pattern, roots *[batchSize][2]uint16, syndromes []Syndrome, which []uint16) {
	var discarded Pattern
	results = results[:len(syndromes)]
	for word, i := range which {
		s := &syndromes[i]
		y0, y1, s1 := element(roots[word%batchSize][0]), element(roots[word%batchSize][1]), powerSum(*s, 0)
		if y0 == 0 {
			a.placeDegenerate(&results[i], *s)
			continue
		}
		x0, x1, x2 := y0^s1, y1^s1, y0^y1^s1

		first, second, third := a.spots[x0&elementMask], a.spots[x1&elementMask], a.spots[x2&elementMask]
		afterFirst := one(x0 != 0)
		afterSecond := afterFirst + one(x1 != 0)
		count := afterSecond + one(x2 != 0)
		unmet := (first^second^third)>>spotChecksShift ^ spot(s.Low>>extensionShift)
		if one(unmet != 0)&one(count < 3) != 0 { // an extension bit may be wrong too
			a.place(&results[i], &locators{x0, x1, x2}, *s)
			continue
		}
		result := [2]*Pattern{&results[i], &discarded}[one(unmet|(first|second|third)&outside != 0)&1]
		result.At[0] = uint16(first)
		result.At[afterFirst&1] = uint16(second)
		result.At[afterSecond&3] = uint16(third)
		result.Count = int16(count)
	}
}

// shiftedSums returns S1, D and E.
func (a *algebra) shiftedSums(s Syndrome) (s1, d, e element) {
	s1 = powerSum(s, 0)
	powers := &a.powers[s1]
	return s1,
		(element(s.Low>>sumBits) ^ element(powers.cube)) & elementMask,
		(element(s.Low>>(2*sumBits)) ^ element(powers.fifth)) & elementMask
}

// screenThree keeps the words whose cubic may have three roots: a sixth of those with too many errors.
//
//go:noinline
func (a *algebra) screenThree(kept []uint16, syndromes []Syndrome, which []uint16) []uint16 {
	count := 0
	for _, i := range which {
		_, d, e := a.shiftedSums(syndromes[i])
		kept[count] = i
		count += int(a.promising[(a.logFifth[d]+a.logInverseCube[e])&expMask])
	}
	return kept[:count]
}

// placeDegenerate serves a word with D = 0, which has at most one error,
// or with E = 0, whose y are the cube roots of D.
func (a *algebra) placeDegenerate(result *Pattern, s Syndrome) {
	s1, d, e := a.shiftedSums(s)
	y0, y1 := element(a.cubeRoots[d][0]), element(a.cubeRoots[d][1])
	switch {
	case d == 0 && e == 0:
		a.place(result, &locators{s1}, s)
	case y0 != 0:
		a.place(result, &locators{y0 ^ s1, y1 ^ s1, y0 ^ y1 ^ s1}, s)
	}
}
