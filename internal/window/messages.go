package window

import (
	"math"
	"slices"

	"scc-sim/internal/bch"
	"scc-sim/internal/kernel/loops"
	"scc-sim/internal/kernel/simd"
)

// Messages holds the last soft message of each word to each of its bits, at first 0. A message is an LLR that is
// positive if it agrees with the channel's decision. A bit's sum is its reliability plus its crossing word's message.
//
// A word sends most of its bits the same message, which is not negative. So only that one is kept for each word,
// and the few others go by mail.
type Messages struct {
	usual    *State[float32] // by sender
	mail     *mail
	outgoing []letter

	// These are of the word that is answering.
	crossingUsual []float32 // by position
	word          Incoming
	negatives     []uint16 // the members of word.negative
	answer        Answer
	unanswered    positionSet
}

// Incoming is what a word knows of its bits.
type Incoming struct {
	// Sizes has the magnitudes of the sums, by position. It is infinite for known zeros and for the padding past
	// the word. The decoder may overwrite it, and one more element.
	Sizes []float32
	// Syndrome is that of the decisions which the signs of the sums give.
	Syndrome bch.Syndrome
	negative positionSet
}

// IsNegative reports whether a bit's sum disagrees with the channel's decision.
func (w *Incoming) IsNegative(position uint16) bool { return w.negative.has(position) == 1 }

// Answer is what a word makes of its bits. Its messages are positive if they agree with the sum.
type Answer struct {
	// Usual, which is not negative, goes to all bits but the distinct Others.
	Usual  float32
	Others []Message
	// Overruled lists the positions whose decision is not the sign of their sum.
	Overruled []uint16
}

// Message is for one position of a word.
type Message struct {
	Position uint16
	Value    float32
}

// NewMessages adds messages to a window's state.
func NewMessages(w *Window) *Messages {
	n := simd.Padded(w.Code.Component.N)
	return &Messages{
		usual:         NewState[float32](w, 1),
		mail:          newMail(w),
		crossingUsual: make([]float32, n),
		word:          Incoming{Sizes: make([]float32, n, n+1), negative: make(positionSet, n/64)},
		unanswered:    make(positionSet, n/64),
		negatives:     make([]uint16, n+1),
	}
}

// Exchange lets each of the group's words read the messages of its crossing words, answer them, and decide its bits.
// If any message differs from the last, the crossing groups get their next pass.
func (m *Messages) Exchange(view RewritableGroup, decode func(word *Incoming, answer *Answer)) {
	g, w := view.Group, view.window
	for _, run := range g.wiring.runs {
		copy(m.crossingUsual[run.position:][:run.length], m.usual.values[(g.firstWord+run.word)&w.wordMask:])
	}
	m.mail.collect(g)
	m.outgoing = m.outgoing[:0]
	usual, differ := m.usual.Of(g), false
	for r := range Word(g.Size()) {
		before := usual[r]
		if g.wiring.runs == nil {
			m.gatherUsual(g, r)
		}
		m.read(g, r)
		decode(&m.word, &m.answer)
		usual[r], differ = m.answer.Usual, differ || m.answer.Usual != before
		m.write(r)
		m.decide(g, r)
	}
	g.flipSets(w.reliabilities.words, w.reliabilities.changes)
	if m.mail.post(g, m.outgoing) || differ {
		m.mail.wakeReceivers(g)
	}
}

func (m *Messages) gatherUsual(g *Group, r Word) {
	*m.usual.At(g.Ref(r)) = 0 // a bit with no crossing word leads here
	if g.wiring.inOctets {
		simd.GatherOctets(m.crossingUsual, m.usual.values, g.crossingsOf(r), g.firstWord)
	} else {
		gatherCrossing(m.crossingUsual, m.usual.values, g, r)
	}
}

func (m *Messages) read(g *Group, r Word) {
	word, row := &m.word, g.row(r)
	simd.AddMagnitudes(word.Sizes, row, m.crossingUsual)
	m.readMail(m.mail.first[r], row[:len(row)+1])
	clear(word.negative)
	word.negative.toggle(m.negatives)

	syndrome, single := g.syndromes[r], g.code.Columns()
	for _, position := range g.window.reliabilities.differences(word.negative, g.flipped(r)) {
		syndrome = syndrome.Xor(single[position])
	}
	word.Syndrome = syndrome
}

// readMail mends the sums that got a letter. No other can be negative.
func (m *Messages) readMail(next uint32, row []float32) {
	letters, sizes, negatives := m.mail.collected, m.word.Sizes[:len(row)], m.negatives[:len(row)]
	count := uint32(0)
	for next != 0 {
		l := &letters[next-1]
		position := l.Position()
		sum := magnitude(row[position]) + l.Value
		sizes[position] = magnitude(sum)
		negatives[count] = uint16(position)
		count += math.Float32bits(sum) >> 31
		next = l.next
	}
	m.negatives = negatives[:count]
}

// write adds the letters of the answer to those that the group sends.
func (m *Messages) write(r Word) {
	negative, unanswered := m.word.negative, m.unanswered
	copy(unanswered, negative)
	count, most := len(m.outgoing), len(m.answer.Others)+len(m.negatives)
	letters := slices.Grow(m.outgoing, most)[:count+most]
	for _, message := range m.answer.Others {
		sign := uint32(negative.has(message.Position)) << 31
		value := math.Float32frombits(math.Float32bits(message.Value) ^ sign)
		letters[count] = loops.NewLetter(r, message.Position, value)
		count++
		unanswered.remove(message.Position)
	}
	for _, position := range m.negatives {
		letters[count] = loops.NewLetter(r, position, -m.answer.Usual)
		count += int(unanswered.has(position))
	}
	m.outgoing = letters[:count]
}

// decide notes the bits that the answer changes.
func (m *Messages) decide(g *Group, r Word) {
	store, negative := &g.window.reliabilities, m.word.negative
	changes := positionSet(store.changes[int(r)*len(negative):][:len(negative)])
	for i, flipped := range g.flipped(r)[:len(negative)] {
		changes[i] = negative[i] ^ flipped
	}
	changes.toggle(m.answer.Overruled)
	store.words[r] = r
}
