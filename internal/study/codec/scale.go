package codec

import (
	"scc-sim/internal/decoder"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/quant"
)

// scaleCheck holds a file's LLRs against the bits that the decoder flips.
// It is nil, and does nothing, where no scale matters.
type scaleCheck struct {
	// inWindow has the LLRs of the blocks that have not left yet, in a ring.
	inWindow    [][]float32
	calibration quant.Calibration
	// shapes has all LLRs, and calibration those of the blocks that could be decoded in full.
	shapes quant.Calibration
}

func newScaleCheck(d Decoding, windowBlocks int) *scaleCheck {
	if d.Content != datafile.LLRs || d.Config.Value(decoder.LLRScale) == nil {
		return nil
	}
	return &scaleCheck{inWindow: make([][]float32, windowBlocks)}
}

// checkedBits is enough to tell a scale, and keeps the check from slowing a long file.
const checkedBits = 1 << 22

func (s *scaleCheck) arrive(block int64, llrs []float32) {
	if s == nil || block*int64(len(llrs)) >= checkedBits {
		return
	}
	slot := &s.inWindow[block%int64(len(s.inWindow))]
	*slot = append((*slot)[:0], llrs...)
	for _, llr := range llrs {
		s.shapes.Add(llr, false)
	}
}

func (s *scaleCheck) leave(block int64, flipped bitvec.Vector) {
	if s == nil {
		return
	}
	slot := &s.inWindow[block%int64(len(s.inWindow))]
	for bit, llr := range *slot {
		s.calibration.Add(llr, flipped.Bit(bit) == 1)
	}
	*slot = (*slot)[:0]
}

// scaling goes by the flipped bits, which are the errors unless decoding has failed.
func (s *scaleCheck) scaling(failed bool) quant.Scaling {
	if failed {
		return s.shapes.FromShape()
	}
	return s.calibration.FromErrors()
}
