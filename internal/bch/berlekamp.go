package bch

// polynomial holds coefficients, lowest first.
type polynomial [2*MaxT + 1]element

// locateAny serves any t: the Berlekamp-Massey algorithm, then a search for the roots.
func (a *algebra) locateAny(s Syndrome) (x locators, solved bool) {
	t := a.code.T
	var sums polynomial // sums[i] = Si
	for j := range min(t, sumsInLow) {
		sums[2*j+1] = powerSum(s, j)
	}
	sums[2*sumsInLow+1] = element(s.High)
	for i := 1; i < t; i++ {
		sums[2*i] = a.mul(sums[i], sums[i])
	}
	sigma, degree := a.berlekampMassey(&sums)
	if degree > t || sigma[degree] == 0 || degree == t && a.parityForbidsT(s) {
		return x, false
	}
	// Most words that get here have too many errors, and this test is far cheaper than the search.
	if degree > 2 && !a.splits(&sigma, degree) {
		return x, false
	}
	found := 0
	for power := 0; power < a.code.inner && found < degree; power++ {
		value := element(1)
		for _, coefficient := range sigma[1 : degree+1] {
			value = a.exp(a.log(value)+uint32(power)) ^ coefficient
		}
		if value == 0 {
			x[found] = a.exp(uint32(power))
			found++
		}
	}
	return x, found == degree
}

// berlekampMassey returns the shortest recurrence of the sums, and its length.
// For a binary code every second discrepancy is zero, so it takes t steps.
func (a *algebra) berlekampMassey(sums *polynomial) (sigma polynomial, length int) {
	sigma[0] = 1
	previous, previousDiscrepancy, shift := sigma, element(1), 1
	for step := 0; step < 2*a.code.T; step, shift = step+2, shift+2 {
		var discrepancy element
		for i := range length + 1 {
			discrepancy ^= a.mul(sigma[i], sums[step+1-i])
		}
		if discrepancy == 0 {
			continue
		}
		before, factor := sigma, a.div(discrepancy, previousDiscrepancy)
		for i := shift; i <= step+1; i++ {
			sigma[i] ^= a.mul(factor, previous[i-shift])
		}
		if 2*length <= step {
			length = step + 1 - length
			previous, previousDiscrepancy = before, discrepancy
			shift = 0
		}
	}
	return sigma, length
}

// splits reports whether X^degree + sigma[1] X^(degree-1) + ... has degree distinct
// roots in the field, that is, whether it divides X^(2^m) + X.
func (a *algebra) splits(sigma *polynomial, degree int) bool {
	power := polynomial{0, 1}
	for range a.degree {
		var square polynomial
		for i, coefficient := range power[:degree] {
			square[2*i] = a.mul(coefficient, coefficient)
		}
		for top := 2*degree - 2; top >= degree; top-- {
			logTop := a.log(square[top])
			for i := 1; i <= degree; i++ {
				square[top-i] ^= a.exp(logTop + a.log(sigma[i]))
			}
			square[top] = 0
		}
		power = square
	}
	return power == polynomial{0, 1}
}
