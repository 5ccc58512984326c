package staircase

import (
	"slices"

	"scc-sim/internal/bch"
)

// G709 is the staircase code of ITU-T G.709.2. A block is 512 x 510. Its columns, permuted, start words 2 to 511
// of the next group; words 0 and 1 start with zeros.
var G709 = &Layout{
	Name:      "g709",
	Component: bch.Params{N: 1022, K: 990, T: 3, Primitive: 0x409},
	Checks:    g709Checks,
	Shape: func(Params) Shape {
		return Shape{Words: 512, Columns: 510, Old: 512, InfoRows: 512, InfoColumns: 478, Schedule: UsualSchedule(1, 1)}
	},
	Earlier: func(s Shape, word, position int) Place {
		if word < 2 {
			return Place{}
		}
		return Place{Back: 1, Word: position, Position: s.Old + g709Permute(word-2)}
	},
	Stalls: func(Params) []Stall {
		// Four words cross four of the next group, or four of which some are in either neighbour.
		both := choose(1022, 4) - choose(512, 4) - choose(510, 4)
		return []Stall{{16, choose(510, 4) * (choose(512, 4) + both)}}
	},
}

// g709Parity lists the arguments that the permutation sends to the parity columns, 478 to 509.
var g709Parity = []int{
	0, 1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 13, 17, 18, 19, 21,
	25, 33, 34, 35, 37, 41, 49, 65, 66, 67, 69, 73, 81, 129, 131, 257,
}

// g709Permute keeps the order of the other arguments.
func g709Permute(i int) int {
	below, isParity := slices.BinarySearch(g709Parity, i)
	if isParity {
		return 478 + below
	}
	return i - below
}

func g709Checks() []bch.Check {
	checks := make([]bch.Check, 1022)
	put := func(position, locator int) {
		checks[position] = bch.Check{Locator: uint32(locator), Second: locator%8 < 1 || locator%8 > 4}
	}
	put(0, 1021)
	put(1, 1022)
	for i := range 510 {
		put(2+i, 1+i)
		put(512+g709Permute(i), 511+i)
	}
	return checks
}
