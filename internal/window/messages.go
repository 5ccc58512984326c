package window

import (
	"math"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/loops"
	"scc-sim/internal/kernel/simd"
)

// Messages holds the last soft message of each word to each of its bits, at first 0. A message is an LLR that is
// positive if it agrees with the channel's decision.
//
// A word sends most of its bits the same message. So only that one and the few others are written.
type Messages struct {
	usual   *State[float32] // by sender
	special *State[uint64]  // by sender: the positionSet that got another message
	// received holds those other messages by receiver and position, and +0 for none. A message of zero is held as -0.
	received *State[float32]

	crossingUsual []float32 // by position
	sums          []float32
	negative      []uint16
	outgoing      []Message
}

// Message is for one position of a word.
type Message = loops.Message

// Incoming is what a word knows of its bits.
type Incoming struct {
	// Sums has the channel's reliability plus the crossing word's message, by position. It is infinite for
	// known zeros and for the padding past the word. The decoder may overwrite it.
	Sums []float32
	// Negative lists the positions whose sum disagrees with the channel's decision.
	Negative []uint16
	// Syndrome is that of the decisions which the sums give.
	Syndrome bch.Syndrome
}

// NewMessages adds messages to a window's state.
func NewMessages(w *Window) *Messages {
	n := simd.Padded(w.Code.Component.N)
	return &Messages{
		usual:         NewState[float32](w, 1),
		special:       NewState[uint64](w, n/64),
		received:      NewState[float32](w, n+stagger),
		crossingUsual: make([]float32, n),
		sums:          make([]float32, n),
		negative:      make([]uint16, n),
	}
}

// Exchange lets each of the group's words read the messages of its crossing words, and answer them.
// The answer is a usual message, and the messages of the distinct positions that get another.
func (m *Messages) Exchange(
	view RewritableGroup, answer func(r Word, word Incoming) (usual float32, others []Message),
) {
	g, w := view.Group, view.window
	for _, run := range g.wiring.runs {
		copy(m.crossingUsual[run.position:][:run.length], m.usual.values[(g.firstWord+run.word)&w.wordMask:])
	}
	for r := range Word(g.Size()) {
		if g.wiring.runs == nil {
			*m.usual.At(g.Ref(r)) = 0 // a bit with no crossing word leads here
			gatherCrossing(m.crossingUsual, m.usual.values, g, r)
		}
		usual, others := answer(r, m.read(g, r))
		m.send(g, r, usual, others)
	}
}

func (m *Messages) read(g *Group, r Word) Incoming {
	store := &g.window.reliabilities
	syndrome := g.syndromes[r]
	single := g.code.Columns()
	simd.AddMessages(m.sums, g.row(r), m.crossingUsual, m.received.Row(g.Ref(r)))
	set, other := store.sets[0], store.sets[1]
	simd.SignedBelow(set, m.sums, 0)
	clear(other)
	negative := other.differences(set, m.negative)
	for _, position := range set.differences(g.flipped(r), store.positions) {
		syndrome = syndrome.Xor(single[position])
	}
	return Incoming{m.sums, negative, syndrome}
}

func (m *Messages) send(g *Group, r Word, usual float32, others []Message) {
	store := &g.window.reliabilities
	word := g.Ref(r)
	before := positionSet(m.special.Row(word))
	now := store.sets[0]
	clear(now)
	m.outgoing = m.outgoing[:0]
	for _, message := range others {
		now[message.Position/64] |= 1 << (message.Position % 64)
		if message.Value == 0 {
			message.Value = negativeZero
		}
		m.outgoing = append(m.outgoing, message)
	}
	for i := range before {
		before[i] |= now[i]
	}
	for _, position := range before.differences(now, store.positions) {
		m.outgoing = append(m.outgoing, Message{Position: position})
	}
	copy(before, now)
	g.inner.Deliver(r, m.outgoing, m.received.values, m.received.perWord)
	*m.usual.At(word) = usual
}

var negativeZero = float32(math.Copysign(0, -1))
