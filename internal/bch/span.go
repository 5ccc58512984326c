package bch

import "scc-sim/internal/kernel/bitvec"

// Span solves for a syndrome as a sum of some columns, by Gaussian elimination. The zero Span has no columns.
type Span struct {
	rows  []spanRow
	added int
}

// spanRow is a sum of the columns in members. No later row has its pivot, the lowest bit of sum.
type spanRow struct{ sum, pivot, members bitvec.Wide }

// Reset drops all columns.
func (s *Span) Reset() {
	s.rows = s.rows[:0]
	s.added = 0
}

// Add takes another column, up to 128 of them.
func (s *Span) Add(column Syndrome) {
	rest, members := s.reduce(column)
	members = members.Xor(bitvec.Wide{Low: 1 << s.added, High: 1 << uint(s.added-64)})
	s.added++
	switch {
	case rest.Low != 0:
		s.rows = append(s.rows, spanRow{rest, bitvec.Wide{Low: rest.Low & -rest.Low}, members})
	case rest.High != 0:
		s.rows = append(s.rows, spanRow{rest, bitvec.Wide{High: rest.High & -rest.High}, members})
	}
}

// Solve returns columns that add up to the syndrome, bit i standing for the i-th that was added.
func (s *Span) Solve(syndrome Syndrome) (members bitvec.Wide, solved bool) {
	rest, members := s.reduce(syndrome)
	return members, rest.IsZero()
}

func (s *Span) reduce(x Syndrome) (rest Syndrome, members bitvec.Wide) {
	for _, row := range s.rows {
		if x.Low&row.pivot.Low|x.High&row.pivot.High != 0 {
			x, members = x.Xor(row.sum), members.Xor(row.members)
		}
	}
	return x, members
}

// ParityColumns returns, for each message position, the rest of the codeword whose
// message has a single one there. Bit i of an entry belongs at position K+i.
func (c *Code) ParityColumns() []bitvec.Wide {
	var parity Span
	for _, column := range c.columns[c.K:c.N] {
		parity.Add(column)
	}
	columns := make([]bitvec.Wide, c.K)
	for position := range columns {
		columns[position], _ = parity.Solve(c.columns[position]) // the parity's columns span all syndromes
	}
	return columns
}
