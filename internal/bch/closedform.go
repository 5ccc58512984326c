package bch

// algebra decodes by solving for the error locators X = alpha^power. Up to t = 4 it uses
// Peterson's closed forms, with tables for the roots of quadratics and cubics.
//
// A locator of zero stands for no error. That lets the formula for t errors serve t-1 as well.
type algebra struct {
	field
	code     *Code
	failure  Pattern
	position [elementMask + 1]uint16    // by locator: Nowhere for 0, and outside for the shortened part
	powers   [elementMask + 1][4]uint16 // x^3, x^5, x^7 and sqrt(x)
	halfRoot [elementMask + 1]uint16    // by c: a z with z^2 + z = c, or 0 if there is none or c = 0
	cubic    [elementMask + 1][2]uint16 // by c: logs of two of the three z with z^3 + z = c, or zeros
	cubeRoot [elementMask + 1][2]uint16 // by c: two of the three z with z^3 = c, or zeros

	// For screenThree: the logs of D^5 and of E^-3, and by their sum whether the cubic may have three roots.
	logFifth, logInverseCube [elementMask + 1]uint16
	promising                [expMask + 1]uint8
}

// outside is the position of a locator in the shortened part.
const outside = 1 << 15

// locators holds the roots of an error-locator polynomial, then zeros.
type locators [MaxT]element

func newAlgebra(c *Code) *algebra {
	a := &algebra{field: *c.field, code: c, failure: c.Failure()}
	cubics, cubes := map[element][]uint16{}, map[element][]uint16{}
	a.position[0] = c.Nowhere()
	for power := range int(a.order) {
		x := a.alpha(power)
		a.position[x] = outside
		if power < c.innerLength() {
			a.position[x] = uint16(c.innerLength() - 1 - power)
		}
		square, cube := a.pow(x, 2), a.pow(x, 3)
		a.powers[x][0], a.powers[x][1], a.powers[x][2] = uint16(cube), uint16(a.pow(x, 5)), uint16(a.pow(x, 7))
		a.powers[square][3] = uint16(x)
		if x != 1 {
			a.halfRoot[square^x] = uint16(x)
		}
		if cubics[cube^x] = append(cubics[cube^x], uint16(power)); len(cubics[cube^x]) == 3 {
			a.cubic[cube^x] = [2]uint16(cubics[cube^x])
		}
		if cubes[cube] = append(cubes[cube], uint16(x)); len(cubes[cube]) == 3 {
			a.cubeRoot[cube] = [2]uint16(cubes[cube])
		}
		a.logFifth[x], a.logInverseCube[x] = uint16(a.log(a.pow(x, 5))), uint16(a.log(a.div(1, cube)))
	}
	a.logFifth[0], a.logInverseCube[0] = logOfZero, logOfZero
	for sum := range a.promising {
		c := a.powers[a.exp(uint32(sum))][3]
		if roots := a.cubic[c]; c == 0 || roots[0] != roots[1] {
			a.promising[sum] = 1
		}
	}
	return a
}

// powerSum returns S(2j+1), for j < sumsInLow.
func powerSum(s Syndrome, j int) element { return element(s.Low>>(sumBits*j)) & elementMask }

func (a *algebra) decodeAll(results []Pattern, syndromes []Syndrome, which []uint16) {
	if a.code.T != 3 {
		a.solveAll(results, syndromes, which)
		return
	}
	var kept [128]uint16
	for first := 0; first < len(which); first += len(kept) {
		part := which[first:min(first+len(kept), len(which))]
		a.solveAll(results, syndromes, a.screenThree(&kept, results, syndromes, part))
	}
}

// screenThree fails every word, and keeps the sixth or so for which locateThree may do better.
// Whether it does depends on D^5/E^3 alone, which takes no branch to look up.
func (a *algebra) screenThree(kept *[128]uint16, results []Pattern, syndromes []Syndrome, which []uint16) []uint16 {
	count := 0
	results = results[:len(syndromes)]
	for _, i := range which {
		s := syndromes[i]
		powers := &a.powers[powerSum(s, 0)]
		d, e := powerSum(s, 1)^element(powers[0]), powerSum(s, 2)^element(powers[1])
		results[i], kept[count&127] = a.failure, i
		count += int(a.promising[(a.logFifth[d&elementMask]+a.logInverseCube[e&elementMask])&expMask])
	}
	return kept[:count]
}

func (a *algebra) solveAll(results []Pattern, syndromes []Syndrome, which []uint16) {
	for _, i := range which {
		var x locators
		var solved bool
		switch s := syndromes[i]; a.code.T {
		case 2:
			solved = a.locateTwo(&x, s)
		case 3:
			solved = a.locateThree(&x, s)
		case 4:
			solved = a.locateFour(&x, s)
		default:
			solved = a.locateAny(&x, s)
		}
		results[i] = a.failure
		if solved {
			a.place(&results[i], &x, syndromes[i])
		}
	}
}

