package channel

import (
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
)

// noiseSource draws a Gaussian line's noise, and takes it through the stages that change it.
type noiseSource struct {
	random *rng.Stream
	pam    PAM
	stages []Noise

	pointOfLabel [maxOrder]uint8
	// points are those of the last draw, if there are stages.
	points []uint8
}

func newNoiseSource(s Setup) *noiseSource {
	n := &noiseSource{random: s.Random, pam: s.Constellation()}
	for _, stage := range s.InUse() {
		if stage.Noise != nil {
			n.stages = append(n.stages, stage.Noise(s))
		}
	}
	n.pointOfLabel = n.pam.pointsOfLabels()
	return n
}

func (n *noiseSource) Restart(Start) {
	for _, stage := range n.stages {
		stage.Restart()
	}
}

// draw fills noise, which is padded for the kernels, for so many symbols of a block from the first on.
func (n *noiseSource) draw(noise []float32, sent bitvec.Vector, first, symbols int) {
	n.random.Gaussian(noise)
	if n.stages == nil {
		return
	}
	n.points = n.points[:0]
	for symbol := first; symbol < first+symbols; symbol++ {
		label := sent.Window(symbol*n.pam.Bits) & bitvec.LowBits(n.pam.Bits)
		n.points = append(n.points, n.pointOfLabel[label])
	}
	for _, stage := range n.stages {
		stage.Disturb(noise[:symbols], n.points)
	}
}
