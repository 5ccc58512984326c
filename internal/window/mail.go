package window

import (
	"slices"

	"scc-sim/internal/kernel/loops"
)

type letter = loops.Letter

// mail holds the letters that each group sent in its last pass.
//
// A group has a box for each group that can write to it. The group k places older has box number reach + k.
// The letters stay with their sender, sorted by receiver, and a box only says which of them are meant.
type mail struct {
	// These are by the sender's slot. wrote lists the numbers of the boxes that its letters are for.
	sent  [][]letter
	wrote [][]uint32
	boxes []span // by the receiver's slot, and then by number

	reach, boxesPerSlot, slotMask int

	// These are scratch for post.
	receivers []uint32
	byBox     [][]letter
	used      []uint32 // the numbers of those in byBox with letters

	// collect chains the letters to each word of a group, from first[word] on.
	// The letters count from 1, and 0 ends a chain.
	collected []chainedLetter
	first     []uint32
}

type span struct{ start, end uint32 }

type chainedLetter struct {
	letter
	next uint32
}

func newMail(w *Window) *mail {
	m := &mail{reach: max(w.Code.Reach, 1), slotMask: w.slotMask, first: make([]uint32, w.Code.Words)}
	m.boxesPerSlot = min(2*m.reach+1, w.slots)
	m.boxes = make([]span, w.slots*m.boxesPerSlot)
	m.byBox = make([][]letter, m.boxesPerSlot)
	usuallyEnough := w.Code.Words * w.Code.Component.N / 2
	for range w.slots {
		m.sent = append(m.sent, make([]letter, 0, usuallyEnough))
		m.wrote = append(m.wrote, make([]uint32, 0, m.boxesPerSlot))
	}
	w.stores = append(w.stores, m)
	return m
}

func (m *mail) boxesOf(slot int) []span { return m.boxes[slot*m.boxesPerSlot:][:m.boxesPerSlot] }

// boxFrom returns the box with some number in which a sender's letters arrive.
func (m *mail) boxFrom(sender int, number uint32) *span {
	return &m.boxesOf((sender + int(number) - m.reach) & m.slotMask)[number]
}

// open need not empty the boxes that the slot's last group wrote to, as their groups get no more passes.
func (m *mail) open(g *Group) {
	m.sent[g.slot], m.wrote[g.slot] = m.sent[g.slot][:0], m.wrote[g.slot][:0]
	clear(m.boxesOf(g.slot))
}

func (m *mail) copyFrom(other wordStore, g *Group) {
	from := other.(*mail)
	m.sent[g.slot] = append(m.sent[g.slot][:0], from.sent[g.slot]...)
	copy(m.boxesOf(g.slot), from.boxesOf(g.slot))
	m.wrote[g.slot] = append(m.wrote[g.slot][:0], from.wrote[g.slot]...)
}

// post replaces the group's letters with these, which have their sender's word and position. It overwrites them.
// It reports whether they differ from those before.
func (m *mail) post(g *Group, letters []letter) (differ bool) {
	m.sort(g, letters)
	if m.repeats(g.slot) {
		return false
	}
	for _, number := range m.wrote[g.slot] {
		*m.boxFrom(g.slot, number) = span{}
	}
	sent := m.sent[g.slot][:0]
	for _, number := range m.used {
		start := len(sent)
		sent = append(sent, m.byBox[number]...)
		*m.boxFrom(g.slot, number) = span{uint32(start), uint32(len(sent))}
	}
	m.sent[g.slot], m.wrote[g.slot] = sent, append(m.wrote[g.slot][:0], m.used...)
	return true
}

// sort addresses letters to the crossing words, and makes them the contents of byBox.
func (m *mail) sort(g *Group, letters []letter) {
	for _, number := range m.used {
		m.byBox[number] = m.byBox[number][:0]
	}
	m.used = m.used[:0]
	m.receivers = slices.Grow(m.receivers[:0], len(letters))[:len(letters)]
	g.inner.Forward(letters, m.receivers)
	byBox, shift, mask := m.byBox, m.reach-g.slot, m.slotMask
	for i, receiver := range m.receivers {
		number := (int(receiver) + shift) & mask
		if len(byBox[number]) == 0 {
			m.used = append(m.used, uint32(number))
		}
		byBox[number] = append(byBox[number], letters[i])
	}
}

// repeats reports whether byBox holds what a sender has sent before.
func (m *mail) repeats(sender int) bool {
	isNew := func(number uint32) bool {
		box := m.boxFrom(sender, number)
		return !slices.Equal(m.sent[sender][box.start:box.end], m.byBox[number])
	}
	return slices.Equal(m.wrote[sender], m.used) && !slices.ContainsFunc(m.used, isNew)
}

// wakeReceivers asks for the next pass of each other group that the group can write to.
func (m *mail) wakeReceivers(g *Group) {
	awake, own, mask := g.window.awake, g.slot, m.slotMask
	for ahead := 1; ahead <= m.reach; ahead++ {
		awake[(own+ahead)&mask], awake[(own-ahead)&mask] = true, true
	}
}

// collect gathers the letters to a group.
func (m *mail) collect(g *Group) {
	clear(m.first)
	collected, first := m.collected[:0], m.first
	for number, box := range m.boxesOf(g.slot) {
		if box.end == 0 {
			continue
		}
		sender := (g.slot - number + m.reach) & m.slotMask
		for _, l := range m.sent[sender][box.start:box.end] {
			collected = append(collected, chainedLetter{l, first[l.Word()]})
			first[l.Word()] = uint32(len(collected))
		}
	}
	m.collected = collected
}
