package decoder

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/param"
	"scc-sim/internal/window"
)

// The options of Chase.
var (
	TestBits = &Option{
		Name: "test-bits", Symbol: "q", Min: 1, Max: maxTestBits, Integer: true, TuneStep: 1,
		Help: "least reliable bits whose subsets are flipped, q",
	}
	SoftRanks = &Option{
		Name: "soft-ranks", Max: 1 << 16, Integer: true, Length: param.AnyLength, MayBeEmpty: true,
		Help: "the only groups that get a soft pass, from 0 for the newest (default all that get no plain one)",
	}
	PlainRanks = &Option{
		Name: "plain-ranks", Max: 1 << 16, Integer: true, Length: param.AnyLength, MayBeEmpty: true,
		Help: "the groups that get a pass of plain BDD; on a product code, ranks are iterations",
	}
	MessageScale = &Option{
		Name: "message-scale", Min: 0.01, Max: 10, TuneStep: 0.1,
		Help: "factor from a bit's extrinsic value to its message",
	}
	MessageLimit = &Option{
		Name: "message-limit", Min: 0.01, Max: 1000, TuneStep: 4,
		Help: "largest magnitude of a message",
	}
	MessageBits = &Option{
		Name: "message-bits", Off: "float messages", Max: 16, Integer: true,
		Help: "bits of a fixed-point message, with its sign; 0 for floats",
	}
)

// Chase is Chase-Pyndiah decoding (Pyndiah, 1998): words exchange soft messages. A ceiling
// on the competitor's metric, which is our own, takes the place of Pyndiah's tables.
var Chase = &Kind{
	Name: "chase",
	Defaults: trueLLRDefaults(16, TestBits.At(5), SoftRanks.At(), PlainRanks.At(),
		MessageScale.At(0.75), MessageLimit.At(16), MessageBits.At(0)),
	Adapt: func(c Config) Config {
		if c.Schedule.Windowed() {
			return c.With(Iterations, 1)
		}
		return c.With(Iterations, 8)
	},
	Check:    checkChase,
	Tuned:    []*Option{MessageScale, MessageLimit},
	Savings:  func(c Config) Savings { return Savings{IdleRanks: idleRanks(c)} },
	Messages: 2,
	Rule:     Batches(newChase),
}

func newChase(w *window.Window, c Config) func(window.RewritableGroup) {
	n := w.Code.Component.N
	d := &chase{
		messages:   window.NewMessages(w),
		word:       newChaseWord(w.Code.Component, min(c.Int(TestBits), n), &w.Work),
		plainRanks: c.Value(PlainRanks),
		scale:      c.Number(MessageScale),
		limit:      c.Number(MessageLimit),
		doubtful:   make([]uint64, simd.Padded(n)/64),
		others:     make([]window.Message, n),
		overruled:  make([]uint16, n),
	}
	if bits := c.Int(MessageBits); bits > 0 {
		d.topLevel = float64(int(1)<<(bits-1) - 1)
	}
	d.fewDecays = d.word.decaysFor(d.limit/d.scale + 1) // the 1 covers all rounding
	d.largeSize = simd.SizeForDecays(simd.Padded(n), d.fewDecays)
	return d.pass
}

func checkChase(c Config) error {
	if c.Int(MessageBits) == 1 {
		return errors.New("--message-bits 1 leaves a message only its sign; give 2 or more, or 0 for floats")
	}
	for _, option := range []*Option{SoftRanks, PlainRanks} {
		if ranks := c.Value(option); len(ranks) > 0 && int(slices.Max(ranks)) >= c.Ranks() {
			return fmt.Errorf("--%s has %g, but the ranks end at %d; "+
				"lower it, or raise --window (on a product code, --iterations)",
				option.Name, slices.Max(ranks), c.Ranks()-1)
		}
	}
	for _, rank := range c.Value(SoftRanks) {
		if slices.Contains(c.Value(PlainRanks), rank) {
			return fmt.Errorf("rank %g is in both --soft-ranks and --plain-ranks; drop it from one", rank)
		}
	}
	return nil
}

func idleRanks(c Config) []bool {
	if len(c.Value(SoftRanks)) == 0 {
		return nil
	}
	idle := make([]bool, c.Ranks())
	busy := slices.Concat(c.Value(SoftRanks), c.Value(PlainRanks))
	for rank := range idle {
		idle[rank] = !slices.Contains(busy, float64(rank))
	}
	return idle
}

type chase struct {
	messages     *window.Messages
	word         *chaseWord
	plainRanks   Value
	scale, limit float64
	topLevel     float64 // the limit in steps of a fixed-point message, or 0 for floats
	// All messages of a codeword reach the limit if its sum of exp(-|r|) is at most fewDecays,
	// as it is if no |r| is below largeSize.
	fewDecays, largeSize float32

	// These are room for one word.
	doubtful  []uint64
	others    []window.Message
	overruled []uint16
}

func (d *chase) pass(g window.RewritableGroup) {
	if slices.Contains(d.plainRanks, float64(g.Rank)) {
		g.DecodePlainly()
		g.Revisit() // for the soft passes, which have yet to see what has changed
		return
	}
	triedBefore := d.word.wordsTried
	d.messages.Exchange(g, d.answer)
	if d.word.wordsTried != triedBefore {
		g.Revisit() // even on the same messages, since its trials count as work
	}
}

// answer names only the bits whose message is not the usual one.
func (d *chase) answer(word *window.Incoming, answer *window.Answer) {
	if word.Syndrome.IsZero() && d.isBeyondDoubt(word.Sizes) {
		*answer = window.Answer{Usual: float32(d.limit)}
		return
	}
	usual, bits := d.word.extrinsics(word)
	others, overruled := 0, 0
	for _, bit := range bits {
		d.others[others] = window.Message{Position: bit.position, Value: d.message(bit.extrinsic)}
		others += one(bit.extrinsic != usual)
		total := float64(word.Sizes[bit.position]) + bit.extrinsic
		d.overruled[overruled] = bit.position
		overruled += one(total < 0)
		if total == 0 && word.IsNegative(bit.position) { // a tie goes to the channel
			overruled++
		}
	}
	answer.Usual, answer.Others, answer.Overruled = d.message(usual), d.others[:others], d.overruled[:overruled]
}

// isBeyondDoubt reports whether all messages of a codeword reach the limit.
func (d *chase) isBeyondDoubt(sizes []float32) bool {
	simd.MagnitudesBelow(d.doubtful, sizes, d.largeSize)
	return slices.Max(d.doubtful) == 0 || simd.SumDecays(sizes) <= d.fewDecays
}

func (d *chase) message(extrinsic float64) float32 {
	message := max(-d.limit, min(d.scale*extrinsic, d.limit))
	if d.topLevel > 0 {
		message = math.RoundToEven(message/d.limit*d.topLevel) / d.topLevel * d.limit
	}
	return float32(message)
}
