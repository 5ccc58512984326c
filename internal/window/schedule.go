package window

import (
	"scc-sim/internal/kernel/bitvec"
	"scc-sim/internal/kernel/rng"
)

// slide moves the window on by a block.
func (w *Window) slide() {
	for range w.Code.GroupsPerBlock() {
		w.newest++
		w.open(w.newestHeld())
	}
	w.draws = rng.Key(w.Key.At(uint64(w.newest)))
}

// decode runs the iterations, and returns the block that leaves, if it has arrived.
func (w *Window) decode() bitvec.Vector {
	if w.Code.Windowed() {
		w.iterateWindow()
	} else {
		w.iterateProduct()
	}
	if oldest := w.group(w.oldestHeld()); oldest.complete {
		return oldest.block
	}
	return nil
}

// turn is a pass in an iteration of a window.
type turn struct{ rank, age int }

func (w *Window) listTurns() (turns []turn) {
	for rank := range w.setup.Blocks - w.Code.Reach {
		if !w.isIdle(rank) {
			turns = append(turns, turn{rank, rank / w.Code.Span})
		}
	}
	return turns
}

// iterateWindow passes over the groups that lie inside the window, from the newest to the oldest.
func (w *Window) iterateWindow() {
	groups, span := w.setup.Blocks-w.Code.Reach, w.Code.Span
	if w.decoder.Prepare != nil {
		for rank := range groups {
			if g := w.group(w.newest - int64(rank)); g.complete {
				g.Rank, g.Age, g.Iteration = rank, rank/span, 0
				g.prepare()
			}
		}
	}
	ring, awake, newest := w.groups, w.awake[:len(w.groups)], int(w.newest)
	for iteration := range w.setup.Iterations {
		idle := true
		var unsolved uint64
		for _, turn := range w.turns {
			slot := (newest - turn.rank) & (len(ring) - 1)
			if g := &ring[slot]; awake[slot] && g.complete {
				g.Rank, g.Age, g.Iteration, g.turn = turn.rank, turn.age, iteration, turn.rank
				g.pass()
				idle = false
			} else {
				unsolved += uint64(g.unsolved)
			}
		}
		if idle {
			w.Work.Estimations += unsolved * uint64(w.setup.Iterations-iteration)
			return
		}
		w.Work.Estimations += unsolved
	}
}

// iterateProduct passes over the rows and then the columns. Iterations take the place of ranks and ages.
func (w *Window) iterateProduct() {
	sides := [2]*Group{w.group(w.newest - 1), w.group(w.newest)}
	for iteration := range w.setup.Iterations {
		for turn, g := range sides {
			g.Rank, g.Age, g.Iteration, g.turn = iteration, iteration, iteration, turn
			if w.decoder.Prepare != nil {
				g.prepare()
			}
		}
		if w.isIdle(iteration) {
			continue
		}
		for _, g := range sides {
			if w.awake[g.slot] {
				g.pass()
			} else {
				w.Work.Estimations += uint64(g.unsolved)
			}
		}
	}
}

func (w *Window) isIdle(rank int) bool { return rank < len(w.setup.Idle) && w.setup.Idle[rank] }

func (g *Group) pass() {
	w := g.window
	w.awake[g.slot] = false
	g.begin()
	w.Work.Estimations += uint64(g.unsolved)
	w.decoder.Pass(g)
	if w.scratch.queued > 0 {
		g.commit()
	}
}

func (g *Group) prepare() {
	w := g.window
	if !w.awake[g.slot] && g.unsolved == 0 {
		return
	}
	g.begin()
	if g.unsolved > 0 {
		w.decoder.Prepare(g)
		g.commit()
	}
}
