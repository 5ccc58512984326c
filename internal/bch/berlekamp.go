package bch

// polynomial holds coefficients, lowest first.
type polynomial [2*MaxT + 1]element

// locateAny serves any t: the Berlekamp-Massey algorithm, then a search for the roots.
func (a *algebra) locateAny(s Syndrome, scratch *row) (x locators, solved bool) {
	var sums polynomial // sums[i] = Si
	for j := range a.code.T {
		sums[2*j+1] = anyPowerSum(s, j)
	}
	for i := 1; i < a.code.T; i++ {
		sums[2*i] = a.mul(sums[i], sums[i])
	}
	sigma, degree := a.berlekampMassey(&sums)
	return a.solve(&sigma, degree, s, scratch)
}

// anyPowerSum returns S(2j+1), for j < MaxT.
func anyPowerSum(s Syndrome, j int) element {
	if j == sumsInLow {
		return element(s.High)
	}
	return powerSum(s, j)
}

// solve finds the locators of a word from its error-locator polynomial.
func (a *algebra) solve(sigma *polynomial, degree int, s Syndrome, scratch *row) (x locators, solved bool) {
	t := a.code.T
	if degree > t || sigma[degree] == 0 || degree == t && a.parityForbidsT(s) {
		return x, false
	}
	return a.findRoots(sigma, degree, scratch)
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
