package results

import (
	"errors"
	"math"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/tableout"
	"scc-sim/internal/sim"
)

// This file has the columns of an inner code. With one, pre_ber and pre_errors are those before the inner decoder.

func ofInner(name string, cell func(r *sim.Result) tableout.Cell) column {
	return whenKnown(func(r *sim.Result) bool { return r.Channel.Has(channel.Inner) }, name, cell)
}

var innerColumns = []column{
	ofInner("inner_ber", func(r *sim.Result) tableout.Cell { return tableout.Digits(r.InnerBER(), 6) }),
	ofInner("inner_errors", func(r *sim.Result) tableout.Cell { return tableout.Int(r.RawErrors) }),
	ofInner("pre_bits", func(r *sim.Result) tableout.Cell { return tableout.Int(r.Line.Bits) }),
}

func preErrorsCell(r *sim.Result) tableout.Cell {
	if r.Channel.Has(channel.Inner) {
		return tableout.Int(r.Line.Errors)
	}
	return tableout.Int(r.RawErrors)
}

// innerCounts reads those of a counted row, whose pre_errors has been read as if it had no inner code.
func (p *rowParser) innerCounts(r *sim.Result) {
	if !r.Channel.Has(channel.Inner) {
		return
	}
	r.Line = channel.LineCount{Bits: p.count("pre_bits", 1, math.MaxUint64), Errors: r.RawErrors}
	r.RawErrors = p.count("inner_errors", 0, math.MaxUint64)
	if r.Line.Errors > r.Line.Bits {
		p.fail("pre_errors", errors.New("this is more than pre_bits, so a count was edited; use the original file"))
	}
}
