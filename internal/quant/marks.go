package quant

import (
	"fmt"
	"math"

	"scc-sim/internal/kernel/simd"
)

// A mark is all that a decoder learns of one bit, as a whole number. These are its fields, from the least significant.
const (
	decisionField = 1 << iota
	hubField
	hrbField
	levelShift = iota // the quantiser's level, for a decoder that reads reliabilities
)

// MarkBits is the width of a mark.
// It is 0 for hard decisions, and for unquantised reliabilities, which no mark can hold.
func (c Config) MarkBits() int {
	switch {
	case c.Detail == Marks:
		return levelShift
	case c.Detail == Reliabilities && c.Bits > 0:
		return levelShift + c.Bits
	}
	return 0
}

// PackMarks fills marks from a block that Receive has filled. MarkBits must not be 0.
func (c Config) PackMarks(marks []float32, b *Block) {
	for i := range marks {
		mark := int(b.Bits.Bit(i))*decisionField | int(b.HUB.Bit(i))*hubField | int(b.HRB.Bit(i))*hrbField
		if c.Detail == Reliabilities {
			mark |= int(math.Round(float64(b.Reliability[i])/c.step())) << levelShift
		}
		marks[i] = float32(mark)
	}
}

// ReceiveMarks is the inverse of PackMarks. It passes over the fields that the detail does not need.
func (c Config) ReceiveMarks(b *Block, marks []float32) error {
	b.Sparse = false
	for i, value := range marks {
		mark := int(value)
		b.Bits.Set(i, uint8(mark&decisionField))
		if c.Detail == HardDecisions {
			continue
		}
		if mark&hubField != 0 && mark&hrbField != 0 {
			return fmt.Errorf("mark %d says that its bit is both a HUB and an HRB; "+
				"check that the file holds marks", i+1)
		}
		b.HUB.Set(i, uint8(mark/hubField))
		b.HRB.Set(i, uint8(mark/hrbField))
		if c.Detail == Marks {
			continue
		}
		// An HRB has the top level, or through rounding the one below.
		level := float64(mark >> levelShift)
		tooLowForHRB := mark&hrbField != 0 && level < c.topLevel()-1
		if level > c.topLevel() || tooLowForHRB {
			return fmt.Errorf("mark %d does not come from a quantiser of %d bits; "+
				"give the --quant-bits and the decoder that made the marks", i+1, c.Bits)
		}
		b.Reliability[i] = float32(level)
	}
	if c.Detail == Reliabilities {
		clear(b.Reliability[len(marks):])
		simd.Steps(b.Reliability, float32(c.topLevel()), float32(c.step()))
	}
	return nil
}
