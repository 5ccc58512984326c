package bch

// decodeThree solves y^3 + (E/D) y + D = 0 for y = X + S1, with D = S3 + S1^3 and E = S5 + S1^5.
// The cubic's entry in the table is D^5/E^3.
func (a *algebra) decodeThree(results []Pattern, syndromes []Syndrome, which []uint16) {
	var kept [batchSize]uint16
	var discarded Pattern
	results = results[:len(syndromes)]
	for _, i := range a.screenThree(&kept, results, syndromes, which) {
		s := syndromes[i]
		s1, d, e := a.shiftedSums(s)
		if d == 0 || e == 0 {
			a.placeDegenerate(&results[i], s)
			continue
		}
		logs := &a.rootLogs[(a.logFifth[d]+a.logInverseCube[e])&expMask]
		logScale := uint32(a.powers[e].logRoot) + uint32(a.powers[d].logInverseRoot)
		y0, y1 := a.exp(uint32(logs[0])+logScale), a.exp(uint32(logs[1])+logScale)
		x0, x1, x2 := y0^s1, y1^s1, y0^y1^s1

		first, second, third := a.spots[x0&elementMask], a.spots[x1&elementMask], a.spots[x2&elementMask]
		afterFirst := one(x0 != 0)
		afterSecond := afterFirst + one(x1 != 0)
		count := afterSecond + one(x2 != 0)
		unmet := (first^second^third)>>spotChecksShift ^ spot(s.Low>>extensionShift)
		if one(unmet != 0)&one(count < 3) != 0 { // an extension bit may be wrong too
			a.place(&results[i], &locators{x0, x1, x2}, s)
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

// screenThree fails every word, and keeps those whose cubic may have three roots:
// a sixth of the words with too many errors.
func (a *algebra) screenThree(
	kept *[batchSize]uint16, results []Pattern, syndromes []Syndrome, which []uint16,
) []uint16 {
	count, failure := 0, a.failure
	results = results[:len(syndromes)]
	for _, i := range which {
		_, d, e := a.shiftedSums(syndromes[i])
		results[i], kept[count&(batchSize-1)] = failure, i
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
