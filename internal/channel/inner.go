package channel

import (
	"errors"

	"scc-sim/internal/hamming"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/param"
	"scc-sim/internal/quant"
)

// The options of InnerCode.
var (
	Inner = &param.Option{
		Name: "inner", Choices: []string{"none", "hamming"},
		Help: "inner code: none, or hamming, the (128,119) code of 400ZR with a Chase decoder; " +
			"the outer decoder then gets hard decisions",
	}
	InnerTestBits = &param.Option{
		Name: "inner-test-bits", Max: hamming.MaxTestBits, Integer: true, TuneStep: 1,
		Help: "least reliable bits of an inner word, whose every subset the Chase decoder flips",
	}
	InnerLLRBits = &param.Option{
		Name: "inner-llr-bits", Max: 16, Integer: true, TuneStep: 1,
		Help: "bits in an LLR of the inner decoder, with its sign, for magnitudes up to 8; 0 does not round",
	}
	InnerLLRScale = &param.Option{
		Name: "inner-llr-scale", Min: 1e-9, Max: 1e9,
		Help: "factor on the LLRs before --inner-llr-bits rounds them; use 1/c for values that are c times true LLRs",
	}
)

// InnerCode cuts the stream into units of 119 bits, which run on across blocks, and sends each as a Hamming word.
var InnerCode = &Stage{
	Name:        "the inner code",
	Defaults:    param.Settings{Inner.At(0), InnerTestBits.At(6), InnerLLRBits.At(0), InnerLLRScale.At(1)},
	Bits:        newInnerCode,
	Rate:        func(Model) float64 { return float64(hamming.K) / hamming.N },
	Hard:        true,
	KnownPreBER: true,
	Check: func(m Model, _ Shape) error {
		if m.Int(InnerLLRBits) == 1 {
			return errors.New("--inner-llr-bits 1 leaves only the sign; use 2 or more, or 0 for no rounding, " +
				"or --inner-test-bits 0 to decode hard decisions")
		}
		return nil
	},
}

// NewInnerDecoder returns the decoder of a model's inner code.
func (m Model) NewInnerDecoder() *hamming.Chase {
	return hamming.NewChase(m.Int(InnerTestBits), m.Int(InnerLLRBits), m.Number(InnerLLRScale))
}

// HardInputWarning is for an inner decoder that gets no reliabilities. It is empty if that does no harm.
func (m Model) HardInputWarning() string {
	if m.Int(InnerTestBits) == 0 {
		return ""
	}
	return "on hard decisions, the inner decoder's test bits only add miscorrections; --inner-test-bits 0 does better"
}

// BatchWords is how many inner words go over the line at a time. They are a whole number of symbols of any PAM.
const BatchWords = 30

type batch [BatchWords]hamming.Word

func (b *batch) pack(bits bitvec.Vector) bitvec.Vector {
	for i, word := range b {
		copy(bits[2*i:], word[:])
	}
	return bits
}

type innerCode struct {
	Setup
	rest    Medium
	decoder *hamming.Chase

	// block is being sent, and has unsent bits left.
	block  bitvec.Vector
	unsent int

	sent, received, decoded batch
	packed                  bitvec.Vector
	llrs                    []float32

	// decisions has the decoded units in a row, of whose bits decided have not been handed on.
	decisions bitvec.Vector
	decided   int
}

func newInnerCode(s Setup, newLine NewLine) Medium {
	const batchBits = BatchWords * hamming.N
	c := &innerCode{
		Setup:     s,
		decoder:   s.NewInnerDecoder(),
		packed:    bitvec.New(batchBits),
		llrs:      quant.NewLLRs(batchBits),
		decisions: bitvec.New(s.BlockBits + batchBits + 64),
	}
	c.rest = newLine(batchBits, c.encodeBatch)
	return c
}

func (c *innerCode) Restart(at Start) {
	c.unsent, c.decided = 0, 0
	clear(c.decisions)
	at.BitsBefore = at.BitsBefore / hamming.K * hamming.N
	c.rest.Restart(at)
}

func (c *innerCode) encodeBatch() bitvec.Vector {
	for i := range c.sent {
		c.sent[i] = hamming.Encode(hamming.Word{c.take(64), c.take(hamming.K - 64)})
	}
	return c.sent.pack(c.packed)
}

// take returns the stream's next bits, up to 64.
func (c *innerCode) take(count int) (bits uint64) {
	for taken := 0; taken < count; {
		if c.unsent == 0 {
			c.block, c.unsent = c.Next(), c.BlockBits
		}
		part := min(count-taken, c.unsent)
		bits |= c.block.Window(c.BlockBits-c.unsent) & bitvec.LowBits(part) << taken
		c.unsent -= part
		taken += part
	}
	return bits
}

func (c *innerCode) Receive(llrs []float32) {
	for c.decided < c.BlockBits {
		c.decodeBatch()
	}
	signsOf(llrs, c.decisions)

	// The bits beyond this block move to the front.
	c.decided -= c.BlockBits
	words := (c.decided + 63) / 64
	for i := range words {
		c.decisions[i] = c.decisions.Window(c.BlockBits + 64*i)
	}
	clear(c.decisions[words:])
}

func (c *innerCode) decodeBatch() {
	c.rest.Receive(c.llrs)
	c.decoder.Decode(c.decoded[:], c.received[:], c.llrs)
	for i, word := range c.decoded {
		c.line.Bits += hamming.N
		c.line.Errors += uint64(c.received[i].Distance(c.sent[i]))
		message := word.Message()
		c.decisions.XorWindow(c.decided, message[0])
		c.decisions.XorWindow(c.decided+64, message[1])
		c.decided += hamming.K
	}
}

// signsOf gives hard decisions as LLRs of -1 and +1.
func signsOf(llrs []float32, decisions bitvec.Vector) {
	clear(llrs)
	simd.Antipodal(llrs, decisions, 0, 1)
}
