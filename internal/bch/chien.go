package bch

import (
	"bytes"
	"encoding/binary"
)

// chien finds the roots of an error-locator polynomial by trying every position, eight at a time.
//
// At X = alpha^i, the term c X^j is c alpha^(ij). As i rises, those values lie side by side in a table, so the sum
// of a row for each term is the polynomial at all positions. The rows hold only the low byte of each value,
// and the few positions at which that fits are then tried in full.
type chien struct {
	lowBytes []byte
	// rowAt[j-1][c] is where the row of the term c X^j begins. The row of c = 0, which is all zeros, comes first.
	rowAt [MaxT][elementMask + 1]uint16
}

// row has a byte for each position.
type row [MaxLength]byte

func (a *algebra) tabulateChien() {
	a.lowBytes = make([]byte, a.code.inner)
	for j := 1; j <= a.code.T; j++ {
		rowAt := &a.rowAt[j-1]
		// Steps of alpha^j lead through a cycle of the coefficients. There are several if j divides the order.
		for first := 0; rowAt[a.alpha(first)] == 0; first++ {
			power := first
			for ; rowAt[a.alpha(power)] == 0; power += j {
				rowAt[a.alpha(power)] = uint16(len(a.lowBytes))
				a.lowBytes = append(a.lowBytes, byte(a.alpha(power)))
			}
			for i := range a.code.inner {
				a.lowBytes = append(a.lowBytes, byte(a.alpha(power+i*j)))
			}
		}
	}
	a.lowBytes = append(a.lowBytes, make([]byte, len(row{}))...) // so that the last row is a whole one
}

// findRoots solves X^degree + sigma[1] X^(degree-1) + ... + sigma[degree] = 0.
// It fails unless there are degree roots, all of which are locators of the word.
func (a *algebra) findRoots(sigma *polynomial, degree int, scratch *row) (x locators, solved bool) {
	var terms [MaxT]*row
	for j := 1; j <= MaxT; j++ {
		var coefficient element
		if j <= degree {
			coefficient = sigma[degree-j]
		}
		terms[j-1] = (*row)(a.lowBytes[a.rowAt[j-1][coefficient&elementMask]:])
	}
	sums := addRows(scratch, &terms, a.code.inner)

	constant := byte(sigma[degree])
	candidates := bytes.Count(sums, []byte{constant})
	found := 0
	for power := 0; found < degree && found+candidates >= degree; power++ {
		power += bytes.IndexByte(sums[power:], constant)
		candidates--
		value := element(1)
		for _, coefficient := range sigma[1 : degree+1] {
			value = a.exp(a.log(value)+uint32(power)) ^ coefficient
		}
		x[found] = a.exp(uint32(power))
		found += int(one(value == 0))
	}
	return x, found == degree
}

// addRows returns the first positions of the sum of the terms.
func addRows(sum *row, terms *[MaxT]*row, positions int) []byte {
	eight := func(r *row, i int) uint64 { return binary.LittleEndian.Uint64(r[i : i+8]) }
	t1, t2, t3, t4, t5, t6 := terms[0], terms[1], terms[2], terms[3], terms[4], terms[5]
	for i := 0; i < positions && i <= len(sum)-8; i += 8 {
		value := eight(t1, i) ^ eight(t2, i) ^ eight(t3, i) ^ eight(t4, i) ^ eight(t5, i) ^ eight(t6, i)
		binary.LittleEndian.PutUint64(sum[i:i+8], value)
	}
	return sum[:positions]
}
