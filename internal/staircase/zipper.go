package staircase

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Zipper is the tiled diagonal code of Sukmadji, Martínez-Peñas and Kschischang (2022). A block is T x w, for
// a tile T that divides w = n/2. A word takes T old bits from each of the w/T blocks before. T = w is the staircase.
var Zipper = &Layout{
	Name:        "zipper",
	DefaultTile: quarterTile,
	Check:       checkTile,
	Shape: func(p Params) Shape {
		tiles := p.N / 2 / p.Tile
		return halves(p, p.Tile, UsualSchedule(tiles, tiles))
	},
	Earlier: func(s Shape, word, position int) Place {
		tile := position / s.Words
		return Place{Back: 1 + tile, Word: position % s.Words, Position: s.Old + s.Words*tile + word}
	},
	Stalls: zipperStalls,
}

// longestSearch bounds the searches for a tile, which run before n is checked.
const longestSearch = 1 << 16

// quarterTile is the largest divisor of w up to w/4.
func quarterTile(p Params) int {
	tile := max(min(p.N, longestSearch)/8, 1)
	for p.N/2%tile != 0 {
		tile--
	}
	return tile
}

func checkTile(p Params) error {
	if err := checkEvenLength(p); err != nil || p.N/2%p.Tile == 0 {
		return err
	}
	var divisors []string
	for tile := 1; tile <= min(p.N/2, longestSearch); tile++ {
		if p.N/2%tile == 0 {
			divisors = append(divisors, strconv.Itoa(tile))
		}
	}
	return fmt.Errorf("the tile %d does not divide n/2 = %d; give --tile one of %s",
		p.Tile, p.N/2, strings.Join(divisors, ", "))
}

// zipperStalls uses that any two words up to D groups apart cross. So words from three or more groups can all cross
// each other, and stall with fewer errors than in a staircase: t+2 words from t+2 groups need only (t+2)(t+1)/2.
func zipperStalls(p Params) (stalls []Stall) {
	reach, side := p.Shape().Reach, p.T+1
	for perGroup := 1; perGroup < side; perGroup++ {
		if groups := side/perGroup + 1; side%perGroup == 0 && groups-1 <= reach {
			perBlock := choose(reach, groups-1) * math.Pow(choose(p.Tile, perGroup), float64(groups))
			stalls = append(stalls, Stall{groups * perGroup * side / 2, perBlock})
		}
	}
	return append(stalls, Stall{side * side, zipperSquares(p.Tile, reach, side)})
}

// zipperSquares counts the ways in which side words cross side others, by the groups that the first ones occupy.
func zipperSquares(tile, reach, side int) float64 {
	// spreadOver counts the choices of words that leave none of so many groups empty.
	spreadOver := func(groups int) (ways float64) {
		for empty := range groups {
			ways += math.Pow(-1, float64(empty)) * choose(groups, empty) * choose((groups-empty)*tile, side)
		}
		return ways
	}
	total := spreadOver(1) * choose(2*reach*tile, side)
	for distance := 1; distance <= 2*reach; distance++ { // from the first occupied group to the last
		common := 2*reach + 1 - distance // groups within reach of both
		between := min(common, distance-1)
		if distance <= reach {
			common -= 2
		}
		for near := range side - 1 {
			for far := range side - 1 - near {
				groups := choose(between, near) * choose(distance-1-between, far)
				total += groups * spreadOver(2+near+far) * choose((common-near)*tile, side)
			}
		}
	}
	return total / 2 // either side may be the first
}
