package staircase

import "scc-sim/internal/bitvec"

// Encoder makes the blocks of one chain, in order.
type Encoder struct {
	code    *Code
	columns bitvec.Vector // the last block, transposed
	parity  []bitvec.Wide
}

// NewEncoder returns an encoder at the start of a chain.
func NewEncoder(code *Code) *Encoder {
	return &Encoder{code: code, columns: code.NewBlock(), parity: make([]bitvec.Wide, code.Width)}
}

// Reset starts a new chain.
func (e *Encoder) Reset() { clear(e.columns) }

// Encode keeps the block's information bits and overwrites the rest with parity.
func (e *Encoder) Encode(block bitvec.Vector) {
	c := e.code
	for i, mask := range c.InfoMask {
		block[i] &= mask
	}
	clear(e.parity)
	c.parity.older.AddRows(e.parity, e.columns)
	c.parity.newer.AddRows(e.parity, block)
	for row, parity := range e.parity {
		block.XorWindow(row*c.Width+c.InfoColumns, parity.Low)
		if parity.High != 0 {
			block.XorWindow(row*c.Width+c.InfoColumns+64, parity.High)
		}
	}
	bitvec.Transpose(e.columns, block, c.Width)
}
