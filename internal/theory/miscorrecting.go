package theory

import (
	"math"
	"sync"

	"scc-sim/internal/bch"
)

// miscorrectionRate is the share of words with many errors that BDD decodes to a wrong codeword.
// It is the share of all syndromes that patterns of up to t bits have.
func miscorrectionRate(code bch.Params) float64 {
	patterns, ofWeight := 0.0, 1.0
	for weight := range code.T + 1 {
		patterns += ofWeight
		ofWeight *= float64(code.N-weight) / float64(weight+1)
	}
	return math.Ldexp(patterns, code.K-code.N)
}

// persistence is how many errors each of a miscorrection's counts for, since its word makes them
// again whenever a crossing word undoes them. It is fitted to counts of standard decoding.
func persistence(t int) float64 { return min(1.25*float64(t), 3.4) }

// Schedule is how density evolution passes over the groups of infinitely large blocks.
type Schedule struct {
	// Groups is the number in the window, each of which gets so many Iterations for each block that arrives.
	// With no Groups, all words are alike and have no clean neighbour, as in a product code.
	Groups, Iterations int
}

// criticalLoad is the mean number of channel errors in a word up to which density evolution converges.
// A word that fails is miscorrected at the given rate.
func (s Schedule) criticalLoad(t int, miscorrectionRate float64) float64 {
	addedErrors := persistence(t) * float64(t) * miscorrectionRate
	// A search has thousands of codes, so the loads are interpolated between a few knots.
	knot := func(i int) float64 { return float64(i*i) / 20 }
	below := int(math.Sqrt(addedErrors / knot(1)))
	share := (addedErrors - knot(below)) / (knot(below+1) - knot(below))
	low := miscorrecting{s, t, knot(below)}.criticalLoad()
	high := miscorrecting{s, t, knot(below + 1)}.criticalLoad()
	return low + share*(high-low)
}

// miscorrecting is density evolution in which each word that fails adds some errors, on average.
type miscorrecting struct {
	Schedule
	t           int
	addedErrors float64
}

// criticalLoads remembers a float64 for each miscorrecting.
var criticalLoads sync.Map

func (m miscorrecting) criticalLoad() float64 {
	if load, known := criticalLoads.Load(m); known {
		return load.(float64)
	}
	const bisections = 14
	low, high := 0.0, 2*float64(m.t) // no schedule corrects more than t errors of each word, which two words share
	for range bisections {
		if middle := (low + high) / 2; m.converges(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	load := (low + high) / 2
	criticalLoads.Store(m, load)
	return load
}

// errorsLeft is the mean number of errors that words leave in each crossing word, if they meet so many themselves.
// A channel error stays if its word has t others, and a word with more than t may be miscorrected.
func (m miscorrecting) errorsLeft(load, met float64) float64 {
	chance, fromT := math.Exp(-met), 1.0 // of a Poisson count of exactly k, and of k or more
	for k := range m.t {
		fromT -= chance
		chance *= met / float64(k+1)
	}
	return load*fromT + m.addedErrors*(fromT-chance)
}

func (m miscorrecting) converges(load float64) bool {
	const nearlyClean = 0.03 // errors in a word
	if m.Groups == 0 {
		left := load
		for range m.Iterations {
			left = m.errorsLeft(load, left)
		}
		return left < nearlyClean
	}
	// The window slides into a chain whose first group has a clean neighbour, and must keep up for some dozens of blocks.
	const slides = 24
	left := make([]float64, slides+m.Groups+2)
	for group := 1; group < len(left); group++ {
		left[group] = load
	}
	for newest := 1; newest <= slides+m.Groups; newest++ {
		oldest := newest - m.Groups + 1
		for range m.Iterations {
			for group := newest; group >= max(oldest, 1); group-- {
				left[group] = m.errorsLeft(load, (left[group-1]+left[group+1])/2)
			}
		}
		if oldest > 1 && left[oldest]*left[oldest-1] > nearlyClean*nearlyClean {
			return false
		}
	}
	return true
}
