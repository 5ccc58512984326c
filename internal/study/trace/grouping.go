package trace

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// shareSymbols reports whether each so many samples in a row seem to belong to one symbol. The bits of a
// symbol differ in how well they are protected, or suffer together. The samples of separate frames do neither.
func shareSymbols(samples []float32, symbolBits int) bool {
	const (
		deviations, unlike = 5, 1.25
		enoughSymbols      = 1 << 18
		limit              = 1e4 // without which a few infinite LLRs would decide
	)
	symbols := min(len(samples)/symbolBits, enoughSymbols)
	byPlace := make([][]float64, symbolBits)
	errors := make([]float64, symbolBits)
	for i, sample := range samples[:symbols*symbolBits] {
		place := i % symbolBits
		byPlace[place] = append(byPlace[place], float64(min(max(sample, -limit), limit)))
		if isWrong(sample) {
			errors[place]++
		}
	}
	var sums []float64
	for place, values := range byPlace {
		sums = append(sums, floats.Sum(values))
		correlation := stat.Correlation(values, byPlace[(place+1)%symbolBits], nil)
		if math.Abs(correlation)*math.Sqrt(float64(symbols)) > deviations {
			return true
		}
	}
	most, fewest := slices.Max(errors), slices.Min(errors)
	errorsDiffer := most > unlike*fewest && most-fewest > deviations*math.Sqrt(most+fewest)
	return errorsDiffer || slices.Max(sums) > unlike*slices.Min(sums)
}
