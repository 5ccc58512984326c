package bch

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"sync"
)

// Limits on a code.
const (
	MaxT         = 6
	MaxLength    = 1 << MaxDegree
	maxExtension = 2
)

// Params name a component code.
type Params struct {
	N, K, T int
	// Primitive is the field's polynomial, bit i being the coefficient of x^i.
	// Zero stands for the default polynomial of the smallest field that fits.
	Primitive uint32
}

func (p Params) String() string { return fmt.Sprintf("%d,%d,%d", p.N, p.K, p.T) }

// Resolve checks that the code exists, and returns p with its polynomial filled in.
func (p Params) Resolve() (Params, error) { return p.ResolveAbove(0) }

// ResolveAbove is Resolve for a layout that needs k above some number. An error suggests no code below that.
func (p Params) ResolveAbove(least int) (Params, error) {
	switch {
	case p.T < 1 || p.T > MaxT:
		return p, fmt.Errorf("t = %d is out of range; use 1 to %d", p.T, MaxT)
	case p.N < 1 || p.N > MaxLength:
		return p, fmt.Errorf("n = %d is out of range; use at most %d (block width %d)", p.N, MaxLength, MaxLength/2)
	}
	first, last := MinDegree, MaxDegree
	if p.Primitive != 0 {
		f, err := newField(p.Primitive)
		if err != nil {
			return p, err
		}
		first, last = f.degree, f.degree
	}
	var possible []int
	for degree := first; degree <= last; degree++ {
		for extension := range maxExtension + 1 {
			k := dimension(p.N, p.T, degree, extension)
			if k == 0 {
				continue
			}
			if k == p.K {
				if p.Primitive == 0 {
					p.Primitive = DefaultPrimitive(degree)
				}
				return p, nil
			}
			possible = append(possible, k)
		}
	}
	return p, p.noSuchCode(possible, least)
}

// parityBits gives the degree of the generator polynomial, by the field's degree and t.
var parityBits = sync.OnceValue(func() *[MaxDegree + 1][MaxT + 1]int {
	var table [MaxDegree + 1][MaxT + 1]int
	for degree := MinDegree; degree <= MaxDegree; degree++ {
		for t := 1; t <= MaxT; t++ {
			table[degree][t] = len(generatorRoots(degree, t))
		}
	}
	return &table
})

// Codes lists every n,k,t that has a code, shortened and extended ones too.
func Codes() (codes []Params) {
	for t := 1; t <= MaxT; t++ {
		for n := 1; n <= MaxLength; n++ {
			first := len(codes)
			for degree := MinDegree; degree <= MaxDegree; degree++ {
				for extension := range maxExtension + 1 {
					p := Params{N: n, K: dimension(n, t, degree, extension), T: t}
					if p.K > 0 && !slices.Contains(codes[first:], p) {
						codes = append(codes, p)
					}
				}
			}
		}
	}
	return codes
}

// dimension returns k, or 0 if the field has no such code.
func dimension(n, t, degree, extension int) int {
	if n-extension >= 1<<degree {
		return 0
	}
	return max(n-extension-parityBits()[degree][t], 0)
}

// noSuchCode explains why k is none of those that are possible with n and t.
func (p Params) noSuchCode(possible []int, least int) error {
	noCode := fmt.Sprintf("no BCH code with n = %d and t = %d", p.N, p.T)
	if p.Primitive != 0 {
		noCode = fmt.Sprintf("no BCH code over the field of 0x%X with n = %d and t = %d", p.Primitive, p.N, p.T)
	}
	reason := ""
	if fitsSmallerField := p.N-maxExtension < 1<<(MinDegree-1); fitsSmallerField {
		reason = fmt.Sprintf(", since fields start at GF(2^%d)", MinDegree)
	}
	if len(possible) == 0 {
		return fmt.Errorf("%s has room for an information bit%s; change n, t or the field", noCode, reason)
	}
	possible = slices.DeleteFunc(possible, func(k int) bool { return k <= least })
	if len(possible) == 0 {
		return fmt.Errorf("%s has k above n/2, as a staircase needs%s; "+
			"change n, t or the field, or use --layout product", noCode, reason)
	}
	distance := func(k int) int { return max(k-p.K, p.K-k) }
	slices.SortStableFunc(possible, func(a, b int) int { return distance(a) - distance(b) })
	var nearest []string
	for _, k := range slices.Compact(possible) {
		if distance(k) == distance(possible[0]) {
			nearest = append(nearest, Params{N: p.N, K: k, T: p.T}.String())
		}
	}
	return fmt.Errorf("%s has k = %d%s; the nearest is %s", noCode, p.K, reason, strings.Join(nearest, " or "))
}

// ExtensionBits is 0, 1 or 2, for a resolved code.
func (p Params) ExtensionBits() int { return p.N - p.K - parityBits()[bits.Len32(p.Primitive)-1][p.T] }

// HasDefaultPrimitive reports whether a resolved code is the one that n,k,t alone would give.
func (p Params) HasDefaultPrimitive() bool {
	usual, err := Params{N: p.N, K: p.K, T: p.T}.Resolve()
	return err == nil && usual == p
}
