package floor

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/combin"

	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/system"
)

// pair names a bit of a pattern by its two words, which are numbered from 0.
type pair [2]int

// shape is a class of patterns: some words, and the wrong bits in which they cross.
type shape struct {
	name        string
	words, bits int
	// draw picks the wrong bits, or none if the draw is no member of the class.
	draw func(random *rng.Stream) []pair
	// ways is the number of possible draws, over the number of ways to number one pattern's words.
	ways float64
}

// isStray reports whether a pattern with so many bits is only stray errors. Those are too few to lack a bit.
func isStray(bits int) bool { return bits <= 2 }

func factorial(n int) float64 { return math.Gamma(float64(n + 1)) }

// grid has rows that cross columns. Each row has so many wrong bits, and each column at least as many.
func grid(rows, columns, wrong int) shape {
	choices := combin.Combinations(columns, wrong)
	s := shape{name: fmt.Sprintf("%d x %d", rows, columns), words: rows + columns, bits: rows * wrong}
	if missing := rows*columns - s.bits; missing > 0 {
		s.name += fmt.Sprintf(" less %d", missing)
	}
	s.ways = math.Pow(float64(len(choices)), float64(rows)) / factorial(rows) / factorial(columns)
	if rows == columns {
		s.ways /= 2 // either side may be called the rows
	}
	s.draw = func(random *rng.Stream) []pair {
		pairs := make([]pair, 0, s.bits)
		inColumn := make([]int, columns)
		for row := range rows {
			for _, column := range choices[system.Below(random, len(choices))] {
				pairs = append(pairs, pair{row, rows + column})
				inColumn[column]++
			}
		}
		for _, count := range inColumn {
			if count < wrong {
				return nil
			}
		}
		return pairs
	}
	return s
}

// mesh has words that all cross each other in wrong bits, but for some couples.
// Only layouts such as the zipper have room for it.
func mesh(words, couples int) shape {
	var pairs []pair
	for second := range words {
		for first := range second {
			isCouple := first%2 == 0 && second == first+1 && second < 2*couples
			if !isCouple {
				pairs = append(pairs, pair{first, second})
			}
		}
	}
	s := shape{name: fmt.Sprintf("mesh of %d", words), words: words, bits: len(pairs)}
	s.draw = func(*rng.Stream) []pair { return pairs }
	if couples > 0 {
		s.name += fmt.Sprintf(" less %d", couples)
	}
	s.ways = 1 / (factorial(couples) * math.Pow(2, float64(couples)) * factorial(words-2*couples))
	return s
}

// shapesFor lists the classes that can stop a decoder, the smallest first. BDD needs t+1 errors in each
// word to fail, but a soft decoder may refuse to correct even one. Larger classes hold what is left
// when a decoder removes the small ones, and are the start of the waterfall.
func shapesFor(s system.System, meshes bool) (shapes []shape) {
	stalling := s.Code.Component.T + 1
	fewest := stalling
	if s.Detail() > quant.HardDecisions {
		fewest = 2
		shapes = []shape{grid(1, 1, 1), grid(2, 1, 1)}
	}
	for wrong := fewest; wrong <= stalling; wrong++ {
		if meshes {
			shapes = append(shapes, mesh(wrong+1, 0), mesh(wrong+2, (wrong+2)/2))
		}
		shapes = append(shapes, grid(wrong, wrong, wrong), grid(wrong+1, wrong, wrong), grid(wrong+1, wrong+1, wrong))
	}
	return append(shapes, grid(stalling+2, stalling+1, stalling), grid(stalling+2, stalling+2, stalling))
}
