package bch

// algebra decodes by solving for the error locators X = alpha^power. Up to t = 4 it uses
// Peterson's closed forms, with tables for the roots of quadratics and cubics.
//
// A locator of zero stands for no error. That lets the formula for t errors serve t-1 as well.
type algebra struct {
	field
	code      *Code
	failure   Pattern
	spots     [elementMask + 1]spot // by locator
	powers    [elementMask + 1]powers
	halfRoot  [elementMask + 1]uint16 // by c: a z with z^2 + z = c, or 0 if there is none or c = 0
	quadratic [elementMask + 1]uint16 // by z: z^2 + z
	scalings  [elementMask + 1]scaling
	cubics
	chien
}

// spot holds a locator's position, which is Nowhere for 0, and above that its extension checks or outside.
type spot uint32

const (
	spotChecksShift = 16
	// outside marks a locator in the shortened part.
	outside spot = 4 << spotChecksShift
)

// powers are some powers of an element. Those of zero are zero, whatever the exponent.
type powers struct {
	square, cube, fifth, seventh uint16

	logInverse, logInverseSquare uint16
	logRoot, logInverseRoot      uint16 // of the square root
}

// locators holds the roots of an error-locator polynomial, then zeros.
type locators [MaxT]element

func newAlgebra(c *Code) *algebra {
	a := &algebra{field: *c.field, code: c, failure: c.Failure()}
	for x := range a.order + 1 {
		root := a.pow(x, int(a.order+1)/2)
		a.powers[x] = powers{
			square: uint16(a.pow(x, 2)), cube: uint16(a.pow(x, 3)),
			fifth: uint16(a.pow(x, 5)), seventh: uint16(a.pow(x, 7)),
			logInverse: a.logOfPower(x, -1), logInverseSquare: a.logOfPower(x, -2),
			logRoot: a.logOfPower(root, 1), logInverseRoot: a.logOfPower(root, -1),
		}
		a.scalings[x] = scaling{a.logOfPower(x, -3), a.logOfPower(x, -5), a.logOfPower(x, -7), uint16(one(x == 0))}
		a.quadratic[x] = uint16(a.pow(x, 2) ^ x)
		a.spots[x] = outside
	}
	for power := 1; power < int(a.order); power++ {
		z := a.alpha(power)
		a.halfRoot[a.quadratic[z]] = uint16(z)
	}
	a.spots[0] = spot(c.Nowhere())
	for position, column := range c.columns[:c.inner] {
		a.spots[powerSum(column, 0)] = spot(position) | spot(column.Low>>extensionShift)<<spotChecksShift
	}
	a.tabulateCubics()
	a.tabulateChien()
	return a
}

// powerSum returns S(2j+1), for j < sumsInLow.
func powerSum(s Syndrome, j int) element { return element(s.Low>>(sumBits*j)) & elementMask }

// batchSize is how many words go through each stage at a time, from t = 3 on. The stages have
// hardly a branch that depends on the word, so the CPU works on several words at once.
const batchSize = 64

func (a *algebra) decodeAll(results []Pattern, syndromes []Syndrome, which []uint16) {
	for len(which) > 0 {
		batch := which[:min(len(which), batchSize)]
		which = which[len(batch):]
		switch a.code.T {
		case 2:
			a.decodeTwo(results, syndromes, batch)
		case 3:
			a.decodeThree(results, syndromes, batch)
		case 4:
			a.decodeFour(results, syndromes, batch)
		default:
			a.decodeMany(results, syndromes, batch)
		}
	}
}

func (a *algebra) decodeTwo(results []Pattern, syndromes []Syndrome, which []uint16) {
	for _, i := range which {
		results[i] = a.failure
		if x, solved := a.locateTwo(syndromes[i]); solved {
			a.place(&results[i], &x, syndromes[i])
		}
	}
}

// place turns locators into positions, and adds the extension bits whose checks still fail.
// The result holds a failure before, and stays one if that needs more than t bits.
func (a *algebra) place(result *Pattern, x *locators, s Syndrome) {
	c := a.code
	count, checks := 0, spot(s.Low>>extensionShift)
	for _, locator := range x[:c.T] {
		found := a.spots[locator&elementMask]
		if found == outside {
			*result = a.failure
			return
		}
		result.At[count] = uint16(found)
		checks ^= found >> spotChecksShift
		count += int(one(locator != 0))
	}
	for position := c.inner; checks != 0; position, checks = position+1, checks>>1 {
		if checks&1 == 0 {
			continue
		}
		if count == c.T || position >= c.N {
			*result = a.failure
			return
		}
		result.At[count] = uint16(position)
		count++
	}
	result.Count = int16(count)
}

// one compiles to a comparison, with no branch.
func one(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}

// parityForbidsT reports whether the word's parity rules out t errors before the extension.
func (a *algebra) parityForbidsT(s Syndrome) bool {
	return a.code.Extension > 0 && a.code.Parity(s) != a.code.T&1
}

// locateTwo solves X^2 + S1 X + (S3 + S1^3)/S1 = 0. With X = S1 z, that is z^2 + z = S3/S1^3 + 1.
func (a *algebra) locateTwo(s Syndrome) (x locators, solved bool) {
	s1, s3 := powerSum(s, 0), powerSum(s, 1)
	if s1 == 0 {
		return x, s3 == 0
	}
	c := a.div(s3, element(a.powers[s1].cube)) ^ 1
	root := a.mul(element(a.halfRoot[c&elementMask]), s1)
	return locators{root, root ^ s1}, root != 0 || c == 0
}
