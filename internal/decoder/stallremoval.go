package decoder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/window"
)

// StallRemoval adds the step below to any decoder.
var StallRemoval = &Option{
	Name: "stall-removal", Switch: true,
	Help: "erase the bits where unsolved words cross, and fill them in",
}

// stallRemoval follows Holzbaur, Bartz and Wachter-Zeh (2017): a stall pattern lies where unsolved words cross.
type stallRemoval struct {
	code    *bch.Code
	columns bch.Span
}

// stallAge is the age from which few enough words are unsolved for their crossings to mean something.
const stallAge = 2

func newStallRemoval(code *bch.Code) func(*window.Group) { return (&stallRemoval{code: code}).prepare }

// prepare takes as erasures a word's bits whose crossing word is unsolved too, and flips those that make it a
// codeword. Up to d0 - 1 erasures have at most one such solution. With more, wrong ones would raise the floor.
func (d *stallRemoval) prepare(g *window.Group) {
	if g.Age < stallAge {
		return
	}
	for _, r := range g.Unsolved() {
		erasures, few := g.UnsolvedCrossings(r, d.code.Distance()-1)
		if few {
			g.Flip(r, d.fill(g.Syndrome(r), erasures)...)
		}
	}
}

// fill returns the erasures that add up to the syndrome, or none.
func (d *stallRemoval) fill(syndrome bch.Syndrome, erasures []uint16) []uint16 {
	d.columns.Reset()
	for _, position := range erasures {
		d.columns.Add(d.code.Columns()[position])
	}
	members, solved := d.columns.Solve(syndrome)
	wrong := erasures[:0]
	for i, position := range erasures {
		if solved && members.Low>>i&1 == 1 {
			wrong = append(wrong, position)
		}
	}
	return wrong
}
