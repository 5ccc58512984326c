package ladder

import (
	"math"

	"scc-sim/internal/sim/rare/system"
	"scc-sim/internal/staircase"
	"scc-sim/internal/window"
)

// plan is the shape of the short chain on which states are decoded. It is cut into stages of one span each:
//
//	| lead | onset | enough stages to push the onset out of the window |
//
// A state fails if its lead leaves the decoder clean, and its onset does not. A product code's chain is one block.
type plan struct {
	span, stages int
	// The rest are numbers of blocks. Errors before watched say nothing of the BER.
	// The onset is the span from onset on, and the blocks from hot to hotEnd are the ones that get more errors.
	watched, onset, hot, hotEnd int
	// silentFrom is the first block that has no errors for now, or the number of blocks.
	silentFrom int
}

func newPlan(shape staircase.Shape, delay, weakBlocks int, style style) plan {
	if !shape.Windowed() {
		return plan{span: 1, stages: 1, hotEnd: 1, silentFrom: 1}
	}
	const lead = 4 // in spans; the layout's reach comes on top
	spans := func(blocks int) int { return (blocks + shape.Span - 1) / shape.Span }
	p := plan{span: shape.Span, watched: weakBlocks}
	p.onset = (spans(weakBlocks) + spans(shape.Reach) + lead) * p.span
	p.hot = p.onset - style.hotBefore*p.span
	p.stages = spans(p.onsetEnd() + delay)
	p.hotEnd = min(p.onset+(style.hotAfter+spans(shape.Reach))*p.span, p.blocks())
	p.silentFrom = p.blocks()
	if style.silent {
		p.silentFrom = min(p.hotEnd+shape.Reach, p.blocks())
	}
	return p
}

func (p plan) blocks() int { return p.stages * p.span }

// onsetEnd is one span on. In a longer onset, the hot blocks would suit the
// failures of one place better than those of another, which would then be missed.
func (p plan) onsetEnd() int { return p.onset + p.span }

// chain decodes states.
type chain struct {
	system.System
	plan
	style
	// prefix has decoded the blocks before those that are being changed, and trial goes on from there.
	prefix, trial *window.Window
}

func newChain(s system.System, route Route) *chain {
	c := &chain{
		System: s,
		plan:   newPlan(s.Code.Shape, s.Decoder.Delay(), s.WeakBlocks(), styles[route]),
		style:  styles[route],
		prefix: s.NewWindow(),
		trial:  s.NewWindow(),
	}
	// A move changes few words, so most of a trial's have been decoded before.
	c.trial.Memo = s.Code.Component.NewMemo()
	c.prefix.Memo = c.trial.Memo
	return c
}

// outcome is what has left the window of a state so far.
type outcome struct {
	dirtyLead   bool
	onsetErrors int
}

// decode pushes a state's blocks from first up to end. It stops early once the lead is dirty.
func (c *chain) decode(w *window.Window, s state, first, end int, seen outcome) outcome {
	if first == 0 {
		w.Reset(0)
	}
	for block := first; block < end && !seen.dirtyLead; block++ {
		errors := c.Errors(s[block].pushInto(w))
		leaving := block - w.Delay()
		switch {
		case leaving < c.watched || leaving >= c.onsetEnd():
		case leaving < c.onset:
			seen.dirtyLead = errors > 0
		default:
			seen.onsetErrors += errors
		}
	}
	return seen
}

// weigh decodes a state on from the prefix, which has seen its blocks before first.
func (c *chain) weigh(s state, first int, seen outcome) float64 {
	if first > 0 {
		c.trial.CopyFrom(c.prefix)
	}
	return c.weightOf(c.decode(c.trial, s, first, len(s), seen))
}

// weightOf is the weight of the state that trial has just decoded. It is 0 unless that fails.
func (c *chain) weightOf(seen outcome) float64 {
	if seen.dirtyLead || seen.onsetErrors == 0 {
		return 0
	}
	if !c.favoursBursts {
		return 1
	}
	// The older half of the window is clean by now, unless the burst goes on.
	errors := seen.onsetErrors
	for ago := c.trial.Delay() - 1; ago > c.trial.Delay()/2; ago-- {
		errors += c.Errors(c.trial.Block(ago))
	}
	return math.Sqrt(float64(errors))
}
