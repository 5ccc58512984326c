package bch

import (
	"bytes"
	"crypto/subtle"
)

// chien finds the roots of an error-locator polynomial by trying every position, many at a time.
//
// At X = alpha^i, the term c X^j is c alpha^(ij). As i rises, those values lie side by side in a table, so the sum
// of a row for each term is the polynomial at all positions. Only their low bytes are added like that.
// The high bytes are then tried at the few positions where the low ones fit.
type chien struct {
	lowBytes, highBytes []byte
	// rowAt[j-1][c] is where the row of the term c X^j begins. The row of c = 0, which is all zeros, comes first.
	rowAt [MaxT][elementMask + 1]uint16
}

// row has a byte for each position.
type row [MaxLength]byte

func (a *algebra) tabulateChien() {
	add := func(x element) {
		a.lowBytes = append(a.lowBytes, byte(x))
		a.highBytes = append(a.highBytes, byte(x>>8))
	}
	for range a.code.inner {
		add(0)
	}
	for j := 1; j <= a.code.T; j++ {
		rowAt := &a.rowAt[j-1]
		// Steps of alpha^j lead through a cycle of coefficients. There are several if j shares a factor with the order.
		for first := 0; rowAt[a.alpha(first)] == 0; first++ {
			power := first
			for ; rowAt[a.alpha(power)] == 0; power += j {
				rowAt[a.alpha(power)] = uint16(len(a.lowBytes))
				add(a.alpha(power))
			}
			for i := range a.code.inner {
				add(a.alpha(power + i*j))
			}
		}
	}
}

// findRoots solves X^degree + sigma[1] X^(degree-1) + ... + sigma[degree] = 0, and fails unless it has degree roots.
func (a *algebra) findRoots(sigma *polynomial, degree int, scratch *row) (x locators, solved bool) {
	if degree < 2 {
		x[0] = sigma[1]
		return x, true
	}
	var rows [MaxT]int
	for j := 1; j <= degree; j++ {
		rows[j-1] = int(a.rowAt[j-1][sigma[degree-j]&elementMask])
	}
	sums := scratch[:a.code.inner]
	subtle.XORBytes(sums, a.lowBytes[rows[0]:][:len(sums)], a.lowBytes[rows[1]:])
	for _, at := range rows[2:degree] {
		subtle.XORBytes(sums, sums, a.lowBytes[at:])
	}

	low, high := byte(sigma[degree]), byte(sigma[degree]>>8)
	candidates := bytes.Count(sums, []byte{low})
	found := 0
	for power := 0; found < degree && found+candidates >= degree; power++ {
		power += bytes.IndexByte(sums[power:], low)
		candidates--
		rest := high
		for _, at := range rows {
			rest ^= a.highBytes[at+power]
		}
		x[found] = a.exp(uint32(power))
		found += int(one(rest == 0))
	}
	return x, found == degree
}
