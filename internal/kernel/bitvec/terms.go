package bitvec

// Order moves the bits of a byte.
type Order [256]uint8

// Orders holds each Order once, so that they take little of the cache.
type Orders map[[8]int]*Order

// Of returns the Order that moves bit i to places[i], or drops it if that is negative.
func (all Orders) Of(places [8]int) *Order {
	if known := all[places]; known != nil {
		return known
	}
	order := new(Order)
	for value := range order {
		for bit, place := range places {
			if place >= 0 {
				order[value] |= uint8(value >> bit & 1 << place)
			}
		}
	}
	all[places] = order
	return order
}

// Term says that a byte holds some bits of one byte of a row.
type Term struct {
	source         uint32
	row, byteOfRow uint16
	order          *Order
}

// NewTerm describes the byte with some index. Its bits have these positions in the row, or -1 if they do not count.
func NewTerm(source, row int, positions [8]int, orders Orders) Term {
	byteOfRow := 0
	for bit, position := range positions {
		if position >= 0 {
			byteOfRow, positions[bit] = position/8, position%8
		}
	}
	return Term{uint32(source), uint16(row), uint16(byteOfRow), orders.Of(positions)}
}

// AddTerms adds the image of each byte to the sum of its row.
func (m *LinearMap) AddTerms(sums []Wide, terms []Term, bytes []uint8) {
	if m.narrow != nil {
		addLowTerms(sums, m.narrow, terms, bytes)
	} else {
		addLowTerms(sums, m.low, terms, bytes)
	}
	if m.high == nil {
		return
	}
	for _, t := range terms {
		sums[t.row].High ^= m.high[t.byteOfRow][t.order[bytes[t.source]]]
	}
}

// addLowTerms stands apart, which leaves its loop enough registers.
//
//go:noinline
func addLowTerms[T uint32 | uint64](sums []Wide, tables [][256]T, terms []Term, bytes []uint8) {
	for _, t := range terms {
		sums[t.row].Low ^= uint64(tables[t.byteOfRow][t.order[bytes[t.source]]])
	}
}
