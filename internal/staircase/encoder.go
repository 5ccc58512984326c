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
		c.parity.column.AddRows(e.parityAhead(1), e.transposed)
		return
	}
	e.completeRows(e.transposed)
	bitvec.Transpose(block, e.transposed, c.Words)
}

func (e *Encoder) parityAhead(groups int) []bitvec.Wide {
	return e.parity[(e.group+int64(groups))%int64(len(e.parity))]
}

// completeRows writes the parity of a square block's rows.
func (e *Encoder) completeRows(block bitvec.Vector) {
	c, parities := e.code, e.parityAhead(0)
	c.parity.row.AddRows(parities, block)
	for row, parity := range parities {
		block.XorWindow(row*c.Columns+c.InfoColumns, parity.Low)
		if parity.High != 0 {
			block.XorWindow(row*c.Columns+c.InfoColumns+64, parity.High)
		}
	}
	clear(parities)
}

// encodeByShares serves any layout with a window.
func (e *Encoder) encodeByShares(block bitvec.Vector) {
	c, parities := e.code, e.parityAhead(0)
	e.shares.Take(block)
	e.shares.Add(parities, e.group, 0)
	for row, parity := range parities {
		tail := bitvec.Vector{parity.Low, parity.High}
		for column := c.InfoColumns; column < c.Columns; column++ {
			block.Set(c.Bit(row, column), tail.Bit(column-c.InfoColumns))
		}
	}
	clear(parities)
	e.shares.Take(block)
	for ahead := 1; ahead <= c.Reach; ahead++ {
		e.shares.Add(e.parityAhead(ahead), e.group, ahead)
	}
}
