package channel

import (
	"math"

	"scc-sim/internal/kernel/bitvec"
)

func newBSCLaw(crossover float64) *law {
	return newLaw(1, []Outcome{{Probability: 1 - crossover}, {Wrong: 1, Probability: crossover}})
}

// binarySymmetric is the line of a BSC.
type binarySymmetric struct {
	Setup
	law      *law
	errors   []uint32
	received bitvec.Vector
}

func newBinarySymmetric(s Setup, l *law) *binarySymmetric {
	return &binarySymmetric{s, l, make([]uint32, s.BlockBits+1), bitvec.New(s.BlockBits)}
}

func (*binarySymmetric) Restart(Start) {}

func (b *binarySymmetric) flip(received bitvec.Vector) {
	copy(received, b.Next())
	for _, i := range b.law.wrongSymbols(b.errors, b.BlockBits, b.Random) {
		received.Flip(int(i))
	}
}

// Receive gives every LLR the magnitude ln((1 - p)/p).
func (b *binarySymmetric) Receive(llrs []float32) {
	magnitude := float32(math.Log1p(-b.Crossover) - math.Log(b.Crossover))
	forBit := [2]float32{-magnitude, magnitude}
	b.flip(b.received)
	for i := range b.BlockBits {
		llrs[i] = forBit[b.received.Bit(i)]
	}
}
