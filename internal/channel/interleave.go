package channel

import (
	"errors"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/param"
	"scc-sim/internal/quant"
)

// Interleave is the option of Interleaver.
var Interleave = &param.Option{
	Name: "interleave", Symbol: "interleaved", Switch: true,
	Help: "send each block's bits in a random order",
}

// Interleaver sends each block's bits in a fresh random order.
var Interleaver = &Stage{
	Name:     "the interleaver",
	Defaults: param.Settings{Interleave.At(0)},
	Bits:     newInterleaver,
	KnownLaw: true,
	Check: func(m Model) error {
		isOnlyStage := len(m.Settings) == 1
		if m.Kind == BSC && isOnlyStage {
			return errors.New("--interleave changes nothing on a binary symmetric channel; drop it")
		}
		return nil
	},
}

// permutation is an order of a block's bits.
type permutation []uint32

// reset makes a chain independent of the chains that its worker ran before.
func (p permutation) reset() {
	for i := range p {
		p[i] = uint32(i)
	}
}

type interleaver struct {
	line     Medium
	random   *rng.Stream
	order    permutation
	shuffled bitvec.Vector
	llrs     []float32
}

func newInterleaver(s Setup, newLine func(blockBits int) Medium) Medium {
	n := s.BlockBits
	return &interleaver{
		line:     newLine(n),
		random:   s.Random,
		order:    make(permutation, n),
		shuffled: bitvec.New(n),
		llrs:     quant.NewLLRs(n),
	}
}

func (v *interleaver) Restart(at Start) {
	v.order.reset()
	v.line.Restart(at)
}

func (v *interleaver) Transmit(llrs []float32, sent bitvec.Vector) {
	v.random.Shuffle(v.order, len(v.order))
	for first := 0; first < len(v.order); first += 64 {
		var word uint64
		for i, source := range v.order[first:min(first+64, len(v.order))] {
			word |= uint64(sent.Bit(int(source))) << (uint(i) % 64)
		}
		v.shuffled[first/64] = word
	}
	v.line.Transmit(v.llrs, v.shuffled)
	for i, source := range v.order {
		llrs[source] = v.llrs[i]
	}
}
