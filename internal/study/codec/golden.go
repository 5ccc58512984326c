package codec

import (
	"cmp"
	"context"
	"math"

	"scc-sim/internal/channel"
	"scc-sim/internal/files/datafile"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/quant"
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
}

// The vectors' names, in the order in which the data flow.
const (
	infoVector     = "info"
	sentVector     = "sent"
	receivedVector = "received"
	llrVector      = "llrs"
	marksVector    = "marks"
	decodedVector  = "decoded"
)

// VectorNames lists every vector that a set may have.
var VectorNames = []string{infoVector, sentVector, receivedVector, llrVector, marksVector, decodedVector}

// Vectors lists the streams that the channel and the decoder have. A word of bits is a row.
func (g Golden) Vectors(code *staircase.Code) []Vector {
	info, sent := InfoFrame(code), SentFrame(code)
	bits := func(name string, frame Frame) Vector {
		return Vector{name, frame, datafile.Word{Content: datafile.Bits, Bits: frame.Columns}}
	}
	vectors := []Vector{bits(infoVector, info), bits(sentVector, sent), bits(receivedVector, sent)}
	if g.hasLLRs() {
		vectors = append(vectors, Vector{llrVector, sent, g.LLR})
	}
	if width := g.Point.Decoder.Marking().MarkBits(); width > 0 {
		vectors = append(vectors, Vector{marksVector, sent, datafile.Word{Content: datafile.Marks, Bits: width}})
	}
	return append(vectors, bits(decodedVector, info))
}

func (g Golden) hasLLRs() bool { return g.Point.Channel.Kind != channel.BSC }

// Outcome counts what happened to the bits of golden vectors.
type Outcome struct {
	// ChannelErrors are among all bits, and the others among the information bits.
	ChannelErrors, RemainingErrors int64
	// TailErrors are the remaining errors in the blocks that leave the window after the last one has arrived.
	TailErrors int64
}

// Run writes each of the Vectors to the sinks under its name.
func (g Golden) Run(ctx context.Context, code *staircase.Code, sinks map[string][]Sink) (Outcome, error) {
	// The magnitudes of the LLRs are the reliabilities at scale 1.
	exact := quant.Config{Detail: quant.Reliabilities, Scale: 1, HRBThreshold: 1}
	decoding := Decoding{Code: code, Config: g.Point.Decoder, Content: datafile.LLRs, Seed: g.Seed}
	if !g.hasLLRs() {
		exact.Detail = quant.HardDecisions
	}
	n := code.BlockBits()
	key := rng.Key(g.Seed).Derive(goldenKey)
	b := &bench{
		Golden:  g,
		code:    code,
		places:  infoPlacesOf(code),
		sinks:   sinks,
		random:  rng.New(key.Derive(0)),
		encoder: staircase.NewEncoder(code),
		exact:   quant.NewBlock(n, exact.Detail),
		marked:  quant.NewBlock(n, g.Point.Decoder.Needs().Detail),
		values:  make([]float32, n),
	}
	b.link = channel.New(g.Point.Channel, n, exact).NewLink(b.random)
	b.link.Restart(key.Derive(1), 0)
	_, err := decoding.Run(ctx, b, b)
	if b.fault != nil {
		err = b.fault
	}
	return b.Outcome, err
}

// goldenKey keeps the channel's random numbers apart from the decoder's, which come from the seed itself.
const goldenKey = 1

// bench is the source and the sink of a decoding, and writes down all that passes.
type bench struct {
	Golden
	Outcome
	code          *staircase.Code
	places        infoPlaces
	sinks         map[string][]Sink
	random        *rng.Stream
	encoder       *staircase.Encoder
	link          *channel.Link
	exact, marked *quant.Block
	values        []float32
	// waiting holds the sent blocks that are still in the window.
	waiting []bitvec.Vector
	made    int
	fault   error
}

func (b *bench) write(name string, values []float32) {
	for _, sink := range b.sinks[name] {
		b.fault = cmp.Or(b.fault, sink.Write(values))
	}
}

func (b *bench) Next(llrs []float32) (bool, error) {
	b.made++
	if b.made > b.Blocks {
		return false, nil
	}
	n := b.code.BlockBits()
	sent := b.code.NewBlock()
	b.random.Fill(sent)
	b.encoder.Encode(sent)
	b.waiting = append(b.waiting, sent)
	b.link.Send(b.exact, sent)
	for i := range n {
		llrs[i] = 2*float32(b.exact.Bits.Bit(i)) - 1
		if b.hasLLRs() {
			llrs[i] = round(llrs[i]*b.exact.Reliability[i], b.LLR)
		}
	}
	marking := b.Point.Decoder.Marking()
	marking.Receive(b.marked, llrs)

	b.write(infoVector, b.places.unpack(b.values, sent))
	b.write(sentVector, unpack(b.values, sent))
	b.write(receivedVector, unpack(b.values, b.marked.Bits))
	b.write(llrVector, llrs)
	if marking.MarkBits() > 0 {
		marking.PackMarks(b.values, b.marked)
		b.write(marksVector, b.values)
	}
	b.marked.Bits.Xor(b.marked.Bits, sent)
	b.ChannelErrors += int64(b.marked.Bits.Weight(n))
	return true, b.fault
}

// round returns the nearest value that a word holds, with equal limits on both sides.
func round(llr float32, word datafile.Word) float32 {
	largest := float64(int64(1)<<(word.Bits-1) - 1)
	nearest := math.Round(math.Ldexp(float64(llr), word.FractionBits))
	steps := int64(min(max(nearest, -largest), largest)) // an integer has no -0
	return float32(math.Ldexp(float64(steps), -word.FractionBits))
}

func (b *bench) Write(decoded []float32) error {
	for i, bit := range decoded {
		if uint8(bit) == b.waiting[0].Bit(b.places[i]) {
			continue
		}
		b.RemainingErrors++
		if b.made > b.Blocks {
			b.TailErrors++
		}
	}
	b.waiting = b.waiting[1:]
	b.write(decodedVector, decoded)
	return b.fault
}
