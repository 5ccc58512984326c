package bch

// polynomial holds coefficients, lowest first.
type polynomial [2*MaxT + 1]element

func (a *algebra) decodeAny(results []Pattern, syndromes []Syndrome, which []uint16) {
	var scratch row
	for _, i := range which {
		results[i] = a.failure
		if x, solved := a.locateAny(syndromes[i], &scratch); solved {
			a.place(&results[i], &x, syndromes[i])
		}
	}
}

// locateAny serves any t: the Berlekamp-Massey algorithm, then a search for the roots.
func (a *algebra) locateAny(s Syndrome, scratch *row) (x locators, solved bool) {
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
	return a.findRoots(&sigma, degree, scratch)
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
