package window

// Bit returns a bit, as it is now, of the block that arrived so many blocks ago, which is at most Delay.
func (w *Window) Bit(ago, bit int) uint8 {
	return w.group(w.oldestHeld() + int64(w.Delay()-ago)).block.Bit(bit)
}
