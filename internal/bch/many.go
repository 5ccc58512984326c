package bch

// lanes holds an element, or its log, for each word of a batch.
type lanes [batchSize]uint16

// recurrences is the Berlekamp-Massey algorithm on a batch of words at once.
//
// Nearly always, the discrepancies of a word are not zero up to some step, and zero from there on. Then every word
// takes the same steps: with d(r) = sum of sigma(r)[i] S(2r+1-i), sigma(r+1) = sigma(r) + d(r)/d(r-1) x^2 sigma(r-1).
type recurrences struct {
	logSums [2 * MaxT]lanes
	sigma   [MaxT + 1]lanes
	// logSigma has the logs of sigma(r) at r%2.
	logSigma [2][MaxT + 1]lanes
	// nonzero has bit r set if d(r) is not zero.
	nonzero lanes
}

// decodeMany serves any t that has no closed form here.
func (a *algebra) decodeMany(results []Pattern, syndromes []Syndrome, which []uint16) {
	var batch recurrences
	var scratch row
	a.takeSums(&batch, syndromes, which)
	a.recur(&batch, len(which))
	for word, i := range which {
		var sigma polynomial
		sigma[0] = 1
		degree := 0
		for nonzero := batch.nonzero[word]; nonzero&1 == 1; nonzero >>= 1 {
			degree++
			sigma[degree] = element(batch.sigma[degree][word])
		}
		var x locators
		var solved bool
		if isUsual := batch.nonzero[word]>>degree == 0; isUsual {
			x, solved = a.solve(&sigma, degree, syndromes[i], &scratch)
		} else {
			x, solved = a.locateAny(syndromes[i], &scratch)
		}
		results[i] = a.failure
		if solved {
			a.place(&results[i], &x, syndromes[i])
		}
	}
}

func (a *algebra) takeSums(batch *recurrences, syndromes []Syndrome, which []uint16) {
	for j := range a.code.T {
		odd := batch.logSums[2*j+1][:len(which)]
		for word, i := range which {
			odd[word] = uint16(a.log(anyPowerSum(syndromes[i], j)))
		}
	}
	for j := 1; j < a.code.T; j++ {
		even := batch.logSums[2*j][:len(which)]
		for word, logHalf := range batch.logSums[j][:len(which)] {
			even[word] = uint16(a.log(a.exp(2 * uint32(logHalf))))
		}
	}
}

func (a *algebra) recur(batch *recurrences, words int) {
	var logInverse, logFactor lanes // of d(r-1), and of d(r)/d(r-1)
	for r := range a.code.T {
		logNow, logBefore := &batch.logSigma[r%2], &batch.logSigma[1-r%2]
		for i := 1; i <= r; i++ {
			for word, coefficient := range batch.sigma[i][:words] {
				logNow[i][word] = uint16(a.log(element(coefficient)))
			}
		}
		var discrepancy lanes
		for i := range r + 1 {
			a.addProducts(discrepancy[:words], &logNow[i], &batch.logSums[2*r+1-i])
		}
		for word, d := range discrepancy[:words] {
			batch.nonzero[word] |= uint16(one(d != 0)) << r
			logFactor[word] = uint16(a.log(element(d))) + logInverse[word]
			logInverse[word] = a.powers[d&elementMask].logInverse
		}
		if r == 0 {
			batch.sigma[1] = discrepancy
		}
		for i := range r {
			a.addProducts(batch.sigma[i+2][:words], &logFactor, &logBefore[i])
		}
	}
}

// addProducts adds x y to the sum of each word.
func (a *algebra) addProducts(sums []uint16, logX, logY *lanes) {
	for word := range min(len(sums), batchSize) {
		sums[word] ^= uint16(a.exp(uint32(logX[word]) + uint32(logY[word])))
	}
}