// place turns locators into positions, and adds the extension bits whose checks still fail.
func (a *algebra) place(result *Pattern, x *locators, s Syndrome) {
	c := a.code
	count, rest := 0, s.Low
	for _, locator := range x[:c.T] {
		position := a.position[locator&elementMask]
		if position == outside {
			*result = a.failure
			return
		}
		result.At[count] = position
		rest ^= c.columns[position].Low
		if locator != 0 {
			count++
		}
	}
	for position, checks := c.innerLength(), rest>>extensionShift; checks != 0; position, checks = position+1, checks>>1 {
		if checks&1 == 0 {
			continue
		}
		if count == c.T {
			*result = a.failure
			return
		}
		result.At[count] = uint16(position)
		count++
	}
	result.Count = int16(count)
}

// parityForbidsT reports whether the word's parity rules out t errors before the extension.
func (a *algebra) parityForbidsT(s Syndrome) bool {
	return a.code.Extension > 0 && a.code.Parity(s) != a.code.T&1
}

// quadratic returns one root of x^2 + bx + c, for b != 0. The other is that plus b.
func (a *algebra) quadratic(b, c element) (x element, solved bool) {
	z := element(a.halfRoot[a.div(a.div(c, b), b)&elementMask])
	return a.mul(z, b), z != 0 || c == 0
}

// depressedCubic returns two roots of y^3 + py + q, for q != 0, if it has three. The third is their sum.
func (a *algebra) depressedCubic(p, q element) (y0, y1 element, solved bool) {
	if p == 0 {
		roots := a.cubeRoot[q&elementMask]
		return element(roots[0]), element(roots[1]), roots[0] != 0
	}
	// y = z sqrt(p) gives z^3 + z = q / p^(3/2).
	scale := element(a.powers[p&elementMask][3])
	logs := a.cubic[a.div(q, element(a.powers[scale&elementMask][0]))&elementMask]
	return a.exp(uint32(logs[0]) + a.log(scale)), a.exp(uint32(logs[1]) + a.log(scale)), logs[0] != logs[1]
}

// locateTwo solves X^2 + S1 X + (S3 + S1^3)/S1 = 0.
func (a *algebra) locateTwo(x *locators, s Syndrome) bool {
	s1, s3 := powerSum(s, 0), powerSum(s, 1)
	if s1 == 0 {
		return s3 == 0
	}
	root, solved := a.quadratic(s1, a.div(s3^element(a.powers[s1][0]), s1))
	x[0], x[1] = root, root^s1
	return solved
}

// locateThree solves y^3 + (E/D) y + D = 0 for y = X + S1, with D = S3 + S1^3 and E = S5 + S1^5.
func (a *algebra) locateThree(x *locators, s Syndrome) bool {
	s1 := powerSum(s, 0)
	d, e := powerSum(s, 1)^element(a.powers[s1][0]), powerSum(s, 2)^element(a.powers[s1][1])
	if d == 0 {
		x[0] = s1
		return e == 0
	}
	y0, y1, solved := a.depressedCubic(a.div(e, d), d)
	x[0], x[1], x[2] = y0^s1, y1^s1, y0^y1^s1
	return solved
}

// locateFour splits X^4 + S1 X^3 + o2 X^2 + o3 X + o4 into (X^2 + fX + g)(X^2 + (f+S1)X + g + o2 + u),
// where u = f(f+S1) is a root of the resolvent cubic.
func (a *algebra) locateFour(x *locators, s Syndrome) bool {
	s1, s3, s5, s7 := powerSum(s, 0), powerSum(s, 1), powerSum(s, 2), powerSum(s, 3)
	if s1 == 0 {
		return a.locateAny(x, s)
	}
	d, e := s3^element(a.powers[s1][0]), s5^element(a.powers[s1][1])
	determinant := a.mul(s3, d) ^ a.mul(s1, e)
	if determinant == 0 { // at most two errors, which must explain S7 too
		return a.locateTwo(x, s) && element(a.powers[x[0]][2]^a.powers[x[1]][2]) == s7
	}
	s1s1 := a.mul(s1, s1)
	o2 := a.div(a.mul(s1, s7^element(a.powers[s1][2]))^a.mul(s3, e), determinant)
	o3 := d ^ a.mul(s1, o2)
	s1o4 := a.mul(s1s1, s3) ^ s5 ^ a.mul(d, o2)
	if s1o4 != 0 && a.parityForbidsT(s) {
		return false
	}
	// The resolvent is u^3 + (o2^2 + S1 o3) u + S1 o2 o3 + S1^2 o4 + o3^2, whose constant term is the determinant.
	u, _, solved := a.depressedCubic(a.mul(o2, o2)^a.mul(s1, o3), determinant)
	if !solved {
		return false
	}
	f, solved := a.quadratic(s1, u)
	if !solved {
		return false
	}
	g := a.div(o3^a.mul(o2^u, f), s1)
	first, firstSolved := a.quadratic(f, g)
	second, secondSolved := a.quadratic(f^s1, g^o2^u)
	x[0], x[1], x[2], x[3] = first, first^f, second, second^f^s1
	return firstSolved && secondSolved
}
