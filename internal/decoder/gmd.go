package decoder

import "slices"

// GMD is iterative generalised minimum distance decoding with scaled reliability (Sheikh, Graell i Amat and Liva,
// CISS 2019).
var GMD = &Kind{
	Name:          "gmd",
	Reconstructed: true,
	Defaults:      Settings{CodewordWeight.At(5, 5), PlainIterations.At(2), PlainGroups.At(0)},
	Adapt:         plainInOldestGroups,
	Tuned:         []*Option{CodewordWeight},
	Rule:          SoftWords(newGMD),
}

func newGMD(options Options) func(*SoftWord) {
	weights := options.List(CodewordWeight)
	return func(word *SoftWord) {
		weight := float64(codewordWeight(weights, word.SolvedShare()))
		errors, found := nearestCodeword(word, weight)
		word.Flip(errors...)

		// Each bit takes the sign of weight x result + LLR. After a failure the result is 0, which leaves the LLR.
		for _, position := range word.Flipped() {
			if !found || word.Reliability(position) >= weight {
				word.Flip(position)
			}
		}
	}
}

// nearestCodeword makes t + 1 attempts: with no erasures, and with d0 - 1, d0 - 3, ... of the least reliable bits.
// It returns where the word differs from the codeword at the least generalised distance.
func nearestCodeword(word *SoftWord, weight float64) (nearest []int, found bool) {
	d0 := word.Code().Distance()
	leastReliable := word.LeastReliable(d0-1, weight)
	nearest, found = word.Decode()
	for erasures := d0 - 1; erasures >= 2; erasures -= 2 {
		errors, ok := decodeErasures(word, leastReliable[:min(erasures, len(leastReliable))])
		if ok && (!found || generalisedDistance(word, errors, weight) < generalisedDistance(word, nearest, weight)) {
			nearest, found = errors, true
		}
	}
	return nearest, found
}

// decodeErasures finds the codeword with 2 x errors + erasures < d0, unless BDD finds it without erasures.
// More than half of the erased bits are then wrong, so flipping them all leaves at most t errors.
func decodeErasures(word *SoftWord, erased []int) (errors []int, ok bool) {
	errors, ok = word.Decode(erased...)
	outside := 0
	for _, position := range errors {
		if !slices.Contains(erased, position) {
			outside++
		}
	}
	return errors, ok && 2*outside+len(erased) < word.Code().Distance()
}

// generalisedDistance is Forney's, but for a constant: the sum of the reliabilities of the bits that change.
func generalisedDistance(word *SoftWord, errors []int, weight float64) (sum float64) {
	for _, position := range errors {
		sum += word.ScaledReliability(position, weight)
	}
	return sum
}
