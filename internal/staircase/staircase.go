package staircase

import "fmt"

// Staircase is the code of Smith, Farhood, Hunt, Kschischang and Lodge (2012). A block is w x w, with
// w = n/2. Word r of group i is column r of block i-1, followed by row r of block i.
var Staircase = &Layout{
	Name:    "staircase",
	Check:   checkEvenLength,
	Shape:   func(p Params) Shape { return halves(p, p.N/2, UsualSchedule(1, 1)) },
	Earlier: func(s Shape, word, position int) Place { return Place{Back: 1, Word: position, Position: s.Old + word} },
	Stalls: func(p Params) []Stall {
		// t+1 words of a group cross t+1 words of its two neighbours, not all of which are in the older one.
		w, side := p.N/2, p.T+1
		return []Stall{{side * side, choose(w, side) * (choose(2*w, side) - choose(w, side))}}
	},
}

// halves is the shape of a code whose words are half old and half new.
func halves(p Params, words int, schedule Schedule) Shape {
	half := p.N / 2
	return Shape{Words: words, Columns: half, Old: half, InfoRows: words, InfoColumns: p.K - half, Schedule: schedule}
}

func checkEvenLength(p Params) error {
	if p.N%2 != 0 {
		return fmt.Errorf("n = %d is odd, but a block is n/2 wide; "+
			"shorten the code to %d,%d,%d or extend it to %d,%d,%d",
			p.N, p.N-1, p.K-1, p.T, p.N+1, p.K, p.T)
	}
	return nil
}

// choose is the binomial coefficient, and 0 where there is no such choice.
func choose(n, k int) float64 {
	if k < 0 || k > n {
		return 0
	}
	ways := 1.0
	for i := range k {
		ways = ways * float64(n-i) / float64(i+1)
	}
	return ways
}
