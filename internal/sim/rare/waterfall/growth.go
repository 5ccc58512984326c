package waterfall

import (
	"sync/atomic"

	"scc-sim/internal/channel"
	"scc-sim/internal/quant"
)

// bursts sums up the bursts that were let run on, from states of one rung.
type bursts struct {
	// Each burst's errors over those of its onset are added to stalls if it is a small stall pattern, and else to others.
	stalls, others float64
	// ended counts those that ended by themselves, and stages the length of all.
	started, ended, stages int
}

// growth is the mean ratio, in its two parts. A long burst is as likely to end at any time
// as at any other, so those that were cut off count towards the sum and not the number.
func (b bursts) growth() Parts {
	number := max(float64(b.ended), 0.5)
	return Parts{Bursts: b.others / number, Stalls: b.stalls / number}
}

// wanted is how many bursts like these can be run in so many stages.
func (b bursts) wanted(stages int) int {
	const fewest, most = 4, 24
	if b.started == 0 {
		return fewest
	}
	return min(max(stages*b.started/b.stages, fewest), most)
}

// runOn decodes the present state, and then fresh noise until its burst has ended or has so many stages.
func (b *bursts) runOn(c *Chain, fresh *channel.Sampler, longest int, stop *atomic.Bool) {
	seen := burst{chain: c, words: map[word]bool{}}
	first := c.stages - c.onset
	c.rewind(first)
	for stage := first; stage < c.stages; stage++ {
		seen.follow(ofStage(c, c.received, stage))
	}
	for seen.clean < c.gap && seen.length < longest && !stop.Load() {
		for _, block := range c.proposed {
			fresh.Draw(block)
		}
		seen.follow(c.proposed)
	}
	if ratio := float64(seen.errors) / float64(seen.onsetErrors); seen.isStall() {
		b.stalls += ratio
	} else {
		b.others += ratio
	}
	if b.started, b.stages = b.started+1, b.stages+seen.length; seen.clean >= c.gap {
		b.ended++
	}
}

// burst is what has left the window of one burst.
type burst struct {
	chain *Chain
	// errors and onsetErrors count information bits. length counts stages from the first with errors, and clean those since the last.
	errors, onsetErrors, length, clean int
	// codeErrors counts all wrong bits. While they are few, words holds the words through them.
	codeErrors, blocks int
	words              map[word]bool
}

type word struct{ group, index int }

// follow decodes one more stage.
func (b *burst) follow(stage []*quant.Block) {
	c, code := b.chain, b.chain.Code
	b.clean++
	for _, block := range stage {
		decoded := c.window.Push(block)
		if errors := c.Errors(decoded); errors > 0 {
			b.errors, b.clean = b.errors+errors, 0
		}
		wrong := decoded.Weight(code.BlockBits())
		if b.blocks, b.codeErrors = b.blocks+1, b.codeErrors+wrong; wrong == 0 || b.codeErrors > b.largestStall() {
			continue
		}
		group := b.blocks*code.GroupsPerBlock() + 1
		for _, bit := range decoded.Ones(c.ones, code.BlockBits()) {
			row, column := code.Cell(bit)
			link := code.Link(int64(group), row, code.Old+column)
			b.words[word{group, row}], b.words[word{group + link.Ahead, link.Word}] = true, true
		}
	}
	if b.errors > 0 {
		b.length++
	}
	if b.length <= c.onset {
		b.onsetErrors = b.errors
	}
}

// largestStall is the size of the largest patterns that are planted, with a few miscorrected bits.
func (b *burst) largestStall() int {
	t := b.chain.Code.Component.T
	return (t+3)*(t+1) + t
}

// isStall reports whether the wrong bits are few, and lie two or more to a word on average.
func (b *burst) isStall() bool {
	return b.codeErrors <= b.largestStall() && len(b.words) <= b.codeErrors
}
