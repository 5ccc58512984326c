package window

import "scc-sim/internal/kernel/loops"

// pack fills in the inner form of a wiring for words of n bits.
func (t *wiring) pack(ring *loops.Ring, n int) {
	packed := func(l link) loops.Link { return ring.Link(int(int16(l.position)), int(l.word), int(l.bit)) }
	inner := loops.Wiring{
		ByWord:  make([][2]loops.Link, len(t.byWord)),
		Older:   t.older,
		Classes: make([]Class, n+2),
	}
	for first := 0; first < len(t.byPosition); first += n + 1 {
		for _, l := range t.byPosition[first:][:n] {
			inner.ByPosition = append(inner.ByPosition, packed(l))
		}
		inner.ByPosition = append(inner.ByPosition, 0, 0)
	}
	if t.stride > 0 {
		inner.Stride = n + 2
	}
	for r, own := range t.byWord {
		inner.ByWord[r] = [2]loops.Link{packed(own[0]), packed(own[1])}
	}
	fill(inner.Classes[:t.older], Older)
	inner.Classes[n], inner.Classes[n+1] = absent, knownZero
	t.inner = inner
}
