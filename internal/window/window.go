// Package window is the engine that decoders call. It keeps the bits, syndromes and soft information of
// any layout, and runs the schedule of passes. A decoder only says what a pass does to one Group.
package window

import (
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
	"scc-sim/internal/kernel/simd"
	"scc-sim/internal/quant"
	"scc-sim/internal/staircase"
)

// Decoder is the steps that a window calls. Whatever they remember from pass to pass belongs in a State.
type Decoder struct {
	// Pass works on the words of one group. It is skipped while none of them has changed, unless
	// new Messages have come, or the pass before saw unsolved words in Unsolved or CorrectWithin, or called Revisit.
	Pass func(g *Group)
	// Prepare, unless nil, is a step that each group with unsolved words takes once at each age:
	// before a window position's iterations, or before each iteration of a product code.
	Prepare func(g *Group)
}

// Setup is what a decoder asks of the window.
type Setup struct {
	// Blocks is the window's length L. A product code has none.
	Blocks, Iterations int
	// Idle tells, by rank, which groups get no pass. It is nil if all do.
	Idle   []bool
	Detail quant.Detail
	// NewHalfOnly says that only the newest span reads soft information, and only at its words' new positions.
	NewHalfOnly bool
	// FlipMemory keeps track of the bits that differ from the channel's decisions.
	FlipMemory bool
	// KnowsErrors counts the errors in each word, as only a simulation can.
	KnowsErrors bool
}

// Work counts what a decoder that skips nothing would do, whatever the window skips.
type Work struct {
	// ExtraBDD counts BDD calls beyond one for each word in each pass.
	ExtraBDD uint64
	// Estimations counts the calls, first or extra, whose syndrome is not zero.
	Estimations uint64
}

// Window decodes one chain at a time. It allocates nothing for a block.
type Window struct {
	Code *staircase.Code
	// Key seeds the decoder's random choices, together with the number of the newest block.
	Key rng.Key
	// Work and Miscorrections add up until the caller clears them. A miscorrection is a
	// correction that makes a right bit wrong; that is only known of blocks that come with Sent, or sparse.
	Work           Work
	Miscorrections uint64
	// OnFlip, unless nil, sees every bit that the decoder flips.
	OnFlip func(block int64, bit int)
	// Memo, unless nil, spares BDD of the words that it has seen. It changes no result.
	Memo *bch.Memo

	setup    Setup
	decoder  Decoder
	wirings  wirings
	turns    []turn
	newest   int64       // the newest group
	draws    rng.Key     // of the present window position
	noErrors bch.Pattern // what BDD says of a solved word

	ring
	marks         markStore
	reliabilities reliabilityStore
	errors        *State[int16]
	scratch       scratch
}

// scratch is shared by the passes.
type scratch struct {
	changed  []Word
	flips    []flip
	queued   int
	block    bitvec.Vector
	ones     []uint32
	shares   *staircase.Shares
	trials   trialBatch
	crossing crossingCache
	// The lists that operations return are cut from these, and last until the pass ends.
	words       arena[Word]
	corrections arena[Correction]
}

// New returns a window with its decoder. Call Reset before the first block.
func New(code *staircase.Code, setup Setup, newDecoder func(*Window) Decoder) *Window {
	w := &Window{Code: code, setup: setup, noErrors: code.Component.Decode(bch.Syndrome{})}
	w.ring.allocate(w)
	w.wirings = newWirings(w)
	w.turns = w.listTurns()
	w.scratch = scratch{
		changed: make([]Word, w.wordStride),
		block:   code.NewBlock(),
		flips:   make([]flip, (2*code.Words+1)*len(bch.Pattern{}.At)),
	}
	w.scratch.crossing.states = slices.Repeat([]wordState{solved}, simd.Padded(code.Component.N)+simd.Batch)
	w.marks.allocate(w)
	w.reliabilities.allocate(w)
	if setup.KnowsErrors {
		w.errors = NewState[int16](w, 1)
	}
	w.decoder = newDecoder(w)
	return w
}

// Reset starts a chain.
func (w *Window) Reset(key rng.Key) {
	w.Key, w.newest = key, 0
	for index := w.oldestHeld(); index <= w.newestHeld(); index++ {
		w.open(index)
	}
}

// Delay is how many more blocks arrive before a block leaves.
func (w *Window) Delay() int { return max(w.setup.Blocks-1, 0) }

// Push takes the next block and decodes. It returns the block that leaves, or nil while the window fills. If
// blocks come with Sent, what leaves is the difference from that: the remaining errors. It is the window's own
// memory, so use it before the next call.
func (w *Window) Push(block *quant.Block) bitvec.Vector {
	w.slide()
	w.receive(block)
	return w.decode()
}

// Drain is Push when the chain has ended. Delay calls bring out the remaining blocks.
func (w *Window) Drain() bitvec.Vector {
	w.slide()
	return w.decode()
}

// UnsolvedLeaving counts the words through the rows of the block that left last whose syndrome is not zero.
func (w *Window) UnsolvedLeaving() int { return w.group(w.oldestHeld()).countUnsolved() }

// Unsolved counts the window's complete words whose syndrome is not zero.
func (w *Window) Unsolved() (count int) {
	for index := w.oldestHeld(); index <= w.newest; index++ {
		if g := w.group(index); g.complete {
			count += g.countUnsolved()
		}
	}
	return count
}
