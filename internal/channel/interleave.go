package channel

import (
	"errors"
	"fmt"

	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/param"
	"scc-sim/internal/quant"
)

// The options of Interleaver.
var (
	Interleave = &param.Option{
		Name: "interleave", Symbol: "interleaved", Switch: true,
		Help: "send each block's bits in a random order",
	}
	InterleaveBlocks = &param.Option{
		Name: "interleave-blocks", Min: 1, Max: 1024, Integer: true,
		Help: "blocks whose bits are interleaved together, to spread a long burst; this turns on --interleave",
	}
)

// Interleaver sends the bits of each frame, which is one block or several, in a fresh random order.
var Interleaver = &Stage{
	Name:        "the interleaver",
	Defaults:    param.Settings{Interleave.At(0), InterleaveBlocks.At(1)},
	KnownPreBER: true,
	KnownLaw:    true,
	Bits: func(s Setup, newLine NewLine) Medium {
		if s.Has(Shaping) { // which has to interleave before the encoder, and so does that itself
			return newLine(s.BlockBits, s.Next)
		}
		return newReorderer(s, newLine, (*reorderer).takeBlocks)
	},
	Check: func(m Model, shape Shape) error {
		const mostFrameBits = 1 << 25 // which take about a second to draw, and cannot be interrupted
		const ownOptions = 2
		if m.Kind == BSC && len(m.Settings) == ownOptions {
			return errors.New("--interleave changes nothing on a binary symmetric channel; drop it")
		}
		if most := mostFrameBits / shape.BlockBits(); m.FrameBlocks() > most {
			return fmt.Errorf("--interleave-blocks %d is over the limit of 2^25 bits; use %d or fewer with this code",
				m.FrameBlocks(), most)
		}
		return nil
	},
}

// FrameBlocks is the number of blocks that are interleaved together, and 1 if none are.
func (m Model) FrameBlocks() int { return max(m.Int(InterleaveBlocks), 1) }

// reorderer sends frames in their Order, and puts their LLRs back.
type reorderer struct {
	Setup
	line  Medium
	order *Order
	// underway has the places of the frames that have been sent and not yet received.
	underway       queue[uint32]
	frame, ordered bitvec.Vector
	lineLLRs, llrs []float32
	// left has the LLRs of the frame's blocks that are still to be handed on.
	left []float32
}

// newReorderer takes a function that fills the frame, and returns drawPlaces.
func newReorderer(s Setup, newLine NewLine, fill func(*reorderer) (places []uint32)) *reorderer {
	order := s.NewOrder(s.code, s.FrameBlocks())
	frameBits := s.FrameBlocks() * order.Stride()
	r := &reorderer{
		Setup:    s,
		order:    order,
		frame:    make(bitvec.Vector, frameBits/64),
		ordered:  bitvec.New(order.Len()),
		lineLLRs: quant.NewLLRs(order.Len()),
		llrs:     make([]float32, frameBits),
	}
	r.line = newLine(order.Len(), func() bitvec.Vector { return r.gather(fill(r)) })
	return r
}

func (r *reorderer) Restart(at Start) {
	r.order.Reset()
	r.underway.clear()
	r.left = nil
	r.line.Restart(at)
}

func (r *reorderer) block(i int) bitvec.Vector {
	words := r.order.Stride() / 64
	return r.frame[i*words:][:words]
}

func (r *reorderer) takeBlocks() (places []uint32) {
	for i := range r.FrameBlocks() {
		copy(r.block(i), r.Next())
	}
	return r.drawPlaces()
}

func (r *reorderer) drawPlaces() []uint32 {
	places := r.underway.push(r.order.Len())
	r.order.Draw(places, r.Random)
	return places
}

func (r *reorderer) gather(places []uint32) bitvec.Vector {
	frame := r.frame
	for first := 0; first < len(places); first += 64 {
		var word uint64
		for i, place := range places[first:min(first+64, len(places))] {
			word |= uint64(frame.Bit(int(place))) << (uint(i) % 64)
		}
		r.ordered[first/64] = word
	}
	return r.ordered
}

func (r *reorderer) Receive(llrs []float32) {
	if len(r.left) == 0 {
		r.line.Receive(r.lineLLRs)
		from, to := r.lineLLRs, r.llrs
		for i, place := range r.underway.pop() {
			to[place] = from[i]
		}
		r.left = to
	}
	copy(llrs, r.left[:r.BlockBits])
	r.left = r.left[r.order.Stride():]
}
