package staircase

import "scc-sim/internal/bch"

// OFEC is the code of Open ROADM, OpenZR+ and ITU-T G.709.3, without the line interleaver that joins its encoders.
// The standard keeps its bits in squares of 16 x 16. One of our blocks is two of its rows of squares.
var OFEC = &Layout{
	Name:      "ofec",
	Component: bch.Params{N: 256, K: 239, T: 2, Primitive: 0x11D},
	// A window of 36 blocks would leave iSABM a flare at BER 1e-6.
	Shape: func(p Params) Shape { return halves(p, 32, Schedule{Reach: 10, Span: 4, Window: 72, Iterations: 1}) },
	Earlier: func(_ Shape, word, position int) Place {
		return Place{Back: 10 - position/16, Word: word ^ 16 ^ position%16, Position: 128 + position}
	},
	SentAt: func(row, column int) int { return 512*(column/16) + 16*row + (column^row)%16 },
	InfoAt: func(row, column int) int {
		width := 16
		if column >= 96 {
			width = 15 // the last square with information also has the first parity bit
		}
		return 512*(column/16) + width*row + column%16
	},
	StartGroups: 10,
	Stalls:      func(Params) []Stall { return []Stall{{9, ofecSquares()}} },
}

// ofecSquares counts the 3 x 3 patterns. One of a group's first 16 words crosses the last 16 words
// of every group that is 3 to 10 away, so a pattern has three words of each kind.
func ofecSquares() (total float64) {
	const half, farthest = 16, 20
	crosses := func(a, b int) bool { return max(a-b, b-a) >= 3 && max(a-b, b-a) <= 10 }
	// Words are numbered through the groups, and the lowest is in group 0.
	for second := 1; second < half*(farthest+1); second++ {
		for third := second + 1; third < half*(farthest+1); third++ {
			common := 0
			for group := -10; group <= 10; group++ {
				if crosses(group, 0) && crosses(group, second/half) && crosses(group, third/half) {
					common += half
				}
			}
			total += float64(min(second, half)) * choose(common, 3)
		}
	}
	return total
}
