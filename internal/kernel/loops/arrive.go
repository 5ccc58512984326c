package loops

import "scc-sim/internal/kernel/bitvec"

// Cells says where the bits of a block lie in the words through its rows.
type Cells struct {
	// Order gives each bit's index in the block read row by row. It is nil if that is the bit's number.
	Order    []uint32
	Splitter bitvec.Splitter
	// FirstPosition is that of column 0.
	FirstPosition int
	// Square says that column c of the block starts word c of the next group, which spares the links.
	Square bool
}

// AddOnes flips bits of the group's block, and adds them to the syndromes of both their words.
func (g *Group) AddOnes(cells *Cells, ones []uint32) {
	ring := g.Ring
	if useAssembly && !ring.Wide && len(ones) > 0 {
		if cells.Square {
			addSquareOnesAsm(g, cells, ones)
		} else {
			addOnesAsm(g, cells, ones)
		}
		return
	}
	if cells.Square {
		g.addSquareOnes(cells, ones)
		return
	}
	syndromes, single, bits := ring.Syndromes, ring.Columns, ring.Bits
	for _, i := range ones {
		if cells.Order != nil {
			i = cells.Order[i]
		}
		row, column := cells.Splitter.Split(i)
		position := cells.FirstPosition + column
		crossing, crossingPosition, bit := g.follow(row, position)
		bits[bit/64] ^= 1 << (bit % 64)
		syndromes[g.FirstWord+row] = syndromes[g.FirstWord+row].Xor(single[position])
		syndromes[crossing] = syndromes[crossing].Xor(single[crossingPosition])
	}
}

func (g *Group) addSquareOnes(cells *Cells, ones []uint32) {
	ring, splitter := g.Ring, cells.Splitter
	rows, columns := ring.Syndromes[g.FirstWord:], ring.Syndromes[(g.FirstWord+1<<ring.WordShift)&ring.WordMask:]
	byRow, byColumn, block := ring.Columns, ring.Columns[cells.FirstPosition:], ring.Bits[g.Base>>ring.BitShift/64:]
	for _, i := range ones {
		block.Flip(int(i))
		row, column := splitter.Split(i)
		rows[row], columns[column] = rows[row].Xor(byColumn[column]), columns[column].Xor(byRow[row])
	}
}

// Scatter flips bits of the group's block in two matrices. rows has a row for each of the group's words, with its
// new positions. old has one for each of the ring's words, with its first oldColumns positions.
func (g *Group) Scatter(cells *Cells, ones []uint32, rows, old bitvec.Vector, oldColumns int) {
	if useAssembly && len(ones) > 0 {
		scatterAsm(g, cells, ones, rows, old, oldColumns)
		return
	}
	for _, i := range ones {
		if cells.Order != nil {
			i = cells.Order[i]
		}
		rows.Flip(int(i))
		row, column := cells.Splitter.Split(i)
		if crossing, position, _ := g.follow(row, cells.FirstPosition+column); position < oldColumns {
			old.Flip(crossing*oldColumns + position)
		}
	}
}

// Incomplete is set in the low half of a word's syndrome until its last bit arrives, so that it never counts as solved.
const Incomplete = 1 << 63

// Complete clears Incomplete in some syndromes, a positive multiple of 8, and sets each state to Changed or Solved.
func Complete(syndromes []bitvec.Wide, states []uint8) {
	states = states[:len(syndromes)]
	if useAssembly {
		completeAsm(syndromes, states)
		return
	}
	for r := range syndromes {
		syndromes[r].Low &^= Incomplete
		states[r] = stateOf(syndromes[r])
	}
}
