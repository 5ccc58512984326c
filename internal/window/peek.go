package window

import "scc-sim/internal/kernel/bitvec"

// Block returns, as it is now, the block that arrived so many blocks ago, which is at most Delay.
// It is the window's own memory.
func (w *Window) Block(ago int) bitvec.Vector {
	return w.group(w.oldestHeld() + int64(w.Delay()-ago)).block
}
