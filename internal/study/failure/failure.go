// Package failure simulates until a decoder fails, and keeps what happened to each bit around that place.
package failure

import (
	"context"
	"errors"
	"slices"

	"scc-sim/internal/channel"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

// Block is what became of one block's bits. Each list holds their numbers, rising.
type Block struct {
	// Number counts from 1, at the start of the chain.
	Number int64
	// Corrected bits came wrong from the channel and left the decoder right. Uncorrected ones left it wrong.
	Corrected, Uncorrected []uint32
	// Undone bits came right, were miscorrected, and were put right again. Miscorrected ones left the decoder wrong.
	Undone, Miscorrected []uint32
	// WrongHRBs came wrong from the channel, and were marked as highly reliable.
	WrongHRBs []uint32
}

// Failure is a run of blocks around one that kept a wrong information bit: the first such, once the chain is under way.
type Failure struct {
	Code   *staircase.Code
	Blocks []Block
	// First is the number of that block.
	First int64
}

// Search says where to look for a failure.
type Search struct {
	Point sim.Point
	Seed  uint64
	// Before and After count the blocks to keep on either side of the first that fails.
	Before, After int
	// MaxBits bounds the information bits to simulate.
	MaxBits uint64
	// Report, unless nil, is told how far the ladders have come, as a share of their work.
	Report func(share float64)
}

// ErrNone is Run's error if the decoder never failed.
var ErrNone = errors.New("no failure")

// history is what has happened to a block so far.
type history struct{ errors, wrongHRBs, flips []uint32 }

// Run simulates one long chain by direct sampling, so that a bit is wrong where it is 1.
// At an estimated point, the chain opens with a failure from the bottom of a ladder.
func (s Search) Run(ctx context.Context) (Failure, error) {
	opening, err := s.opening(ctx)
	if err != nil {
		return Failure{}, err
	}
	code, err := staircase.New(s.Point.Code)
	if err != nil {
		return Failure{}, err
	}
	key := rng.Key(s.Seed)
	marking := s.Point.Decoder.Marking()
	sampler := channel.New(s.Point.Channel, code, marking).NewSampler(rng.New(key.Derive(0)))
	sampler.Restart(key.Derive(1), 0)
	drawn := quant.NewBlock(code.BlockBits(), marking.Detail)
	window := s.Point.Decoder.NewWindow(code)
	window.Reset(key.Derive(2))

	delay := int64(window.Delay())
	ring := make([]history, window.Delay()+1+s.Before)
	at := func(block int64) *history { return &ring[block%int64(len(ring))] }
	window.OnFlip = func(block int64, bit int) { at(block).flips = append(at(block).flips, uint32(bit)) }
	// The blocks before a failure are right in their information, but perhaps not in their parity.
	left := make([]bitvec.Vector, s.Before+1)
	for i := range left {
		left[i] = code.NewBlock()
	}
	// The first blocks lean on known zeros, so they are not typical.
	firstTypical := int64(code.EarlyGroups() + s.Before + 1)
	if opening.Blocks != nil {
		firstTypical = int64(opening.Onset + 1)
	}

	failure := Failure{Code: code}
	for newest := int64(1); len(failure.Blocks) <= s.Before+s.After; newest++ {
		leaving := newest - delay
		if ctx.Err() != nil {
			return failure, context.Cause(ctx)
		}
		waitedBits := float64(leaving-firstTypical) * float64(code.InfoBits())
		if failure.First == 0 && opening.Blocks == nil && waitedBits >= float64(s.MaxBits) {
			return failure, ErrNone
		}
		received := drawn
		if i := int(newest - 1); i < len(opening.Blocks) {
			received = opening.Blocks[i]
			window.Key = opening.Keys[i]
		} else {
			sampler.Draw(received)
		}
		at(newest).begin(received)
		remaining := window.Push(received)
		if remaining == nil {
			continue
		}
		copy(left[leaving%int64(len(left))], remaining)
		from := leaving
		if failure.First == 0 {
			if leaving < firstTypical || remaining.WeightWithin(code.InfoMask) == 0 {
				continue
			}
			failure.First = leaving
			from = leaving - int64(s.Before)
		}
		for number := from; number <= leaving; number++ {
			failure.Blocks = append(failure.Blocks, at(number).sort(number, left[number%int64(len(left))]))
		}
	}
	return failure, nil
}

// begin starts the history of a block that has just arrived.
func (h *history) begin(received *quant.Block) {
	h.errors = append(h.errors[:0], received.Errors...)
	h.flips = h.flips[:0]
	h.wrongHRBs = h.wrongHRBs[:0]
	for _, bit := range received.Errors {
		if received.HRB != nil && received.HRB.Bit(int(bit)) == 1 {
			h.wrongHRBs = append(h.wrongHRBs, bit)
		}
	}
}

// sort tells the bits that were ever wrong apart, by who made them so and whether they remained so.
func (h *history) sort(number int64, remaining bitvec.Vector) Block {
	block := Block{Number: number, WrongHRBs: slices.Sorted(slices.Values(h.wrongHRBs))}
	fromChannel := slices.Sorted(slices.Values(h.errors))
	for _, bit := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(h.errors, h.flips)))) {
		_, cameWrong := slices.BinarySearch(fromChannel, bit)
		switch leftWrong := remaining.Bit(int(bit)) == 1; {
		case cameWrong && leftWrong:
			block.Uncorrected = append(block.Uncorrected, bit)
		case cameWrong:
			block.Corrected = append(block.Corrected, bit)
		case leftWrong:
			block.Miscorrected = append(block.Miscorrected, bit)
		default:
			block.Undone = append(block.Undone, bit)
		}
	}
	return block
}
