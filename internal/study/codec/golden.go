package codec

import (
	"cmp"
	"context"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/sim"
	"scc-sim/internal/staircase"
)

// Golden describes test vectors: random information, sent over a seeded channel and decoded.
type Golden struct {
	Point  sim.Point
	Seed   uint64
	Blocks int
	// LLR is the fixed-point word to which the channel's LLRs are rounded. The decoder sees only the rounded ones.
	LLR datafile.Word
}

// Vector is one of the streams of a set of golden vectors.
type Vector struct {
	Name  string
	Frame Frame
	Word  datafile.Word
	// Blocks counts its blocks of the code, or its inner words.
	Blocks int64
}

// The vectors' names, in the order in which the data flow.
const (
	infoVector          = "info"
	outerSentVector     = "outer-sent"
	sentVector          = "sent"
	receivedVector      = "received"
	llrVector           = "llrs"
	marksVector         = "marks"
	outerReceivedVector = "outer-received"
	decodedVector       = "decoded"
)

// VectorNames lists every vector that a set may have.
var VectorNames = []string{
	infoVector, outerSentVector, sentVector, receivedVector, llrVector, marksVector, outerReceivedVector, decodedVector,
}

// Vectors lists the streams that the channel and the decoder have. A word of bits is a row.
func (g Golden) Vectors(code *staircase.Code) (vectors []Vector) {
	type layout struct {
		frame  Frame
		blocks int64
	}
	info, outer := layout{InfoFrame(code), int64(g.Blocks)}, layout{SentFrame(code), int64(g.Blocks)}
	line := outer
	if g.hasInner() {
		line = layout{WordFrame, g.Inner(code).Words(outer.blocks)}
	}
	addIf := func(wanted bool, name string, l layout, word datafile.Word) {
		if word.Content == datafile.Bits {
			word.Bits = l.frame.Columns
		}
		if wanted {
			vectors = append(vectors, Vector{name, l.frame, word, l.blocks})
		}
	}
	bits := datafile.Word{Content: datafile.Bits}
	marks := datafile.Word{Content: datafile.Marks, Bits: g.Point.Decoder.Marking().MarkBits()}
	addIf(true, infoVector, info, bits)
	addIf(g.hasInner(), outerSentVector, outer, bits)
	addIf(true, sentVector, line, bits)
	addIf(true, receivedVector, line, bits)
	addIf(g.hasLLRs(), llrVector, line, g.LLR)
	addIf(marks.Bits > 0, marksVector, line, marks)
	addIf(g.hasInner(), outerReceivedVector, outer, bits)
	addIf(true, decodedVector, info, bits)
	return vectors
}

func (g Golden) hasLLRs() bool {
	return g.Point.Channel.Kind != channel.BSC && !g.Point.Channel.Has(channel.Precode)
}

func (g Golden) hasInner() bool { return g.Point.Channel.Has(channel.Inner) }

// Inner is for a point that has an inner code.
func (g Golden) Inner(code *staircase.Code) Inner { return Inner{code, g.Point.Channel, g.Seed} }

// Outcome counts what happened to the bits of golden vectors.
type Outcome struct {
	// ChannelErrors are among all bits, and the others among the information bits.
	ChannelErrors, RemainingErrors int64
	// TailErrors are the remaining errors in the blocks that leave the window after the last one has arrived.
	TailErrors int64
}

// Run writes each of the Vectors to the sinks under its name.
func (g Golden) Run(ctx context.Context, code *staircase.Code, sinks map[string][]Sink) (Outcome, error) {
	b := &bench{
		Golden:  g,
		code:    code,
		places:  infoPlacesOf(code),
		sinks:   sinks,
		key:     rng.Key(g.Seed).Derive(goldenKey),
		encoder: staircase.NewEncoder(code),
		values:  make([]float32, max(code.BlockBits(), WordFrame.Size())),
	}
	b.random = rng.New(b.key.Derive(0))
	decoding := Decoding{Code: code, Config: g.Point.Decoder, Content: datafile.LLRs, Seed: g.Seed}
	source := b.receivedBlocks
	if g.hasInner() {
		decoding.Content = datafile.Bits
		source = b.innerDecisions
	}
	_, err := decoding.Run(ctx, source(), b)
	return b.Outcome, cmp.Or(b.fault, err)
}
