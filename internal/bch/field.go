package bch

import (
	"fmt"
	"math/bits"
)

// The degrees m of the supported fields GF(2^m).
const (
	MinDegree = 4
	MaxDegree = 11
)

// DefaultPrimitive returns MATLAB's default primitive polynomial of the given degree.
func DefaultPrimitive(degree int) uint32 {
	return [...]uint32{0x13, 0x25, 0x43, 0x89, 0x11D, 0x211, 0x409, 0x805}[degree-MinDegree]
}

// element is a member of the field: bit i is its coefficient of alpha^i.
type element = uint32

const (
	// elementMask covers any element. Indexing tables through it spares the bounds checks.
	elementMask = 1<<MaxDegree - 1
	// A sum of up to maxFactors logs needs no reduction.
	// One that has logOfZero up to three times falls on the zeros of exp.
	maxFactors = 4
	logOfZero  = maxFactors << MaxDegree
	expMask    = maxFactors*logOfZero - 1
)

// field is GF(2^degree), with multiplication by logarithms.
type field struct {
	degree int
	order  uint32 // 2^degree - 1
	logs   [elementMask + 1]uint16
	exps   [expMask + 1]uint16 // alpha^i for i < maxFactors*order, then zeros
}

// CheckPrimitive reports a polynomial that does not make a supported field.
func CheckPrimitive(polynomial uint32) error {
	_, err := newField(polynomial)
	return err
}

func newField(primitive uint32) (*field, error) {
	degree := bits.Len32(primitive) - 1
	if degree < MinDegree || degree > MaxDegree {
		return nil, fmt.Errorf("polynomial 0x%X has degree %d; give one of degree %d to %d, such as 0x11D",
			primitive, degree, MinDegree, MaxDegree)
	}
	f := &field{degree: degree, order: 1<<degree - 1}
	x := element(1)
	for i := range f.order {
		f.logs[x] = uint16(i)
		for period := range uint32(maxFactors) {
			f.exps[i+period*f.order] = uint16(x)
		}
		x <<= 1
		if x>>degree != 0 {
			x ^= primitive
		}
		if (x == 1) != (i == f.order-1) {
			return nil, fmt.Errorf("polynomial 0x%X is not primitive; use one that is, such as 0x%X",
				primitive, DefaultPrimitive(degree))
		}
	}
	f.logs[0] = logOfZero
	return f, nil
}

func (f *field) log(x element) uint32 { return uint32(f.logs[x&elementMask]) }
func (f *field) exp(i uint32) element { return element(f.exps[i&expMask]) }

func (f *field) mul(a, b element) element { return f.exp(f.log(a) + f.log(b)) }

// div returns a/b for b != 0.
func (f *field) div(a, b element) element { return f.exp(f.log(a) + f.order - f.log(b)) }

// alpha returns alpha^i for any i >= 0.
func (f *field) alpha(i int) element { return f.exp(uint32(i) % f.order) }

// pow returns x^i for i >= 1.
func (f *field) pow(x element, i int) element {
	if x == 0 {
		return 0
	}
	return f.alpha(int(f.log(x)) * i)
}

// logOfPower returns the log of x^i for any i, and logOfZero for x = 0.
func (f *field) logOfPower(x element, i int) uint16 {
	if x == 0 {
		return logOfZero
	}
	order := int(f.order)
	return uint16(int(f.log(x)) * (i%order + order) % order)
}

// generatorRoots lists the exponents i for which alpha^i is a root of the generator
// polynomial of the narrow-sense code: 1 to 2t, and their conjugates.
func generatorRoots(degree, t int) []int {
	order := 1<<degree - 1
	var roots []int
	seen := make([]bool, order)
	for first := 1; first < 2*t; first += 2 {
		for i := first % order; !seen[i]; i = 2 * i % order {
			seen[i] = true
			roots = append(roots, i)
		}
	}
	return roots
}

// generator returns the binary coefficients, lowest first, of the product of (x - alpha^i) over the roots.
func (f *field) generator(t int) []element {
	product := []element{1}
	for _, root := range generatorRoots(f.degree, t) {
		product = append([]element{0}, product...)
		for i := range len(product) - 1 {
			product[i] ^= f.mul(product[i+1], f.alpha(root))
		}
	}
	return product
}
