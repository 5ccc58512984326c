package bch

// quartic is a word's error-locator polynomial X^4 + X^3 + o2 X^2 + o3 X + o4, with the locators scaled to S1 = 1.
// Its resolvent cubic is u^3 + pu + q, where q is also the determinant of Peterson's equations.
type quartic struct{ word, o2, o3, p, q uint16 }

// scaling has the logs of S1^-3, S1^-5 and S1^-7, which scale the other sums to S1 = 1. isZero is 1 if there are none.
type scaling struct{ third, fifth, seventh, isZero uint16 }

// decodeFour splits each quartic into (X^2 + fX + g)(X^2 + (f+1)X + g + o2 + u),
// where u = f(f+1) is a root of the resolvent.
func (a *algebra) decodeFour(results []Pattern, syndromes []Syndrome, which []uint16) {
	var kept [batchSize]quartic
	var discarded Pattern
	results = results[:len(syndromes)]
	count := a.screenFour(&kept, results, syndromes, which)
	for k := range kept[:count] {
		w := &kept[k]
		s, result := syndromes[w.word], &results[w.word]
		s1, p, q := powerSum(s, 0), w.p&elementMask, w.q&elementMask
		u := a.exp(uint32(a.rootLogs[(a.logSquare[q]+a.logInverseCube[p])&expMask][0]) + uint32(a.powers[p].logRoot))
		if s1 == 0 || p == 0 || q == 0 {
			u = a.resolveDegenerate(result, w, s)
			if u == 0 {
				continue
			}
		}
		f := element(a.halfRoot[u&elementMask]) & elementMask
		o2u := element(w.o2) ^ u
		g := element(w.o3) ^ a.mul(o2u, f)
		// X = fz turns X^2 + fX + g into z^2 + z = g/f^2.
		c0 := a.exp(a.log(g) + uint32(a.powers[f].logInverseSquare))
		c1 := a.exp(a.log(g^o2u) + uint32(a.powers[f^1].logInverseSquare))
		z0, z1 := element(a.halfRoot[c0&elementMask]), element(a.halfRoot[c1&elementMask])
		rootless := one(f == 0) | one(z0 == 0)&one(c0 != 0) | one(z1 == 0)&one(c1 != 0)

		sum := a.mul(f, s1) // of the first two locators, scaled back
		x0, x2 := a.mul(z0, sum), a.mul(z1, sum^s1)
		first, second := a.spots[x0&elementMask], a.spots[(x0^sum)&elementMask]
		third, fourth := a.spots[x2&elementMask], a.spots[(x2^sum^s1)&elementMask]
		unmet := (first^second^third^fourth)>>spotChecksShift ^ spot(s.Low>>extensionShift)
		afterFirst := one(x0 != 0)
		afterThird := afterFirst + 1 + one(x2 != 0)             // a pair's second locator is not zero
		if one(unmet != 0)&one(afterThird < 3)&^rootless != 0 { // an extension bit may be wrong too
			a.place(result, &locators{x0, x0 ^ sum, x2, x2 ^ sum ^ s1}, s)
			continue
		}
		result = [2]*Pattern{result, &discarded}[one(spot(rootless)|unmet|(first|second|third|fourth)&outside != 0)&1]
		result.At[0] = uint16(first)
		result.At[afterFirst&1] = uint16(second)
		result.At[afterFirst&1+1] = uint16(third)
		result.At[afterThird&3] = uint16(fourth)
		result.Count = int16(afterThird + 1)
	}
}

// screenFour fails every word, and keeps those whose resolvent may have three roots: a sixth of the words with too
// many errors. It takes two loops, each of which fits in the CPU's registers.
func (a *algebra) screenFour(
	kept *[batchSize]quartic, results []Pattern, syndromes []Syndrome, which []uint16,
) (count uint) {
	var scaled [batchSize]struct{ s3, product, q, degenerate uint16 }
	results = results[:len(syndromes)]
	for k, i := range which {
		s, w := syndromes[i], &scaled[k&(batchSize-1)]
		results[i] = a.failure
		s1 := &a.scalings[powerSum(s, 0)]
		logS3 := a.log(powerSum(s, 1)) + uint32(s1.third)
		s3, e := a.exp(logS3)&elementMask, a.exp(a.log(powerSum(s, 2))+uint32(s1.fifth))^1
		w.s3, w.q, w.degenerate = uint16(s3), a.quadratic[s3]^uint16(e), s1.isZero
		w.product = uint16(a.exp(a.log(powerSum(s, 3))+uint32(s1.seventh)) ^ 1 ^ a.exp(logS3+a.log(e))) // q o2
	}
	for k, i := range which {
		s, w := &scaled[k&(batchSize-1)], &kept[count%batchSize]
		q := s.q & elementMask
		o2 := a.exp(a.log(element(s.product))+uint32(a.powers[q].logInverse)) & elementMask
		p := (a.quadratic[o2] ^ s.s3 ^ 1) & elementMask
		*w = quartic{i, uint16(o2), s.s3 ^ 1 ^ uint16(o2), p, q}
		count += uint(uint16(a.promising[(a.logSquare[q]+a.logInverseCube[p])&expMask]) | s.degenerate)
	}
	return count
}

// resolveDegenerate serves a word for which S1, q or p is zero.
// It returns a root of the resolvent, or 0 if it has dealt with the word.
func (a *algebra) resolveDegenerate(result *Pattern, w *quartic, s Syndrome) element {
	switch s1 := &a.powers[powerSum(s, 0)]; {
	case s1.square == 0:
		if x, solved := a.locateAny(s, new(row)); solved {
			a.place(result, &x, s)
		}
	case w.q == 0: // at most two errors, which must explain S7 too
		x, solved := a.locateTwo(s)
		if solved && element(a.powers[x[0]].seventh^a.powers[x[1]].seventh) == powerSum(s, 3) {
			a.place(result, &x, s)
		}
	default: // u is a cube root of q. Scaled back, they are u S1^2 and q S1^6.
		q := a.mul(element(w.q), element(a.powers[s1.cube].square))
		return a.div(element(a.cubeRoots[q][0]), element(s1.square))
	}
	return 0
}
