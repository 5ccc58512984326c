package staircase

// Product is Elias's product code. A block is the whole n x n array, whose rows and columns are all words.
var Product = &Layout{
	Name: "product",
	Shape: func(p Params) Shape {
		schedule := Schedule{Span: 1, Iterations: 10}
		return Shape{Words: p.N, Columns: p.N, InfoRows: p.K, InfoColumns: p.K, Schedule: schedule}
	},
	Stalls: func(p Params) []Stall {
		side := p.T + 1
		return []Stall{{side * side, choose(p.N, side) * choose(p.N, side)}}
	},
}
