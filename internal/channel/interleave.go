package channel

import (
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
)

// permutation is an order of a block's bits.
type permutation []uint32

// reset makes a chain independent of the chains that its worker ran before.
func (p permutation) reset() {
	for i := range p {
		p[i] = uint32(i)
	}
}

// interleaved sends each block's bits in a fresh random order.
type interleaved struct {
	inner    medium
	order    permutation
	shuffled bitvec.Vector
	llrs     []float32
}

func newInterleaved(inner medium, blockBits int) *interleaved {
	return &interleaved{inner, make(permutation, blockBits), bitvec.New(blockBits), quant.NewLLRs(blockBits)}
}

func (v *interleaved) restart(run rng.Key) {
	v.order.reset()
	v.inner.restart(run)
}

func (v *interleaved) transmit(llrs []float32, sent bitvec.Vector, offset uint64, random *rng.Stream) {
	random.Shuffle(v.order, len(v.order))
	for first := 0; first < len(v.order); first += 64 {
		var word uint64
		for i, source := range v.order[first:min(first+64, len(v.order))] {
			word |= uint64(sent.Bit(int(source))) << (uint(i) % 64)
		}
		v.shuffled[first/64] = word
	}
	v.inner.transmit(v.llrs, v.shuffled, offset, random)
	for i, source := range v.order {
		llrs[source] = v.llrs[i]
	}
}
