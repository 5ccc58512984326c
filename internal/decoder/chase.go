package decoder

import (
	"fmt"
	"slices"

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
)

// Chase is Chase-Pyndiah decoding (Pyndiah, 1998): words exchange soft messages. A ceiling
// on the competitor's metric, which is our own, takes the place of Pyndiah's tables.
var Chase = &Kind{
	Name: "chase",
	Defaults: trueLLRDefaults(16,
		TestBits.At(5), SoftRanks.At(), PlainRanks.At(), MessageScale.At(0.75), MessageLimit.At(16)),
	Adapt: func(c Config) Config {
		if c.Schedule.Windowed() {
			return c.With(Iterations, 1)
		}
		return c.With(Iterations, 8)
	},
	Check:    checkRanks,
	Tuned:    []*Option{MessageScale, MessageLimit},
	Savings:  func(c Config) Savings { return Savings{IdleRanks: idleRanks(c)} },
	Messages: 2,
	Rule:     Batches(newChase),
}

func newChase(w *window.Window, c Config) func(window.RewritableGroup) {
	d := &chase{
		messages:   window.NewMessages(w),
		list:       newChaseList(w.Code.Component, c.Int(TestBits), &w.Work),
		plainRanks: c.Value(PlainRanks),
		scale:      c.Number(MessageScale),
		limit:      c.Number(MessageLimit),
	}
	return d.pass
}

func checkRanks(c Config) error {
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
	messages      *window.Messages
	list          *chaseList
	plainRanks    Value
	scale, limit  float64
	others        []window.Message
	disagreements []uint16
}

func (d *chase) pass(g window.RewritableGroup) {
	g.Revisit() // messages change even where no bit does
	if slices.Contains(d.plainRanks, float64(g.Rank)) {
		g.DecodePlainly()
		return
	}
	d.messages.Exchange(g, func(r window.Word, word window.Incoming) (float32, []window.Message) {
		usual, others := d.list.extrinsics(word, d.limit/d.scale)
		d.others, d.disagreements = d.others[:0], d.disagreements[:0]
		for _, bit := range others {
			d.others = append(d.others, window.Message{Position: bit.position, Value: d.message(bit.extrinsic)})
			if bit.sum+bit.extrinsic < 0 {
				d.disagreements = append(d.disagreements, bit.position)
			}
		}
		g.Rewrite(r, d.disagreements)
		return d.message(usual), d.others
	})
}

func (d *chase) message(extrinsic float64) float32 {
	return float32(max(-d.limit, min(d.scale*extrinsic, d.limit)))
}
