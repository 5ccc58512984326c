package ladder

import (
	"scc-sim/internal/bch"
	"scc-sim/internal/decoder"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
)

// Memory estimates, in bytes and on the high side, what a walk takes.
func Memory(shape staircase.Shape, config decoder.Config, reordered bool, effort float64) int64 {
	const windows, positionBytes = 2 * int64(Routes), 4
	// Most states are held on the second route's top rung.
	states := int64((1+failuresPerMember)*populationSize(effort) + 2)
	// A block has its errors twice over, and perhaps marks and reliabilities.
	bytesPerBit := 0.75
	if config.Needs().Detail == quant.Reliabilities {
		bytesPerBit += 4
	}
	blocks := newPlan(shape, config.Delay(), 2*shape.Reach, styles[AllErrors]).blocks()
	chainBits := int64(blocks) * int64(shape.BlockBits())
	bytes := int64(bytesPerBit * float64(states*chainBits))
	if reordered {
		bytes = 2*bytes + int64(Routes)*positionBytes*chainBits
	}
	return bytes + windows*config.WindowBytes(shape) + int64(Routes)*bch.MemoBytes
}
