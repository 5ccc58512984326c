package rare

import (
	"scc-sim/internal/decoder"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim/rare/waterfall"
	"scc-sim/internal/staircase"
)

// Memory estimates, in bytes and on the high side, what an estimator keeps and what each of its workers takes.
func Memory(shape staircase.Shape, config decoder.Config, interleaved bool) (kept, each int64) {
	const usualWalkers, statesAtWork, windowsAtWork = 64, 5, 4
	// A state is the noise of a short chain. Received blocks take about as much again.
	blocks, bytesPerBit := int64(3*config.Delay()+16*shape.Span), int64(1)
	if !shape.Windowed() {
		blocks = 2
	}
	if config.Needs().Detail > quant.HardDecisions {
		bytesPerBit += 4
	}
	if interleaved {
		bytesPerBit += 4
	}
	state, window := blocks*int64(shape.BlockBits())*bytesPerBit, config.WindowBytes(shape)
	return min(usualWalkers*state, roomForWalkers), statesAtWork*state + windowsAtWork*window + min(blocks*window, waterfall.RoomForWindows)
}
