package window

import (
	"slices"

	"scc-sim/internal/kernel/loops"
)

type letter = loops.Letter

// mail holds the letters that each group sent in its last pass, sorted by the group that they go to.
type mail struct {
	boxes [][]letter // by the sender's slot, and then by the receiver's less the sender's plus reach
	// A group's letters go at most reach groups either way, which makes perSlot boxes.
	reach, perSlot, slotMask int

	// These are room for post.
	slots []uint32
	spare [][]letter

	// collect chains the letters to each word of a group, from first[word] on.
	// The letters count from 1, and 0 ends a chain.
	collected []chainedLetter
	first     []uint32
}

type chainedLetter struct {
	letter
	next uint32
}

func newMail(w *Window) *mail {
	m := &mail{reach: max(w.Code.Reach, 1), slotMask: w.slotMask, first: make([]uint32, w.Code.Words)}
	m.perSlot = min(2*m.reach+1, w.slots)
	sizes, total := m.boxSizes(w), 0
	for _, size := range sizes {
		total += size
	}
	for range w.slots + 1 {
		room := make([]letter, total)
		for _, size := range sizes {
			m.boxes, room = append(m.boxes, room[:0:size]), room[size:]
		}
	}
	m.spare = m.boxes[w.slots*m.perSlot:]
	m.collected = make([]chainedLetter, 1)
	w.stores = append(w.stores, m)
	return m
}

// boxSizes counts the bits that a group can share with each of the others.
func (m *mail) boxSizes(w *Window) []int {
	most := make([]int, m.perSlot)
	for _, t := range slices.Concat(w.wirings.early, w.wirings.later) {
		sizes := make([]int, m.perSlot)
		wordsPerRow := w.Code.Words * w.Code.Component.N / len(t.crossings)
		for _, crossing := range t.crossings {
			box := (int(crossing>>w.wordShift) + m.reach) & m.slotMask
			sizes[box] += wordsPerRow
			most[box] = max(most[box], sizes[box])
		}
	}
	return most
}

func (m *mail) outboxes(g *Group) [][]letter { return m.boxes[g.slot*m.perSlot:][:m.perSlot] }

// open withdraws all that the group has sent.
func (m *mail) open(g *Group) {
	boxes := m.outboxes(g)
	for i := range boxes {
		boxes[i] = boxes[i][:0]
	}
}

func (m *mail) copyFrom(other wordStore, g *Group) {
	boxes := m.outboxes(g)
	for i, letters := range other.(*mail).outboxes(g) {
		boxes[i] = append(boxes[i][:0], letters...)
	}
}

// post replaces the group's letters with these, which have their sender's word and position. It overwrites them.
// It reports whether they differ from those before.
func (m *mail) post(g *Group, letters []letter) (differ bool) {
	m.slots = slices.Grow(m.slots[:0], len(letters))[:len(letters)]
	g.inner.Forward(letters, m.slots)
	fresh, shift, mask := m.spare, m.reach-g.slot, m.slotMask
	for i, slot := range m.slots {
		box := &fresh[(int(slot)+shift)&mask]
		*box = append(*box, letters[i])
	}
	boxes := m.outboxes(g)
	for i, old := range boxes {
		differ = differ || !slices.Equal(old, fresh[i])
		boxes[i], fresh[i] = fresh[i], old[:0]
	}
	return differ
}

// wakeReceivers asks for the next pass of each group that the group's letters can reach.
func (m *mail) wakeReceivers(g *Group) {
	for box := range m.perSlot {
		if box != m.reach {
			g.window.awake[(g.slot+box-m.reach)&m.slotMask] = true
		}
	}
}

// collect gathers the letters to a group.
func (m *mail) collect(g *Group) {
	clear(m.first)
	collected, first := m.collected[:1], m.first
	for box := range m.perSlot {
		sender := (g.slot + m.reach - box) & m.slotMask
		for _, l := range m.boxes[sender*m.perSlot+box] {
			collected = append(collected, chainedLetter{l, first[l.Word()]})
			first[l.Word()] = uint32(len(collected) - 1)
		}
	}
	m.collected = collected
}
