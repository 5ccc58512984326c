package staircase

import "scc-sim/internal/kernel/bitvec"

// Encoder makes the blocks of one chain, in order.
type Encoder struct {
	code  *Code
	group int64 // of the last block
	// parity holds what the blocks so far add to the parity of each word to come, by group modulo its length.
	parity     [][]bitvec.Wide
	transposed bitvec.Vector
	shares     *Shares // unless the code is Square
}

// NewEncoder returns an encoder at the start of a chain.
func NewEncoder(code *Code) *Encoder {
	e := &Encoder{code: code, parity: make([][]bitvec.Wide, code.Reach+1), transposed: code.NewBlock()}
	for i := range e.parity {
		e.parity[i] = make([]bitvec.Wide, code.Words)
	}
	if !code.Square {
		e.shares = code.newShares(code.parity.whole())
	}
	return e
}

// Reset starts a new chain.
func (e *Encoder) Reset() {
	e.group = 0
	for _, parity := range e.parity {
		clear(parity)
	}
}

// Encode keeps the block's information bits and overwrites the rest with parity.
func (e *Encoder) Encode(block bitvec.Vector) {
	c := e.code
	for i, mask := range c.InfoMask {
		block[i] &= mask
	}
	e.group++
	if !c.Square {
		e.encodeByShares(block)
		return
	}
	e.completeRows(block)
	bitvec.Transpose(e.transposed, block, c.Words)
	if c.Windowed() {
		c.parity.column.AddRows(e.parityOf(e.group+1), e.transposed)
		return
	}
	e.completeRows(e.transposed)
	bitvec.Transpose(block, e.transposed, c.Words)
}

func (e *Encoder) parityOf(group int64) []bitvec.Wide { return e.parity[group%int64(len(e.parity))] }

// completeRows writes the parity of a square block's rows.
func (e *Encoder) completeRows(block bitvec.Vector) {
	e.code.parity.row.AddRows(e.parityOf(e.group), block)
	e.writeParity(block)
}

// encodeByShares serves any layout with a window.
func (e *Encoder) encodeByShares(block bitvec.Vector) {
	e.shares.AddToRows(e.parityOf(e.group), block)
	e.writeParity(block)
	e.shares.AddToCrossings(e.parityOf, block, e.group)
}

// writeParity moves the parity of the last group into its block, which has zeros there.
func (e *Encoder) writeParity(block bitvec.Vector) {
	c, parities := e.code, e.parityOf(e.group)
	if c.cells != nil {
		for _, s := range e.shares.tiling.parity {
			block.XorWindow(s.first, uint64(s.order[parities[s.word].Byte(s.from)]))
		}
	} else {
		for row, parity := range parities {
			block.XorWindow(row*c.Columns+c.InfoColumns, parity.Low)
			if parity.High != 0 {
				block.XorWindow(row*c.Columns+c.InfoColumns+64, parity.High)
			}
		}
	}
	clear(parities)
}
