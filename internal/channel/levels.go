package channel

import "gonum.org/v1/gonum/floats"

// Levels says on which of a symbol's bits the bits of a block travel. Bits that fare alike form a class.
type Levels struct {
	// ClassOf is by the bit's number in a block.
	ClassOf []uint8
	// Shares[c][j] is the probability that a bit of class c is bit j of its symbol.
	Shares [][]float64
}

// Levels takes a model whose frame is one block.
func (m Model) Levels(code Code) Levels {
	symbolBits := m.symbolBits()
	order, inTurn := m.NewOrder(code, 1), m.With(Interleave.At(0)).NewOrder(code, 1)
	places := make([]uint32, inTurn.Len())
	inTurn.Draw(places, nil)

	// Without an interleaver, each level is a class. With one, each lot is.
	classOf := make([]uint8, order.Len())
	classes := symbolBits
	for bit, place := range places {
		classOf[place] = uint8(bit % symbolBits)
	}
	for class, lot := range order.lots {
		classes = class + 1
		for _, place := range lot {
			classOf[place] = uint8(class)
		}
	}

	l := Levels{classOf[:code.BlockBits()], make([][]float64, classes)}
	for class := range l.Shares {
		l.Shares[class] = make([]float64, symbolBits)
	}
	for bit, place := range places {
		if int(place) < code.BlockBits() {
			l.Shares[classOf[place]][bit%symbolBits]++
		}
	}
	for _, shares := range l.Shares {
		floats.Scale(1/floats.Sum(shares), shares)
	}
	return l
}
